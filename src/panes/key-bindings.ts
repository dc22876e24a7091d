import { t } from '../i18n/translate.js';
import { asRebound, type Command } from '../keymap/command.js';
import { readChord } from '../model/chords.js';
import { settingsFile } from '../system/settings.js';
import type { Chord } from '../terminal/events.js';
import { message } from '../widgets/controls.js';
import { confirm } from '../widgets/dialog.js';
import { drawWindow } from '../widgets/frame.js';
import { drawCentred } from '../widgets/paragraph.js';
import { matching, pick } from '../widgets/picker.js';
import type { App } from './app.js';
import { fullLabel } from './menus.js';

interface Entry {
  readonly command: Command<never>;
  readonly group: string;
}

function askForKey(app: App, command: Command<never>): Promise<Chord | null> {
  let text = t('Press the key for "{command}". Esc cancels.', { command: fullLabel(command) });
  return app.show<Chord>((close) => ({
    draw: (screen) => drawCentred(drawWindow(screen, 50, 4, { title: t('New key') }), text),
    input(event) {
      if (event.type !== 'key') return;
      const chord = readChord(event.chord);
      if (chord === null) text = t('That key types a character. Hold Ctrl or Alt with it.');
      else close(chord === 'Esc' ? null : chord);
    },
  }));
}

async function mayShare(app: App, key: Chord, wanting: Command<never>, entries: readonly Entry[]): Promise<boolean> {
  const others = entries.filter(({ command }) => command.id !== wanting.id && asRebound(command).keys?.includes(key));
  if (others.length === 0) return true;
  const commands = [...new Set(others.map(({ command }) => fullLabel(command)))].join('; ');
  const text = t('{key} is also the key for: {commands}. Where both could run, yours will.', { key, commands });
  return confirm(app, t('New key'), [message(text)], t('Use it'));
}

/** Every command with its keys. The user's own go before the usual ones, of this command and of any other. */
export async function editKeyBindings(app: App, entries: readonly Entry[]): Promise<void> {
  const setKeys = (id: string, keys: readonly Chord[] | null) => {
    const others = Object.entries(app.settings.keys).filter(([other]) => other !== id);
    app.changeSettings({ keys: Object.fromEntries(keys ? [...others, [id, keys]] : others) });
  };
  const rebind = async (command: Command<never> | undefined, adds: boolean) => {
    const chord = command && (await askForKey(app, command));
    if (!command || !chord || !(await mayShare(app, chord, command, entries))) return;
    setKeys(command.id, [...new Set([chord, ...((adds && asRebound(command).keys) || [])])]);
  };
  const itemOf = ({ command, group }: Entry) => ({
    value: command,
    label: fullLabel(command),
    detail: `${asRebound(command).keys?.join(', ') ?? ''}${asRebound(command).isRebound ? ' ●' : ''}`,
    about: () => `${t(group)} · ${command.id}`,
  });
  await pick<Command<never>>(app, {
    title: t('Key bindings'),
    hint: t('Type part of a command'),
    empty: t('No such command here.'),
    size: { width: 74, height: 20 },
    items: (typed) => matching(entries.map(itemOf), typed),
    actions: [
      { key: 'Enter', label: t('New key'), run: (command) => rebind(command, false) },
      { key: 'F7', label: t('One more key'), run: (command) => rebind(command, true) },
      { key: 'F8', label: t('Usual keys'), run: (command) => command && setKeys(command.id, null) },
    ],
  });
}

export function unknownCommands(app: App, entries: readonly Entry[]): string[] {
  const unknown = Object.keys(app.settings.keys).filter((id) => !entries.some(({ command }) => command.id === id));
  return unknown.map((id) => t('{path}: there is no command "{id}".', { path: settingsFile(), id }));
}
