import { dirname } from 'node:path';
import { makeCurrent, OpenDocuments } from '../api/workspace.js';
import { useLanguage } from '../system/language.js';
import { readSettings, settingsFile } from '../system/settings.js';
import { rememberIfRoom } from '../system/workspace.js';
import { requireTerminal } from '../terminal/terminal.js';
import { welcome } from './documents/documents.js';
import { ScreenManager } from './screen-manager.js';
import { resumeCommand } from './session.js';

/** Shows the mistakes in the settings file without its folder, for which the status line has no room. */
function sayMistakes(screen: ScreenManager, mistakes: readonly string[]): void {
  if (mistakes.length > 0) screen.say(mistakes.join(' ').replaceAll(`${dirname(settingsFile())}/`, ''), 'warning');
}

async function checkBindings(screen: ScreenManager, mistakes: readonly string[]): Promise<void> {
  // Checking them loads every form, so the first screen is drawn first.
  await new Promise((resolve) => setImmediate(resolve));
  const { unknownCommands } = await import('./key-bindings.js');
  sayMistakes(screen, [...mistakes, ...unknownCommands(screen, await screen.everyCommand())]);
}

/** Opens the interface on the document at `path`, or on the one last used. A temporary one stays out of the workspace. */
export async function startInterface(
  path?: string,
  isTemporary = false,
  notices: readonly string[] = [],
): Promise<void> {
  requireTerminal();
  // The screen needs an open document, so it can only listen later.
  let onChange = (): void => undefined;
  const documents = new OpenDocuments('interface', () => onChange());
  const document = documents.openOrLock(path ?? (await documents.defaultPath()));
  if (path !== undefined && !isTemporary) rememberIfRoom(() => makeCurrent(document));
  const { settings, mistakes } = readSettings();
  mistakes.push(...useLanguage(settings.language), ...notices);
  const screen = new ScreenManager(documents, document, settings);
  onChange = () => screen.documentChanged();
  sayMistakes(screen, mistakes);
  const back = resumeCommand(screen, document);
  screen.run(async () => {
    if (back !== undefined) await screen.runNamed(back);
    if (Object.keys(settings.keys).length > 0) await checkBindings(screen, mistakes);
    if (path === undefined && !settings.reopen) await screen.runNamed('document.switch');
    else await welcome(screen, document);
  });
}
