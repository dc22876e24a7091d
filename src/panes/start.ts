import { lockedInstead } from '../forms/open-documents.js';
import { makeCurrent, openDefaultDocument } from '../store/default-document.js';
import { Document } from '../store/document.js';
import { readSettings } from '../system/settings.js';
import { requireTerminal } from '../terminal/terminal.js';
import { welcome } from './documents.js';
import { Screen } from './screen.js';

async function openDocument(path: string | undefined): Promise<Document> {
  try {
    return path === undefined ? await openDefaultDocument() : Document.open(path);
  } catch (error) {
    return lockedInstead(error);
  }
}

/** Opens the interface on the document at `path`, or on the one last used. A temporary one stays out of the workspace. */
export async function startInterface(path?: string, isTemporary = false): Promise<void> {
  requireTerminal();
  const document = await openDocument(path);
  if (path !== undefined && !isTemporary) makeCurrent(document);
  const { settings, mistakes } = readSettings();
  const screen = new Screen(document, settings);
  if (mistakes.length > 0) screen.say(mistakes.join(' '), 'warning');
  screen.run(() => welcome(screen, document));
}
