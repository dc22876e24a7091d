import { addNote, editNote } from '../../src/store/edits/notes.js';
import { theme } from '../../src/widgets/theme.js';
import { idOf, noteAt } from '../support/documents.js';
import {
  documentIn,
  eventually,
  holding,
  openFile,
  panelsOf,
  runCommand,
  seeActive,
  seeOutline,
  seePanels,
  seeWindow,
  startOn,
  statusLine,
} from '../support/interface.js';

const OUTLINE = 'Home(Garden(Roses), Kitchen), Work(Report), Ёлка';
const BODIES = {
  Roses: 'Prune in spring, then water.',
  Kitchen: 'Boil the water. #urgent',
  Report: 'Due in spring. Written in C++.',
  Ёлка: 'Купить новый шарик. 東京タワー',
};

const startSearching = async (query = '', outline = OUTLINE, bodies = BODIES) => {
  const started = await startOn(outline, { bodies });
  started.program.press('Ctrl-F');
  started.program.type(query);
  return started;
};

/** The titles stand at the margin, below the query and any chain; snippets are indented. */
function hitsOf(program) {
  const [{ rows, form, text }] = panelsOf(program);
  expect(form).toBe('Search');
  if (text.includes('Nothing found.')) return [];
  const below = rows.slice(rows[0].endsWith('▸') ? 2 : 1);
  return below
    .filter((row, line) => line % 2 === 0 && /^[ ▌]\S/.test(row))
    .map((row) => /^.(.+?)(?: {2}|$)/.exec(row)[1]);
}

const seeInOrder = (program, ...titles) => eventually(program, () => expect(hitsOf(program)).toEqual(titles));
const seeHits = (program, ...titles) =>
  eventually(program, () => expect(hitsOf(program).sort()).toEqual(titles.sort()));
const seeQuery = (program, query) => eventually(program, () => expect(panelsOf(program)[0].rows[0].trim()).toBe(query));

async function retype(program, query) {
  program.press('Ctrl-A');
  program.type(query);
  await seeQuery(program, query);
}

/** Searching `test` for `water`, with `other` in the workspace and `loose` open but temporary. */
async function startOnThree() {
  const { program, home, document } = await startOn('Still water, Bread');
  const other = await documentIn(home, 'other', 'Trips(Waterfall)');
  await documentIn(home, 'loose', 'Watermelon');
  runCommand(program, 'Add to the workspace');
  openFile(program, 'other');
  runCommand(program, 'Add to the workspace');
  openFile(program, 'loose');
  await seeActive(program, { title: 'loose' });
  program.press('Ctrl-O');
  program.type('test\n');
  program.press('Down', 'Ctrl-F');
  program.type('water');
  await seeHits(program, 'Still water');
  return { program, document, other };
}

test('an empty query lists every note, and each letter narrows the hits', async () => {
  const { program } = await startSearching();
  await seeHits(program, 'Home', 'Garden', 'Roses', 'Kitchen', 'Work', 'Report', 'Ёлка');
  program.type('pr');
  await seeHits(program, 'Roses', 'Report');
  program.type('u');
  await seeHits(program, 'Roses');
  await seePanels(program, { footer: '1/1', text: holding('Prune in spring') }, { title: 'Roses' });
  expect(statusLine(program)).toContain('1 hit · test ▸ Home ▸ Garden');
  program.type('x');
  await program.see('Nothing found.');
  program.press('Backspace');
  await seeHits(program, 'Roses');
});

test('parts of words, other scripts and the query language all find their notes', async () => {
  const { program } = await startSearching();
  for (const [query, ...titles] of [
    ['ATE', 'Roses', 'Kitchen'],
    ['ЕЛК', 'Ёлка'],
    ['новыи'],
    ['京', 'Ёлка'],
    ['c++', 'Report'],
    ['"then wat', 'Roses'],
    ['spring -water', 'Report'],
    ['#urgent', 'Kitchen'],
    ['title:or', 'Work', 'Report'],
    ['(*'],
  ]) {
    await retype(program, query);
    await seeHits(program, ...titles);
  }
});

test('a condition that cannot be read is named when nothing is found', async () => {
  const { program } = await startSearching('date:soon');
  await seePanels(program, { text: holding('"date:soon"', 'cannot', 'condition') });
});

