import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { shownKey } from '../../src/keymap/portable.js';
import { allCommandGroups } from '../../src/panes/command-table.js';

const commands = allCommandGroups().flatMap((group) => group.commands);
const idsOf = (isWanted) => commands.filter(isWanted).map(({ id }) => id);

/** The keys that users are promised. A command may have more. */
const PROMISED = {
  'help.menuBar': 'Alt F9',
  'help.keys': 'F1',
  'help.context': 'F2',
  'help.palette': 'Ctrl-P',
  'panel.other': 'Tab Shift-Tab',
  'panel.growFirst': 'Ctrl-F1 Alt-,',
  'panel.growSecond': 'Ctrl-F2 Alt-.',
  'panel.independent': 'Ctrl-Q',
  'form.next': 'F3',
  'note.show': 'Shift-F3 Alt-V',
  'note.edit': 'F4',
  'note.add': 'Shift-F4 F7 Ctrl-N',
  'program.quit': 'F10 Alt-X',
  'document.switch': 'Ctrl-O',
  'document.switchLeft': 'Alt-F1',
  'document.switchRight': 'Alt-F2',
  'document.workspaceLeft': 'Ctrl-Shift-F1',
  'document.workspaceRight': 'Ctrl-Shift-F2',
  'note.tasks': 'Alt-T',
  'go.diary': 'Alt-D',
  'go.note': 'Ctrl-G',
  'go.back': 'Alt-Left',
  'go.forward': 'Alt-Right',
  'bookmark.set': 'Alt-M',
  'bookmark.go': 'Alt-J',
  ...Object.fromEntries(
    [...'0123456789'].flatMap((digit) => [
      [`bookmark.set${digit}`, `Ctrl-Shift-${digit}`],
      [`bookmark.go${digit}`, `Ctrl-Alt-${digit}`],
    ]),
  ),
  'arrange.copy': 'F5',
  'arrange.move': 'F6',
  'arrange.delete': 'F8 Delete',
  'arrange.up': 'Ctrl-U Ctrl-Up',
  'arrange.down': 'Ctrl-D Ctrl-Down',
  'select.up': 'Shift-Up',
  'select.down': 'Shift-Down',
  'select.toFirst': 'Shift-Home',
  'select.toLast': 'Shift-End',
  'select.toggle': 'Insert',
  'ticks.show': 'Ctrl-S',
  'ticks.toggle': 'Space Enter',
  'ticks.clear': 'Ctrl-Z',
  'change.undo': 'Alt-Z',
  'change.redo': 'Alt-Y',
  'note.copyMention': 'Ctrl-C',
  'list.forward': 'Right',
  'list.back': 'Left',
  'list.enter': 'Enter',
  'view.find': 'Ctrl-F',
  'view.selectRight': 'Shift-Right',
  'view.selectDown': 'Shift-Down',
  'view.selectAll': 'Ctrl-A',
  'view.copy': 'Ctrl-C',
  'view.previousNote': 'Ctrl-PageUp',
  'view.nextNote': 'Ctrl-PageDown',
  'view.previousLink': 'Left',
  'view.nextLink': 'Right',
  'view.follow': 'Enter',
  'view.close': 'Esc',
  'editor.saveAndClose': 'F10',
  'editor.saveAndNext': 'F11 Alt-N',
  'editor.save': 'Ctrl-S',
  'editor.close': 'Esc',
  'editor.previousNote': 'Ctrl-PageUp',
  'editor.nextNote': 'Ctrl-PageDown',
  'text.find': 'Ctrl-F',
  'text.selectAll': 'Ctrl-A',
  'text.copy': 'Ctrl-C',
  'text.cut': 'Ctrl-X',
  'text.paste': 'Ctrl-V',
  'text.undo': 'Ctrl-Z',
  'text.redo': 'Ctrl-Y',
  'format.bold': 'Ctrl-B',
  'format.italic': 'Ctrl-I Alt-I',
  'format.underline': 'Ctrl-U',
  'items.cycle': 'Ctrl-. Alt-L',
  'paragraph.up': 'Ctrl-Shift-Up Alt-Up',
  'paragraph.down': 'Ctrl-Shift-Down Alt-Down',
};

test('no two commands have one id', () => {
  expect(idsOf(({ id }, index) => commands.findIndex((other) => other.id === id) !== index)).toEqual([]);
});

test('every command can be reached, by a key or from a menu', () => {
  expect(idsOf(({ keys, menu }) => !keys?.length && !menu)).toEqual([]);
});

test('a command has a word for the key bar if, and only if, it has a plain function key', () => {
  expect(idsOf(({ keys = [], bar }) => keys.some((key) => /^F\d+$/.test(key)) !== Boolean(bar))).toEqual([]);
});

test.each(['xterm', 'screen'])('a menu command with keys has one that a plain %s terminal sends', (name) => {
  process.env.TERM = name;
  // A bookmark's fallback is two keys: Alt-M or Alt-J, and its digit.
  const needsKey = ({ id, keys, menu }) => menu && keys?.length && !/^bookmark.*\d$/.test(id);
  expect(idsOf((command) => needsKey(command) && !shownKey(command.keys, false))).toEqual([]);
});

test('the promised keys are bound', () => {
  const promised = Object.entries(PROMISED).map(([id, keys]) => [id, expect.arrayContaining(keys.split(' '))]);
  expect(Object.fromEntries(commands.map(({ id, keys }) => [id, keys]))).toMatchObject(Object.fromEntries(promised));
});

test('docs/keys.md is what the command table gives', () => {
  const printed = execFileSync(process.execPath, ['scripts/key-reference.js', '--print'], { encoding: 'utf8' });
  expect(readFileSync('docs/keys.md', 'utf8')).toBe(printed);
});
