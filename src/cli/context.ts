import { openDefaultDocument } from '../store/default-document.js';
import { Document } from '../store/document.js';
import { expandPath } from '../system/directories.js';

/** The document of one run of a command. It is opened only if the command asks for it. */
export class Context {
  private opened: Document | undefined;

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

  /** Runs `work` on one unchanging view of the document, if that is open. */
  async reading<Value>(work: () => Value): Promise<Value> {
    return this.opened ? this.opened.reading(() => Promise.resolve(work())) : work();
  }

  close(): void {
    this.opened?.close();
  }
}