test('the preview opens at the first hit and marks it, and the snippet keeps it in view', async () => {
  const filler = (word) => `${word}\n\n`.repeat(60);
  const body = `${filler('before')}one two three four five Internationalization here\n\n${filler('after')}internationalization again`;
  const { program } = await startSearching('internationalization', 'Long, Short', { Long: body });
  await seePanels(
    program,
    { text: holding('five Internationalization') },
    { title: 'Long', text: holding('Internationalization', 'here') },
  );
  const backgrounds = panelsOf(program).map(({ x, y, rows }) => {
    const line = rows.findIndex((row) => row.includes('International'));
    return program.cell(x + 1 + rows[line].indexOf('International'), y + 1 + line).bg;
  });
  expect(backgrounds).toEqual([theme.hit.bg, theme.currentHit.bg]);
  program.resize(60, 24);
  await seePanels(program, { width: 30, text: holding('Internationalization') });
});

test('searches chain within the results, and Backspace undoes a link of the chain', async () => {
  const { program } = await startSearching('in');
  program.press('Alt-Enter');
  program.type('spring');
  await seeHits(program, 'Roses', 'Report');
  program.press('Alt-Enter');
  program.type('w');
  program.type('at');
  await seeQuery(program, 'in ▸ spring ▸');
  await seeHits(program, 'Roses');
  program.press('Backspace', 'Backspace', 'Backspace', 'Backspace');
  await seeQuery(program, 'in ▸');
  await seeHits(program, 'Roses', 'Report');
});

test('the options write a query, and close a quotation that was left open', async () => {
  const { program } = await startSearching('"in spring');
  program.press('Ctrl-F');
  await seeWindow(program, 'Search options', '"in spring');
  program.type('\t\twater\n');
  await seeQuery(program, '"in spring" -water');
  await seeHits(program, 'Report');

  program.press('Ctrl-A', 'Backspace', 'Ctrl-F', ...Array(8).fill('Tab'), 'Right', 'Tab');
  program.type('r\n');
  await seeQuery(program, 'title:^r');
  await seeHits(program, 'Roses', 'Report');
});

test('the options stay open on a date or a number that they cannot read', async () => {
  const { program } = await startSearching();
  program.press('Ctrl-F');
  program.type('\t\t\t\t\tsoon\n');
  await seeWindow(program, 'Search options', '"date:soon" cannot be read. Dates look');
  program.press('Esc');
  await program.gone('Search options');
  program.press('Ctrl-F', ...Array(7).fill('Tab'), ...Array(7).fill('Right'));
  program.type('\t\tmany\n');
  await seeWindow(program, 'Search options', '"number:many" cannot be read. Numbers look');
});

test('a title ranks above a text, and the hits sort as a list does', async () => {
  const { program } = await startSearching('tea', 'Cups, Tea, Afternoon', { Cups: 'for tea', Afternoon: 'steam' });
  await eventually(program, () => expect(hitsOf(program)).toEqual(['Tea', expect.anything(), expect.anything()]));
  runCommand(program, 'By title');
  await seeInOrder(program, 'Afternoon', 'Cups', 'Tea');
  runCommand(program, 'Reversed');
  await seeInOrder(program, 'Tea', 'Cups', 'Afternoon');
  await seePanels(program, { title: 'test · By title ↓' });
});

test('a key that comes right behind the query acts on its first hit', async () => {
  const others = Array.from({ length: 300 }, (_, index) => `N${index}`);
  const bodies = { ...Object.fromEntries(others.map((title) => [title, 'Some text'])), Oldest: 'Really?!' };
  const { program } = await startOn(`Top(Oldest), ${others.join(', ')}`, { bodies });
  program.press('Ctrl-F', '?', '!', 'F3');
  await seeActive(program, { form: 'Tree', cursor: 'Oldest' });
});

test('F3 shows a hit in its tree, and more F3 or Back returns to the hit', async () => {
  const { program } = await startSearching('water');
  runCommand(program, 'By title');
  program.press('Down', 'F3');
  await seeActive(program, { form: 'Tree', title: 'test ▸ Home ▸ Garden', cursor: 'Roses' });
  expect(statusLine(program)).toBe('Alt-Left returns to the results.');
  for (const form of ['Lists', 'Parents']) {
    program.press('F3');
    await seeActive(program, { form, cursor: 'Roses' });
  }
  const atHit = [{ form: 'Search', footer: '2/2' }, { title: 'Roses' }];
  program.press('F3');
  await seePanels(program, ...atHit);
  program.press('F3', 'Home');
  await seeActive(program, { form: 'Tree', cursor: 'Home' });
  program.press('Alt-Left');
  await seePanels(program, ...atHit);
});

