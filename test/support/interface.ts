import { copyFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { editNote } from '../../src/store/edits/notes.js';
import { textWidth } from '../../src/terminal/width.js';
import { theme } from '../../src/widgets/theme.js';
import { documentWith, idOf, openDocument, outlineOf } from './documents.js';
import { start } from './program.js';

const CURSOR_BACKGROUNDS = [theme.cursor.bg, theme.idleCursor.bg];

/** A document from an outline, with `bodies` by title, in a folder of its own that serves as the home. */
export async function homeWith(outline, bodies = {}) {
  const document = await documentWith(outline);
  for (const [title, body] of Object.entries(bodies)) editNote(document, idOf(document, title), { body });
  return { document, home: dirname(document.path) };
}

/** Starts the interface, and waits for its first frame. The clipboard of the desktop stays out of it. */
export async function openInterface(home, args = [], { env, ...options } = {}) {
  const program = start(home, args, { ...options, env: { DISPLAY: undefined, WAYLAND_DISPLAY: undefined, ...env } });
  await program.until(() => program.modes().alternateScreen && program.text().trim() !== '');
  return program;
}

/** The interface on an outline such as `A(B, C(B)), D`. The document is named `test`, and is open here too. */
export async function startOn(outline, { bodies, ...options } = {}) {
  const { document, home } = await homeWith(outline, bodies);
  return { document, home, program: await openInterface(home, [document.path], options) };
}

/** One more document in `home`, which the workspace does not have. */
export async function documentIn(home, name, outline) {
  const made = await documentWith(outline);
  const path = join(home, `${name}.notex`);
  made.close();
  copyFileSync(made.path, path);
  return openDocument(path);
}

/** Ends the program from anywhere with nothing unsaved. */
export async function quit(program) {
  program.press('Alt-X');
  expect((await program.exited()).exitCode).toBe(0);
}

/** Runs a command from the palette. */
export function runCommand(program, label) {
  program.press('Ctrl-P');
  program.type(`${label}\n`);
}

/** Waits until the `expect` calls in `check` pass. */
export function eventually(program, check) {
  return program.until(() => {
    check();
    return true;
  });
}

/** Waits until the document has this outline. */
export function seeOutline(program, document, outline) {
  return eventually(program, () => expect(outlineOf(document)).toBe(outline));
}

/** Puts the active list's cursor on the note with this title. */
export function goTo(program, title) {
  program.press('Ctrl-G');
  program.type(`${title}\n`);
}

/** Shows a file of the present document's folder in the active list. */
export function openFile(program, name) {
  runCommand(program, 'Open a file');
  program.type(`${name}\n`);
}

function textAt(program, x, y, width) {
  return Array.from({ length: width }, (_, step) => program.cell(x + step, y).text).join('');
}

/** The frame whose top left corner is at that cell. Throws if there is none. */
function frameAt(program, x, y) {
  if (program.cell(x, y).text !== '┌') throw new Error(`No frame starts at ${x},${y}`);
  let [width, height] = [2, 2];
  while (program.cell(x + width - 1, y).text !== '┐') width++;
  while (program.cell(x, y + height - 1).text !== '└') height++;
  const [, title = '', form = ''] = /^┌─(?: (.*?) )?─*?(?: ([^─]*) ─)?┐$/.exec(textAt(program, x, y, width)) ?? [];
  const footer = / (.*) ─┘$/.exec(textAt(program, x, y + height - 1, width))?.[1] ?? '';
  const rows = Array.from({ length: height - 2 }, (_, row) => textAt(program, x + 1, y + 1 + row, width - 2).trimEnd());
  return { x, y, width, height, title, form, footer, rows, text: rows.join('\n') };
}

/** A list row without its marks and columns. Each level of a tree stays as two spaces. */
function titleIn(row) {
  const unmarked = row
    .slice(1)
    .replace(/^[☐☑] /, '')
    .replace(/^( *)[▸▾▿▴↻]/, '$1 ');
  return /^ {2}( *\S+(?: \S+)*)/.exec(unmarked)?.[1] ?? '';
}

function panelAt(program, x, y) {
  const frame = frameAt(program, x, y);
  const { rows } = frame;
  const hasHeader = /^ +Title\b/.test(rows[0]) && program.cell(x + 4, y + 1).fg === theme.muted.fg;
  const cursorRow = rows.find((_, row) => CURSOR_BACKGROUNDS.includes(program.cell(x + 1, y + 1 + row).bg));
  return {
    ...frame,
    isActive: program.cell(x, y).fg === theme.activeBorder.fg,
    titles: rows.slice(Number(hasHeader)).map(titleIn).filter(Boolean),
    selected: rows.filter((row) => row.startsWith('▌')).map((row) => titleIn(row).trim()),
    ticked: rows.filter((row) => row[1] === '☑').map((row) => titleIn(row).trim()),
    cursorRow,
    cursor: cursorRow && titleIn(cursorRow).trim(),
  };
}

/** Windows and menus have the border of the active panel, so with one of them there are two such frames. */
function hasWindow(program) {
  const corners = program
    .rows()
    .flatMap((row, y) =>
      Array.from(row.matchAll(/┌/g), ({ index }) => program.cell(textWidth(row.slice(0, index)), y)),
    );
  return corners.filter(({ fg }) => fg === theme.activeBorder.fg).length > 1;
}

/**
 * The one or two panels, the left or top one first, in the default colours. Throws while a window is open. Each has its
 * bounds, `isActive`, the `title`, `form` and `footer` on its frame, and its `rows`, joined as `text`. A list also has
 * `titles`, those `selected` and `ticked`, its `cursorRow`, and the title in that as `cursor`.
 */
export function panelsOf(program) {
  if (hasWindow(program)) throw new Error('A window or a menu is open');
  const first = panelAt(program, 0, 1);
  if (program.rows()[1].split('┌').length > 2) return [first, panelAt(program, first.width, 1)];
  return program.cell(0, 1 + first.height).text === '┌' ? [first, panelAt(program, 0, 1 + first.height)] : [first];
}

/** Waits until the first panel, and the second if given, have these properties. */
export function seePanels(program, ...wanted) {
  return eventually(program, () => expect(panelsOf(program).slice(0, wanted.length)).toMatchObject(wanted));
}

/** The same for the active panel, on whichever side it is. */
export function seeActive(program, wanted) {
  return eventually(program, () => expect(panelsOf(program).find(({ isActive }) => isActive)).toMatchObject(wanted));
}

/** Where a title is in the first or second panel, for the mouse. */
export function spotOf(program, side, title) {
  const { x, y, rows } = panelsOf(program)[side];
  const line = rows.findIndex((row) => titleIn(row).trim() === title);
  if (line < 0) throw new Error(`No row is titled ${title}:\n${program.text()}`);
  return { x: x + 1 + rows[line].indexOf(title), y: y + 1 + line };
}

/** Matches a panel's `text` that has all of these. */
export function holding(...parts) {
  return {
    asymmetricMatch: (text) => parts.every((part) => text.includes(part)),
    toAsymmetricMatcher: () => `Holding ${JSON.stringify(parts)}`,
    $$typeof: Symbol.for('jest.asymmetricMatcher'),
  };
}

/** The dialog, picker or pager with this title. Throws if it is not on the screen. */
export function windowOf(program, title) {
  const { x, y } = program.find(`┌─ ${title} `);
  return frameAt(program, x, y);
}

/** Waits until that window shows all of these. */
export function seeWindow(program, title, ...parts) {
  return eventually(program, () => expect(windowOf(program, title).text).toEqual(holding(...parts)));
}

export function statusLine(program) {
  return program.rows().at(-2).trim();
}

/** The labels by key, as in `{ F1: 'Help' }`. */
export function keyBar(program) {
  const slots = program
    .rows()
    .at(-1)
    .matchAll(/(\d+)(\D*)/g);
  return Object.fromEntries(Array.from(slots, ([, number, label]) => [`F${number}`, label.trim()]));
}

/** Each text that the program has offered to the terminal's clipboard. */
export function copiedTexts(program) {
  const offers = program.output().split('\x1b]52;c;').slice(1);
  return offers.map((offer) => Buffer.from(offer.split('\x07')[0], 'base64').toString());
}
