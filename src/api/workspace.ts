import { existsSync, mkdirSync, realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import { hasCode, NotexError } from '../model/errors.js';
import type { Commit } from '../store/document/commit-log.js';
import { Document } from '../store/document/document.js';
import { hasBorrowedId, readIdentity } from '../store/document/identity.js';
import { isSameFile, ownFile } from '../system/directories.js';
import { addToWorkspace, markUsed, readWorkspace, renameInWorkspace } from '../system/workspace.js';

export type { Commit } from '../store/document/commit-log.js';
export { documentName, type Document } from '../store/document/document.js';
export type { View } from '../store/document/view.js';
export { summarize } from '../store/queries/summary.js';

/** Makes a document part of the workspace, and the one that opens when none is named. */
export function makeCurrent(document: Document): Document {
  addToWorkspace(document.path);
  markUsed(document.path);
  return document;
}

/** A copy never syncs by itself, and never writes its original's backup. */
export function isCopy({ sql, path, password }: Document): boolean {
  const identity = readIdentity(sql);
  return identity !== undefined && (identity.role !== 'original' || hasBorrowedId(identity, path, password));
}

const firstPath = () => ownFile('data', 'notes.notex');

/** Where the document last used was, or the very first one would be. */
export function lastUsedPath(): string {
  return readWorkspace().last ?? firstPath();
}

/** The documents of the workspace, the one last used first. */
export function workspacePaths(): string[] {
  const { documents, last } = readWorkspace();
  return [...new Set(last === null ? documents : [last, ...documents])];
}

/** The documents that one caller has open, each once however it is named. */
export class OpenDocuments {
  /** With the path by which the workspace knows each. */
  private readonly paths = new Map<Document, string>();
  /** The one that this caller has last made a step of undo in. */
  lastChanged: Document | undefined;
  /** Is called when a document has notices to take. */
  onNotice: ((document: Document) => void) | undefined;

  /** `origin` names the caller in its commits. */
  constructor(
    private readonly origin: string,
    private readonly onChange?: (commit?: Commit) => void,
  ) {}

  get all(): Document[] {
    return [...this.paths.keys()];
  }

  /** Fails with `password-needed` or `wrong-password` if it is encrypted. */
  open(path: string, password: string | null = null): Document {
    return this.all.find((open) => isSameFile(open.path, path)) ?? this.add(Document.open(path, password, this.origin));
  }

  /** An encrypted document comes back locked, unless its password is given. */
  openOrLock(path: string, password: string | null = null): Document {
    try {
      return this.open(path, password);
    } catch (error) {
      if (hasCode(error, 'password-needed')) return this.add(Document.locked(path, this.origin));
      throw error;
    }
  }

  /** For documents that the user has not asked for by name, and whose failure would only be in the way. */
  openIfPossible(path: string): Document | undefined {
    try {
      const document = this.openOrLock(path);
      return document.isLocked ? undefined : document;
    } catch {
      return undefined;
    }
  }

  async create(path: string, password: string | null = null): Promise<Document> {
    return this.add(await Document.create(path, undefined, password, this.origin));
  }

  /** The path of the document last used. The very first run makes one. */
  async defaultPath(): Promise<string> {
    const { last } = readWorkspace();
    if (last === null) return this.createFirst();
    if (existsSync(last)) return last;
    throw new NotexError('default-document-missing', 'The document last used, {path}, is not there.', { path: last });
  }

  /** Goes after files that have been renamed or replaced. The workspace gets their new names. */
  followFiles(): void {
    for (const [document, known] of this.paths) {
      document.followFile();
      if (document.path === known) continue;
      this.paths.set(document, document.path);
      renameInWorkspace(known, document.path);
    }
  }

  close(document: Document): void {
    this.paths.delete(document);
    if (this.lastChanged === document) this.lastChanged = undefined;
    document.close();
    this.onChange?.();
  }

  closeAll(): void {
    for (const document of this.all) this.close(document);
  }

  private add(document: Document): Document {
    const { onChange } = this;
    this.paths.set(document, document.path);
    let steps = document.stepsMade;
    const listener = (commit?: Commit) => {
      if (document.stepsMade !== steps) this.lastChanged = document;
      steps = document.stepsMade;
      onChange?.(commit);
    };
    if (onChange) document.changes.listen(listener);
    document.notices.listen(() => this.onNotice?.(document));
    return document;
  }

  private async createFirst(): Promise<string> {
    const file = firstPath();
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    const { writeWelcomeNotes } = await import('../store/edits/welcome.js');
    try {
      this.add(await Document.create(file, writeWelcomeNotes, null, this.origin));
    } catch (error) {
      // It is there from before the workspace was lost, or another first run was quicker.
      if (!existsSync(file)) throw error;
    }
    const path = realpathSync(file);
    addToWorkspace(path);
    markUsed(path);
    return path;
  }
}
