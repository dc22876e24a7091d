import { statSync } from 'node:fs';
import { describeError } from '../i18n/describe-error.js';
import { t } from '../i18n/translate.js';
import { openDefaultDocument } from '../store/default-document.js';
import { Document } from '../store/document.js';
import { expandPath } from '../system/directories.js';
import { readWorkspace } from '../system/workspace.js';
import { warn } from './output.js';

/** By the file itself, since links and letter case give one file many names. */
function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}

/** The document of one run of a command. It is opened only if the command asks for it. */
export class Context {
  private opened: Document | undefined;
  private readonly others: Document[] = [];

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
    const other = this.openOther(expandPath(path));
    other.requireWritable();
    return other;
  }

  /** The command's own document, then the rest of the workspace. Only a document that was named has to open. */
  async allDocuments(): Promise<Document[]> {
    const { documents, last } = readWorkspace();
    const all = this.path === undefined ? [] : [await this.document()];
    for (const path of new Set(last === null ? documents : [last, ...documents])) {
      try {
        if (!all.some((document) => isSameFile(document.path, path))) all.push(this.openOther(path));
      } catch (error) {
        warn(t('{path} was left out. {cause}', { path, cause: describeError(error) }));
      }
    }
    return all.length > 0 ? all : [await this.document()];
  }

  /** Runs `work` on one unchanging view of the document, if that is open. */
  async reading<Value>(work: () => Value): Promise<Value> {
    return this.opened ? this.opened.reading(() => Promise.resolve(work())) : work();
  }

  close(): void {
    for (const other of this.others) other.close();
    this.opened?.close();
  }

  private openOther(path: string): Document {
    const other = Document.open(path);
    this.others.push(other);
    return other;
  }
}
