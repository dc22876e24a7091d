export interface FolderEntry {
  readonly name: string;
  readonly isFolder: boolean;
  readonly size: number;
  /** In milliseconds, as exact as the transport has it. The same file always gives the same. */
  readonly modified: number;
}

/**
 * The way to a shared folder. Paths are relative to it, with `/` between their parts, and `''` is the folder itself.
 * Calls may overlap, and a caller that starts several at once pays the latency once. A failure is a `NotexError` that
 * names its cause, or a system error with its `code`.
 */
export interface Transport {
  /** The shared folder as the user named it, for messages. */
  readonly address: string;
  /** Null if there is no such folder. Symbolic links are followed. */
  list(path: string): Promise<FolderEntry[] | null>;
  /** Null if there is no such file. `size` is what a listing gave, which saves asking again. */
  read(path: string, size?: number): Promise<Buffer | null>;
  /**
   * Writes `partial`, flushes it to the disk and renames it to `path`, replacing what is there. So nobody sees `path`
   * half written, also after a failure. The file is private to its owner.
   */
  write(path: string, content: Uint8Array, partial: string): Promise<FolderEntry>;
  /** A folder that is there already is no failure. Its parent must exist. */
  makeFolder(path: string): Promise<void>;
  /** A file that is gone already is no failure. */
  remove(path: string): Promise<void>;
  rename(from: string, to: string): Promise<void>;
  /** Ends the connection at once. Calls that are under way fail. */
  close(): Promise<void>;
}
