import { existsSync, realpathSync } from 'node:fs';
import { Document, PasswordNeeded } from '../store/document/document.js';

/** For a failure to open a document: if it only needs its password, it comes back locked. */
export function openLockedOnPasswordError(error: unknown): Document {
  if (error instanceof PasswordNeeded) return Document.locked(error.path);
  throw error;
}

/** The documents that this process has open, each once however many panels show it. */
export class OpenDocuments {
  private readonly byPath = new Map<string, Document>();

  /** The one that the user has last made a step of undo in. */
  lastChanged: Document | undefined;

  constructor(private readonly onChange: () => void) {}

  get all(): Document[] {
    return [...this.byPath.values()];
  }

  /** An encrypted one comes back locked, unless its password is given. */
  open(path: string, password?: string | null): Document {
    const open = existsSync(path) && this.byPath.get(realpathSync(path));
    try {
      return open || this.add(Document.open(path, password));
    } catch (error) {
      return this.add(openLockedOnPasswordError(error));
    }
  }

  /** For documents that the user has not asked for by name, and whose failure would only be in the way. */
  openIfPossible(path: string): Document | undefined {
    try {
      const document = this.open(path);
      return document.isLocked ? undefined : document;
    } catch {
      return undefined;
    }
  }

  add(document: Document): Document {
    this.byPath.set(document.path, document);
    let steps = document.stepsMade;
    document.onChange(() => {
      if (document.stepsMade !== steps) this.lastChanged = document;
      steps = document.stepsMade;
      this.onChange();
    });
    return document;
  }

  close(document: Document): void {
    this.byPath.delete(document.path);
    if (this.lastChanged === document) this.lastChanged = undefined;
    document.close();
    this.onChange();
  }
}
