import { pickNote } from '../../forms/pick-note.js';
import { shortTitle } from '../../forms/wording.js';
import { t } from '../../i18n/translate.js';
import type { Command, CommandGroup } from '../../keymap/command.js';
import { ROOT } from '../../model/note/note.js';
import { bookmarkOf, setBookmark } from '../../store/document/preferences.js';
import { shortestPath } from '../../store/queries/paths.js';
import { MenuOverlay } from '../../widgets/menu.js';
import type { Desk } from '../app.js';
import { isOnNote } from './conditions.js';

const DIGITS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 0];

async function goToNote(desk: Desk): Promise<void> {
  const { active } = desk.panels;
  const { document } = active.navigator;
  const id = await pickNote(desk, document, t('Go to a note'));
  if (id !== null) active.jumpTo({ document, path: shortestPath(document, id) });
}

function mark(desk: Desk, digit: number): void {
  const { document, path } = desk.panels.active.navigator.place;
  setBookmark(document, digit, path);
  desk.say(t('Bookmark {digit} is "{title}".', { digit, title: shortTitle(document, path.at(-1) ?? ROOT) }), 'good');
}

function goToMark(desk: Desk, digit: number): void {
  const { active } = desk.panels;
  const { document } = active.navigator;
  const path = bookmarkOf(document, digit);
  if (!path)
    return desk.say(t('Bookmark {digit} is not set. {key} sets one.', { digit, key: desk.keyOf('bookmark.set') }));
  active.jumpTo({ document, path });
  if (active.navigator.current?.note.id !== path.at(-1)) desk.say(t('That note has been deleted.'), 'warning');
}

/** Lists the ten bookmarks, and takes a digit. */
function withDigit(heading: (desk: Desk) => string, use: (desk: Desk, digit: number) => void): Command<Desk>['run'] {
  return async (desk) => {
    const { document } = desk.panels.active.navigator;
    const items = DIGITS.map((digit) => {
      const id = bookmarkOf(document, digit)?.at(-1);
      return {
        value: digit,
        key: String(digit),
        label: id === undefined ? t('(not set)') : shortTitle(document, id),
        isEnabled: true,
      };
    });
    const digit = await desk.show<number>(
      (close) => new MenuOverlay([{ heading: heading(desk), corner: desk.panels.activeBounds, items }], 0, close),
    );
    if (digit !== null) use(desk, digit);
  };
}

function retrace(id: string, label: string, key: string, direction: 1 | -1): Command<Desk> {
  return {
    id,
    label,
    keys: [key],
    menu: 'Go',
    applies: ({ panels }) => panels.active.navigation.jumps.canGo(direction),
    run: ({ panels }) => panels.active.navigation.retrace(direction),
  };
}

export const jumpCommands: CommandGroup<Desk> = {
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
      run: withDigit(
        (desk) => t('Go to which bookmark? {key} sets one.', { key: desk.keyOf('bookmark.set') }),
        goToMark,
      ),
    },
    ...DIGITS.map((digit): Command<Desk> => ({
      id: `bookmark.set${digit}`,
      label: String(digit),
      keys: [`Ctrl-Shift-${digit}`],
      menu: 'Go/Set bookmark',
      applies: isOnNote,
      run: (desk) => mark(desk, digit),
    })),
    ...DIGITS.map((digit): Command<Desk> => ({
      id: `bookmark.go${digit}`,
      label: String(digit),
      keys: [`Ctrl-Alt-${digit}`],
      menu: 'Go/Go to bookmark',
      run: (desk) => goToMark(desk, digit),
    })),
  ],
};
