import { documentName, lastUsedPath, OpenDocuments, workspacePaths, type Document } from '../api/workspace.js';
import { describeError } from '../i18n/describe-error.js';
import { t } from '../i18n/translate.js';
import { hasCode } from '../model/errors.js';
import { expandPath } from '../system/directories.js';
import { warn } from './output.js';
import type { PasswordOption, Passwords } from './passwords.js';

/** The documents of one run of a command. Each is opened only if the command asks for it. */
export class Context {
  readonly documents = new OpenDocuments('cli');
  /** The one that a document was last tried with. */
  lastPassword: string | undefined;
  private opened: Document | undefined;

  constructor(
    private readonly path: string | undefined,
    readonly passwords: Passwords,
  ) {
    this.documents.onNotice = ({ notices }) => notices.take().forEach((line) => warn(line));
  }

  async document(): Promise<Document> {
    if (this.opened) return this.opened;
    const [given] = await this.passwords.given('password-file');
    const path = this.path === undefined ? await this.documents.defaultPath() : expandPath(this.path);
    return (this.opened = await this.openOrAsk(path, given, 'password-file'));
  }

  /** Where the command's document is, or was. */
  documentPath(): string {
    return this.path === undefined ? lastUsedPath() : expandPath(this.path);
  }

  /** Refuses a read-only document before the user has put in any work. */
  async writableDocument(): Promise<Document> {
    const document = await this.document();
    document.requireWritable();
    return document;
  }

  /** The document that notes go to: the one at `path` if that is given, which may still be the command's own. */
  async destination(path: string | undefined): Promise<Document> {
    const document = path === undefined ? await this.document() : await this.second(path);
    document.requireWritable();
    return document;
  }

  /** A further document. With no password of its own given, it may have that of the command's document. */
  async second(typed: string): Promise<Document> {
    await this.document();
    const [own] = await this.passwords.given('to-password-file');
    const [shared] = await this.passwords.given('password-file');
    return this.openOrAsk(expandPath(typed), own, 'to-password-file', shared);
  }

  /** The command's own document, then the rest of the workspace. Only a document that was named has to open, or is asked about. */
  async allDocuments(): Promise<Document[]> {
    const all = new Set(this.path === undefined ? [] : [await this.document()]);
    const [password] = await this.passwords.given('password-file');
    for (const path of workspacePaths()) {
      try {
        all.add(this.documents.open(path, password));
      } catch (error) {
        warn(t('{path} was left out. {cause}', { path, cause: describeError(error) }));
      }
    }
    return all.size > 0 ? [...all] : [await this.document()];
  }

  /** The document that was named, or else the whole workspace. */
  async namedOrAll(): Promise<Document[]> {
    return this.path === undefined ? this.allDocuments() : [await this.document()];
  }

  /** Runs `work`, which does not await, on one unchanging state of the document, if that is open. */
  atOnce<Value>(work: () => Value): Value {
    return this.opened ? this.opened.readAtOnce(work) : work();
  }

  /** A password that was `given` must be right. One that is a `guess` need not be. */
  private async openOrAsk(
    path: string,
    given: string | undefined,
    option: PasswordOption,
    guess?: string,
  ): Promise<Document> {
    try {
      return this.documents.open(path, (this.lastPassword = given ?? guess));
    } catch (error) {
      if (given !== undefined || !hasCode(error, 'password-needed', 'wrong-password')) throw error;
      this.lastPassword = await this.passwords.ask(documentName(path), option);
      return this.documents.open(path, this.lastPassword);
    }
  }
}