test('Ctrl-2 returns to the main navigation as it was, Ctrl-1 goes to the hit, and Back to the search', async () => {
  const { program } = await startOn(OUTLINE, { bodies: BODIES });
  const asLeft = { form: 'Tree', cursor: 'Work', titles: ['Home', 'Work', 'Ёлка'] };
  program.press('Down', 'Ctrl-3');
  program.type('prune');
  program.press('F3');
  await seeActive(program, { form: 'Tree', cursor: 'Roses' });
  program.press('Ctrl-2');
  await seeActive(program, asLeft);

  program.press('Ctrl-F');
  await seeHits(program, 'Roses');
  program.type('no such thing');
  await seeQuery(program, 'no such thing');
  program.press('Ctrl-1');
  await seeActive(program, asLeft);

  program.press('Ctrl-F');
  program.type('boil');
  program.press('Ctrl-1');
  await seeActive(program, { form: 'Tree', title: 'test ▸ Home', cursor: 'Kitchen' });
  program.press('Alt-Left');
  await seeQuery(program, 'boil');
  await seeHits(program, 'Kitchen');
  program.press('Alt-Right');
  await seeActive(program, { form: 'Tree', cursor: 'Kitchen' });
});

test('all documents are those of the workspace, and Ctrl-1 makes that of the hit the main one', async () => {
  const { program } = await startOnThree();
  program.press('Alt-A');
  await seeHits(program, 'Still water', 'Waterfall');
  await seePanels(program, { title: 'All documents', rows: expect.arrayContaining(['   test', '   other']) });
  program.type('f');
  program.press('Ctrl-1');
  await seeActive(program, { form: 'Tree', title: 'other ▸ Trips', cursor: 'Waterfall' });
});

test('a temporary document is searched by itself, and says that it stays out of all documents', async () => {
  const { program } = await startOnThree();
  program.press('Ctrl-O');
  program.type('loose\n');
  program.press('Ctrl-F');
  await seeHits(program, 'Watermelon');
  program.press('Alt-A');
  await seeHits(program, 'Still water', 'Waterfall');
  expect(statusLine(program)).toBe('loose is left out: it is not in the workspace.');
});

test('deleting a hit among all documents names the one in which to undo it', async () => {
  const { program, other } = await startOnThree();
  program.press('Alt-A');
  program.type('f');
  await seeHits(program, 'Waterfall');
  program.press('F8', 'Enter');
  await seeOutline(program, other, 'Trips');
  await program.see('In other, Alt-Z undoes it.');
});

test('the hits follow an edit, a deletion and its undoing', async () => {
  const { program, document } = await startSearching('water');
  runCommand(program, 'By title');
  await seeInOrder(program, 'Kitchen', 'Roses');
  program.press('F8', 'Enter');
  await seeHits(program, 'Roses');
  program.press('Alt-Z');
  await seeHits(program, 'Kitchen', 'Roses');
  await seePanels(program, {}, { title: 'Roses' });
  program.press('F4', 'Ctrl-A');
  program.type('Leave dry.');
  program.press('F10');
  await seeHits(program, 'Kitchen');
  expect(noteAt(document, 'Roses').body).toBe('Leave dry.');
});

test('the hits follow changes made by another process, and the cursor stays with its note', async () => {
  const { program, document } = await startSearching('prune');
  await seeHits(program, 'Roses');
  addNote(document, { parent: idOf(document, 'Work') }, { title: 'Prune the budget' });
  editNote(document, idOf(document, 'Roses'), { body: 'Prune in autumn.' });
  await seeInOrder(program, 'Prune the budget', 'Roses');
  await seePanels(program, { footer: '2/2', text: holding('Prune in autumn.') }, { title: 'Roses' });
});

test('a hit can be picked up and put in a list, and the status line tells of it until then', async () => {
  const { program, document } = await startSearching('boil');
  program.press('Ctrl-X', 'Esc');
  await program.see('Moving 1 note. Ctrl-V moves to here, Esc cancels.');
  program.press('Ctrl-V');
  await seeOutline(program, document, 'Kitchen, Home(Garden(Roses)), Work(Report), Ёлка');
  program.press('Ctrl-X', 'Down');
  await program.see('Moving 1 note.');
  program.press('Esc');
  await program.gone('Moving 1 note.');
});

test('the help of the results offers no ticks', async () => {
  const { program } = await startSearching();
  program.press('F1');
  await program.see('Select or unselect');
  expect(program.text()).not.toMatch(/tick/i);
});
