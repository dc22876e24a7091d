import { bookmarkOf, setBookmark, shortestPath } from '../../api/lists.js';
import { pickNote } from '../../forms/pick-note.js';
import { shortTitle } from '../../forms/wording.js';
import { t } from '../../i18n/translate.js';
import type { Command, CommandGroup } from '../../keymap/command.js';
import { ROOT } from '../../model/note/note.js';
import { MenuOverlay } from '../../widgets/menu.js';
import type { App } from '../app.js';
import { isOnNote } from './conditions.js';

const DIGITS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 0];

async function goToNote(app: App): Promise<void> {
  const { active } = app.panels;
  const { document } = active.navigator;
  const id = await pickNote(app, document, t('Go to a note'));
  if (id !== null) active.jumpTo({ document, path: shortestPath(document, id) });
}

async function mark(app: App, digit: number): Promise<void> {
  const { document, path } = app.panels.active.navigator.place;
  await app.withProgress(t('Saving'), (progress) => setBookmark(document, digit, path, progress));
  app.say(t('Bookmark {digit} is "{title}".', { digit, title: shortTitle(document, path.at(-1) ?? ROOT) }), 'good');
}

function goToMark(app: App, digit: number): void {
  const { active } = app.panels;
  const { document } = active.navigator;
  const path = bookmarkOf(document, digit);
  if (!path)
    return app.say(t('Bookmark {digit} is not set. {key} sets one.', { digit, key: app.keyOf('bookmark.set') }));
  active.jumpTo({ document, path });
  if (active.navigator.current?.note.id !== path.at(-1)) app.say(t('That note has been deleted.'), 'warning');
}

/** Lists the ten bookmarks, and takes a digit. */
function withDigit(heading: (app: App) => string, use: (app: App, digit: number) => unknown): Command<App>['run'] {
  return async (app) => {
    const { document } = app.panels.active.navigator;
    const items = DIGITS.map((digit) => {
      const id = bookmarkOf(document, digit)?.at(-1);
      return {
        value: digit,
        key: String(digit),
        label: id === undefined ? t('(not set)') : shortTitle(document, id),
        isEnabled: true,
      };
    });
    const digit = await app.show<number>(
      (close) => new MenuOverlay([{ heading: heading(app), corner: app.panels.activeBounds, items }], 0, close),
    );
    if (digit !== null) await use(app, digit);
  };
}

function retrace(id: string, label: string, key: string, direction: 1 | -1): Command<App> {
  return {
    id,
    label,
    keys: [key],
    menu: 'Go',
    applies: ({ panels }) => panels.active.navigation.jumps.canGo(direction),
    run: ({ panels }) => panels.active.navigation.retrace(direction),
  };
}

export const jumpCommands: CommandGroup<App> = {
  title: 'Jumping',
  commands: [
    { id: 'go.note', label: 'Go to a note…', keys: ['Ctrl-G'], menu: 'Go', run: goToNote },
    retrace('go.back', 'Back', 'Alt-Left', -1),
    retrace('go.forward', 'Forward', 'Alt-Right', 1),
    {
      id: 'bookmark.set',
      label: 'Set a bookmark…',
      keys: ['Alt-M'],
      menu: 'Go',
      applies: isOnNote,
      run: withDigit(() => t('Set which bookmark?'), mark),
    },
    {
      id: 'bookmark.go',
      label: 'Go to a bookmark…',
      keys: ['Alt-J'],
      menu: 'Go',
      run: withDigit((app) => t('Go to which bookmark? {key} sets one.', { key: app.keyOf('bookmark.set') }), goToMark),
    },
    ...DIGITS.map((digit): Command<App> => ({
      id: `bookmark.set${digit}`,
      label: String(digit),
      keys: [`Ctrl-Shift-${digit}`],
      menu: 'Go/Set bookmark',
      applies: isOnNote,
      run: (app) => mark(app, digit),
    })),
    ...DIGITS.map((digit): Command<App> => ({
      id: `bookmark.go${digit}`,
      label: String(digit),
      keys: [`Ctrl-Alt-${digit}`],
      menu: 'Go/Go to bookmark',
      run: (app) => goToMark(app, digit),
    })),
  ],
};
