import { statSync } from 'node:fs';
import { openDefaultDocument } from '../api/workspace.js';
import { describeError } from '../i18n/describe-error.js';
import { t } from '../i18n/translate.js';
import { NotexError } from '../model/errors.js';
import { Document, documentName, PasswordNeeded, WrongPassword } from '../store/document/document.js';
import { expandPath } from '../system/directories.js';
import { readWorkspace } from '../system/workspace.js';
import { warn } from './output.js';
import type { Passwords } from './passwords.js';

/** By the file itself, since links and letter case give one file many names. */
function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}

/** The document of one run of a command. It is opened only if the command asks for it. */
export class Context {
  private opened: Document | undefined;
  private readonly others: Document[] = [];

  constructor(
    private readonly path: string | undefined,
    readonly passwords: Passwords,
  ) {}

  async document(): Promise<Document> {
    if (this.opened) return this.opened;
    const [given = null] = await this.passwords.given('password-file');
    try {
      this.opened =
        this.path === undefined ? await openDefaultDocument(given) : Document.open(expandPath(this.path), given);
    } catch (error) {
      if (!(error instanceof PasswordNeeded)) throw error;
      this.opened = Document.open(error.path, await this.passwords.ask(documentName(error.path), 'password-file'));
    }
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
    const other = await this.openSecond(expandPath(path));
    other.requireWritable();
    return other;
  }

  /** Another document, that notes come from. */
  async source(path: string): Promise<Document> {
    if (isSameFile((await this.document()).path, expandPath(path)))
      throw new NotexError('not-allowed', 'A document cannot be imported into itself.');
    return this.openSecond(expandPath(path));
  }

  /** The command's own document, then the rest of the workspace. Only a document that was named has to open, or is asked about. */
  async allDocuments(): Promise<Document[]> {
    const { documents, last } = readWorkspace();
    const all = this.path === undefined ? [] : [await this.document()];
    const [password = null] = await this.passwords.given('password-file');
    for (const path of new Set(last === null ? documents : [last, ...documents])) {
      try {
        if (!all.some((document) => isSameFile(document.path, path))) all.push(this.openOther(path, password));
      } catch (error) {
        warn(t('{path} was left out. {cause}', { path, cause: describeError(error) }));
      }
    }
    return all.length > 0 ? all : [await this.document()];
  }

  /** The document that was named, or else the whole workspace. */
  async namedOrAll(): Promise<Document[]> {
    return this.path === undefined ? this.allDocuments() : [await this.document()];
  }

  /** Runs `work` on one unchanging view of the document, if that is open. */
  async reading<Value>(work: () => Value): Promise<Value> {
    return this.opened ? this.opened.reading(() => Promise.resolve(work())) : work();
  }

  close(): void {
    for (const other of this.others) other.close();
    this.opened?.close();
  }

  /** With no password of its own given, it may have that of the command's document. */
  private async openSecond(path: string): Promise<Document> {
    const [own] = await this.passwords.given('to-password-file');
    const [shared = null] = await this.passwords.given('password-file');
    try {
      return this.openOther(path, own ?? shared);
    } catch (error) {
      if (own !== undefined || !(error instanceof PasswordNeeded || error instanceof WrongPassword)) throw error;
      return this.openOther(path, await this.passwords.ask(documentName(path), 'to-password-file'));
    }
  }

  private openOther(path: string, password: string | null): Document {
    const other = Document.open(path, password);
    this.others.push(other);
    return other;
  }
}
