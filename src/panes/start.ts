import { makeCurrent, openDefaultDocument } from '../store/default-document.js';
import { Document } from '../store/document.js';
import { readSettings } from '../system/settings.js';
import { requireTerminal } from '../terminal/terminal.js';
import { welcome } from './documents.js';
import { Screen } from './screen.js';

async function openDocument(path: string | undefined, isTemporary: boolean): Promise<Document> {
  if (path === undefined) return openDefaultDocument();
  return isTemporary ? Document.open(path) : makeCurrent(Document.open(path));
}

/** Opens the interface on the document at `path`, or on the one last used. A temporary one stays out of the workspace. */
export async function startInterface(path?: string, isTemporary = false): Promise<void> {
  requireTerminal();
  const document = await openDocument(path, isTemporary);
  const { settings, mistakes } = readSettings();
  const screen = new Screen(document, settings);
  if (mistakes.length > 0) screen.say(mistakes.join(' '), 'warning');
  screen.run(() => welcome(screen, document));
}
