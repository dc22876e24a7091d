// The library's public types. Programs rely on every name here: add to them freely, but never rename one.
// This file imports nothing, so that it can ship as it is.

/** A note's id or the start of it, a path such as `/Inbox/Idea`, or a title. The root is `/`. */
export type Ref = string;

export interface Row {
  id: string;
  title: string;
  /** `YYYY-MM-DD`. */
  date: string;
  tags: readonly string[];
  children: number;
  encrypted: boolean;
  conflict: boolean;
}

export type TotalFunction = 'sum' | 'average' | 'minimum' | 'maximum' | 'count';

/** What `notex show --json` prints. The root has the document's name for a title, and no dates. */
export interface Note extends Omit<Row, 'date'> {
  date: string | null;
  /** Null while the note is locked. */
  body: string | null;
  /** Decimals are text, so that they stay exact. */
  number: string | null;
  function: TotalFunction | null;
  /** `loop` if it depends on itself. */
  total: string | null;
  /** Ids. The root's is `root`. */
  parents: readonly string[];
  mentionedBy: readonly string[];
  /** ISO 8601, with an offset. */
  created: string | null;
  modified: string | null;
  event: Event | null;
  attachments: readonly Attachment[];
  tasks: readonly Task[];
}

export interface Event {
  /** A date, or a date and time on the clocks of `zone`. */
  start: string;
  /** Null for a whole day. */
  zone: string | null;
  /** An RFC 5545 rule. */
  repeat: string | null;
  /** Minutes by which the reminder comes early. */
  lead: number;
  /** Occurrences of the rule that do not take place, and others that do. */
  except: readonly string[];
  also: readonly string[];
}

export interface Task {
  /** Such as `1.2`. */
  outline: string;
  name: string;
  state: 'todo' | 'started' | 'done';
  start: string | null;
  end: string | null;
  /** Days, counting both ends. */
  duration: number | null;
  resources: readonly string[];
  priority: number;
  completion: number;
  cost: number | null;
  notes: string;
}

export interface Attachment {
  name: string;
  size: number;
}

export interface Entry {
  kind: 'event' | 'task';
  note: string;
  title: string;
  /** A date, or an instant. */
  when: string;
}

/** What one transaction changed, and who made it. */
export interface Commit {
  readonly seq: number;
  /** `interface`, `cli`, `sync`, or the `origin` that a program gave to `openDocument`. */
  readonly origin: string;
  /** The ids of the notes that changed. Null stands for any: they were too many to list, or are not known. */
  readonly notes: readonly string[] | null;
  /** The links that were made, moved or removed, or null likewise. */
  readonly links: readonly { readonly parent: string; readonly child: string }[] | null;
}

export interface ProgressReport {
  done: number;
  total: number | null;
  /** Set while the call waits for its turn to write. `pid` is that of another process, if it is known. */
  waitingFor: { activity: string; pid?: number } | null;
}

/** Every call that writes or can take long accepts these. */
export interface WorkOptions {
  /** Cancels the work, or the wait for another writer. The call then fails with `cancelled`. */
  signal?: AbortSignal;
  onProgress?: (progress: ProgressReport) => void;
}

export interface OpenOptions {
  password?: string;
  /** Names your program in its commits and steps of undo. By default `library`. */
  origin?: string;
  /** Decides a date such as `03/04/2026`. By default `dmy`. */
  dateOrder?: 'dmy' | 'mdy' | 'ymd';
  /** Gets what a command would print as a warning, where a result has no `warnings` of its own. */
  onWarning?: (message: string) => void;
}

/** A field that is absent stays as it is, and null clears one. */
export interface NoteFields {
  title?: string;
  body?: string;
  tags?: readonly string[];
  date?: string;
  number?: string | number | null;
  function?: TotalFunction | null;
}

export interface NewNote extends NoteFields {
  title: string;
  /** By default Inbox. */
  parent?: Ref;
}

/** `append` and the tag changes apply to the note as it is when it is written, so several at once all survive. */
export interface NoteChanges extends NoteFields {
  append?: string;
  addTags?: readonly string[];
  removeTags?: readonly string[];
}

export interface Notes {
  add(note: NewNote, options?: WorkOptions): Promise<Note>;
  /** `revision` is one that `history.list` gives, or the start of it. */
  get(ref: Ref, options?: { revision?: string }): Promise<Note>;
  /** `base` is the revision that the changes were made to. What has changed since is merged, not overwritten. */
  edit(ref: Ref, changes: NoteChanges, options?: WorkOptions & { base?: string }): Promise<Note>;
  /** The children in order; recursively, all below it, each note once. */
  list(ref?: Ref, options?: { recursive?: boolean }): Promise<Row[]>;
  /** One of the note's paths, such as `/Projects/Congress`. */
  path(ref: Ref): Promise<string>;
}

