import { statSync } from 'node:fs';
import { openDefaultDocument } from '../store/default-document.js';
import { Document } from '../store/document.js';
import { expandPath } from '../system/directories.js';

/** By the file itself, since links and letter case give one file many names. */
function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}

/** The document of one run of a command. It is opened only if the command asks for it. */
export class Context {
  private opened: Document | undefined;
  private other: Document | undefined;

  constructor(private readonly path: string | undefined) {}

  async document(): Promise<Document> {
    this.opened ??= this.path === undefined ? await openDefaultDocument() : Document.open(expandPath(this.path));
    return this.opened;
  }

  /** Refuses a read-only document before the user has put in any work. */
  async writableDocument(): Promise<Document> {
    const document = await this.document();
    document.requireWritable();
    return document;
  }

  /** The document that notes go to: the one at `path` if that is given, which may still be the command's own. */
  async destination(path: string | undefined): Promise<Document> {
    const own = await this.document();
    if (path === undefined || isSameFile(own.path, expandPath(path))) return this.writableDocument();
    this.other ??= Document.open(expandPath(path));
    this.other.requireWritable();
    return this.other;
  }

  /** Runs `work` on one unchanging view of the document, if that is open. */
  async reading<Value>(work: () => Value): Promise<Value> {
    return this.opened ? this.opened.reading(() => Promise.resolve(work())) : work();
  }

  close(): void {
    this.other?.close();
    this.opened?.close();
  }
}
