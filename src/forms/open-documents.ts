import { existsSync, realpathSync } from 'node:fs';
import { Document } from '../store/document.js';

/** The documents that this process has open, each once however many panels show it. */
export class OpenDocuments {
  private readonly byPath = new Map<string, Document>();

  /** The one that the user has last made a step of undo in. */
  lastChanged: Document | undefined;

  constructor(private readonly onChange: () => void) {}

  get all(): Document[] {
    return [...this.byPath.values()];
  }

  open(path: string): Document {
    return (existsSync(path) && this.byPath.get(realpathSync(path))) || this.add(Document.open(path));
  }

  /** For documents that the user has not asked for by name, and whose failure would only be in the way. */
  openIfPossible(path: string): Document | undefined {
    try {
      return this.open(path);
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
  }
}