export interface Tree {
  /** Puts a note in one more list. */
  link(ref: Ref, parent: Ref, options?: WorkOptions): Promise<Note>;
  /** Takes a note out of one list. From its last, it goes to the trash with what hangs only on it. */
  unlink(ref: Ref, parent: Ref, options?: WorkOptions): Promise<{ trashed: string[] }>;
  /** `from` names the list to leave, if the note is in several. With `to`, `parent` is in that document. */
  move(ref: Ref, parent: Ref, options?: WorkOptions & { from?: Ref; to?: NotexDocument }): Promise<Note>;
  /** Copies a note with all below it, and returns the copy. */
  copy(ref: Ref, parent: Ref, options?: WorkOptions & { to?: NotexDocument }): Promise<Note>;
  /** Moves a note from all its lists to the trash, with what hangs only on it. */
  remove(ref: Ref, options?: WorkOptions): Promise<{ trashed: string[] }>;
}

export interface Trash {
  list(): Promise<(Row & { deleted: string })[]>;
  restore(ref: Ref, options?: WorkOptions): Promise<{ id: string; restored: number; path: string }>;
  /** Erases the trash for good. */
  empty(options?: WorkOptions): Promise<{ erased: number }>;
}

export interface UndoStep {
  action: string;
  note: string | null;
  description: string;
}

export interface History {
  /** A note's versions, newest first. */
  list(ref: Ref): Promise<{ revision: string; modified: string; title: string; device: string | null }[]>;
  restore(ref: Ref, revision: string, options?: WorkOptions): Promise<Note>;
  /** Takes back the document's last change, whoever made it; with `own`, the last of your `origin`. */
  undo(options?: WorkOptions & { own?: boolean }): Promise<UndoStep>;
  redo(options?: WorkOptions & { own?: boolean }): Promise<UndoStep>;
}

export interface SearchOptions extends WorkOptions {
  /** 50 by default; all with 0. */
  limit?: number;
  sort?: 'relevance' | 'title' | 'date' | 'created' | 'number' | 'function';
  reverse?: boolean;
  /** Further documents to search. */
  also?: readonly NotexDocument[];
}

export interface Search {
  /** `document` is the path of the document that a hit is in. */
  find(query: string, options?: SearchOptions): Promise<(Row & { snippet: string; document: string })[]>;
  count(query: string, options?: WorkOptions & { also?: readonly NotexDocument[] }): Promise<number>;
  tags(): Promise<{ name: string; count: number }[]>;
}

export interface Attachments {
  /** Attaches the files at these paths, all or none. A name that is taken gets a number. */
  add(ref: Ref, paths: readonly string[], options?: WorkOptions): Promise<Attachment[]>;
  list(ref: Ref): Promise<Attachment[]>;
  /** The whole content, in memory. `save` streams it. */
  read(ref: Ref, name: string): Promise<Uint8Array>;
  save(
    ref: Ref,
    name: string,
    path: string,
    options?: WorkOptions & { force?: boolean },
  ): Promise<Attachment & { path: string }>;
  remove(ref: Ref, name: string, options?: WorkOptions): Promise<Attachment>;
}

/** Each value is written as for `notex remind`. */
export interface NewEvent {
  when: string;
  repeat?: string;
  zone?: string;
  before?: string;
}

export interface Events {
  /** Makes a note an event, or with null an ordinary note again. */
  set(ref: Ref, event: NewEvent | null, options?: WorkOptions): Promise<Entry | null>;
  /** Releases the earliest open occurrence; with `overdue`, every later one that is overdue too. */
  release(ref: Ref, options?: WorkOptions & { overdue?: boolean }): Promise<Entry[]>;
  /** Takes the latest release back. */
  unrelease(ref: Ref, options?: WorkOptions): Promise<Entry[]>;
  /** Occurrences and unfinished tasks by time, of this document and of those in `also`. */
  agenda(options?: {
    from?: string;
    to?: string;
    released?: boolean;
    also?: readonly NotexDocument[];
  }): Promise<Entry[]>;
}

/** A field that is absent stays as it is, and null clears one. */
export type TaskFields = Partial<Omit<Task, 'outline'>>;

/** Each call returns all the note's tasks, since a change renumbers them and works out their parents again. */
export interface Tasks {
  list(ref: Ref): Promise<Task[]>;
  /** `under` is the outline number of the task to make it a subtask of. */
  add(ref: Ref, task: TaskFields & { name: string; under?: string }, options?: WorkOptions): Promise<Task[]>;
  set(ref: Ref, outline: string, fields: TaskFields, options?: WorkOptions): Promise<Task[]>;
  remove(ref: Ref, outline: string, options?: WorkOptions): Promise<Task[]>;
}

export interface Secrets {
  /** Encrypts a note, or gives an unlocked one another password. Its history is erased, and it is locked afterwards. */
  encrypt(ref: Ref, password: string, options?: WorkOptions): Promise<Note>;
  /** Makes an unlocked note a plain one. */
  decrypt(ref: Ref, options?: WorkOptions): Promise<Note>;
  /** Lets this document object read and change an encrypted note, until `lock` or `close`. */
  unlock(ref: Ref, password: string, options?: WorkOptions): Promise<Note>;
  lock(ref: Ref): Promise<void>;
  /** Sets or changes the password of the whole document; null removes it. */
  setPassword(password: string | null, options?: WorkOptions): Promise<void>;
}

export interface ImportSummary {
  imported: number;
  updated: number;
  skipped: number;
  unchanged: number;
  folders: number;
  warnings: readonly string[];
}

export interface Transfer {
  /** Brings in files and folders, under the root by default, or updates what came from them. */
  import(
    paths: readonly string[],
    options?: WorkOptions & { parent?: Ref; format?: string; encoding?: string },
  ): Promise<ImportSummary>;
  /** Brings in another document, or some `branches` of it. With `remove`, those then go to its trash. */
  importDocument(
    source: NotexDocument,
    options?: WorkOptions & { parent?: Ref; branches?: readonly Ref[]; remove?: boolean },
  ): Promise<ImportSummary>;
  /** Writes the document, or some `branches`. Without a `format`, the extension of `path` decides. */
  export(
    path: string,
    options?: WorkOptions & {
      branches?: readonly Ref[];
      format?: string;
      force?: boolean;
      dates?: boolean;
      remove?: boolean;
    },
  ): Promise<{ path: string; exported: number; warnings: readonly string[] }>;
}

export interface SyncResult {
  /** These three count notes. */
  sent: number;
  received: number;
  conflicts: number;
  /** Some files have not arrived yet. Sync again later. */
  incomplete: boolean;
  warnings: readonly string[];
}

export interface CheckResult {
  sound: boolean;
  notes: number;
  problems: readonly string[];
  repaired: readonly string[];
  /** What a repair could not save. No later check names these again. */
  losses: readonly string[];
  /** Where the damaged file is, if a repair had to replace it. */
  kept: string | null;
}

export interface RestoreOptions {
  /** A backup file or a sync folder. By default the document's automatic backup. */
  from?: string;
  /** Writes a new document there, and leaves this one as it is. */
  out?: string;
  /** Lets `out` replace a file. */
  force?: boolean;
  password?: string;
}

export interface RestoreResult {
  path: string;
  notes: number;
  /** Where the file that was replaced is. */
  kept: string | null;
  warnings: readonly string[];
}

export interface Maintenance {
  /** Saves a consistent copy. Never replaces a file. */
  backup(path: string, options?: WorkOptions): Promise<{ path: string; size: number }>;
  /** Brings the automatic backup up to date now. */
  updateBackup(options?: WorkOptions): Promise<{ path: string; time: string }>;
  /** Gives unused room back to the disk, and returns the sizes in bytes. */
  compact(options?: WorkOptions): Promise<{ before: number; after: number }>;
  check(options?: WorkOptions & { repair?: boolean }): Promise<CheckResult>;
}

/** An open document. Calls may overlap: writes queue, and reads see what is committed. */
export interface NotexDocument {
  /** Follows the file if that is renamed. */
  readonly path: string;
  readonly name: string;
  readonly readOnly: boolean;
  readonly notes: Notes;
  readonly tree: Tree;
  readonly trash: Trash;
  readonly history: History;
  readonly search: Search;
  readonly attachments: Attachments;
  readonly events: Events;
  readonly tasks: Tasks;
  readonly secrets: Secrets;
  readonly transfer: Transfer;
  readonly maintenance: Maintenance;
  /** Syncs through a folder, and remembers it for the next time. A backup or another copy syncs only with `join`. */
  sync(options?: WorkOptions & { folder?: string; reset?: boolean; join?: boolean }): Promise<SyncResult>;
  /** Tells of each later commit, of any process. It keeps the program running until the result is called, or `close`. */
  subscribe(listener: (commit: Commit) => void): () => void;
  /** Waits for the calls that are under way, and closes the file. */
  close(): Promise<void>;
}
