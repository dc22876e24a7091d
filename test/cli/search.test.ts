import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { addNote, editNote } from '../../src/store/edits/notes.js';
import { idOf } from '../support/documents.js';
import { start } from '../support/program.js';
import { newDocument, outlined, refusal, SILENT } from './support.js';

const titles = (rows) => rows.map((row) => row.title);

async function withNotes() {
  const program = await outlined('Trip, Draft, Bare');
  const edit = (title, fields) => editNote(program.document, idOf(program.document, title), fields);
  edit('Trip', { body: 'A week\nin Zürich', tags: ['Travel', 'work'], date: '2026-03-01' });
  edit('Draft', { body: 'Zurich, in a week', tags: ['work'], date: '2026-01-01' });
  edit('Bare', { date: '2026-02-01' });
  return { ...program, id: idOf(program.document, 'Trip') };
}

test('a hit is a row with a snippet, and one line in a pipe', async () => {
  const { run, json, id } = await withNotes();
  const row = { id, title: 'Trip', date: '2026-03-01', children: 0, encrypted: false, conflict: false };
  expect(json('search', '"week in"')).toEqual([{ ...row, tags: ['Travel', 'work'], snippet: 'A week in Zürich' }]);
  expect(run('search', 'trip')).toEqual({
    ...SILENT,
    stdout: `${id}  2026-03-01  Trip  #Travel #work\tA week in Zürich\n`,
  });
  expect([run('search', 'nowhere'), json('search', 'nowhere')]).toEqual([SILENT, []]);
});

test('whatever is no option is the query', async () => {
  const { json } = await withNotes();
  const found = (...words) => titles(json('search', ...words)).sort();
  expect(found('zurich', 'week', '-draft')).toEqual(['Trip']);
  expect(found('-draft')).toEqual(['Bare', 'Trip']);
  expect(found('--', '-z')).toEqual(['Bare']);
  for (const words of [[], [''], ['"']]) expect(found(...words)).toEqual(['Bare', 'Draft', 'Trip']);
});

test('in: warns of a note that is not there', async () => {
  const { run } = await withNotes();
  expect(run('search', 'in:Trap')).toEqual({ ...SILENT, stderr: 'No note has the id, path or title "Trap".\n' });
});

test('--sort orders all hits before the limit cuts them', async () => {
  const { run, json } = await withNotes();
  expect(titles(json('search', '--sort', 'title'))).toEqual(['Bare', 'Draft', 'Trip']);
  expect(titles(json('search', '--sort', 'date', '--limit', '1'))).toEqual(['Draft']);
  expect(titles(json('search', '--sort', 'Date', '--reverse', '--limit', '2'))).toEqual(['Trip', 'Bare']);
  expect(json('search', 'ra', '--reverse', '--limit', '1')).toEqual(json('search', 'ra').slice(-1));
  expect(run('search', '--sort', 'size')).toEqual(refusal(2, '"size" is no order.*relevance, title'));
  for (const limit of ['-1', 'ten', '']) expect(run('search', '--limit', limit)).toEqual(refusal(2, 'is no limit'));
});

test('50 hits are listed, and only a terminal is told of the rest', async () => {
  const { run, json, onTerminal } = await outlined(Array.from({ length: 60 }, (_, number) => `n${number}`).join());
  expect([json('search', 'n').length, json('search', 'n', '--limit', '0').length]).toEqual([50, 60]);
  expect([run('search', 'n').stderr, run('search', 'n', '--count').stdout]).toEqual(['', '60\n']);
  expect(json('search', 'n1', '--count', '--limit', '2')).toBe(11);
  const [cut, whole] = ['10', '11'].map((limit) => onTerminal('search', 'n1', '--limit', limit));
  await Promise.all([cut.exited(), whole.exited()]);
  expect(cut.rows()[10]).toBe('There are more than these 10 hits. --limit 0 lists all.');
  expect(whole.text()).not.toContain('--limit');
});

test('a terminal shows hits highlighted, and escape sequences as text', async () => {
  const { document, onTerminal } = await outlined('');
  addNote(document, { parent: 'root' }, { title: 'To ZURICH', body: '\x1b[31mred Zürich!' });
  const program = onTerminal('search', 'zurich');
  await program.exited();
  const marks = (text) => {
    const { x, y } = program.find(text);
    return Array.from(text, (_, at) => (program.cell(x + at, y).inverse ? '^' : ' ')).join('');
  };
  expect([marks('To ZURICH'), marks('␛[31mred Zürich!')]).toEqual(['   ^^^^^^', '         ^^^^^^ ']);
});

test('a dumb terminal gets no escape sequences', async () => {
  const { home, document } = await withNotes();
  const program = start(home, ['search', 'zurich', '-d', document.path], { env: { TERM: 'dumb' } });
  await program.exited();
  expect(program.output()).toContain('Zürich');
  expect(program.output()).not.toContain('\x1b');
});

test('--all searches each document of the workspace once, and warns of those that do not open', () => {
  const { home, path, run, json } = newDocument();
  json('add', 'First', '--body', 'a pineapple');
  mkdirSync(join(home, 'sub'));
  json('init', 'sub/long.notex');
  json('add', 'Apple');
  expect(titles(json('search', 'apple'))).toEqual(['Apple']);
  const both = [
    { title: 'Apple', document: join(home, 'sub/long.notex') },
    { title: 'First', document: path },
  ];
  symlinkSync(path, join(home, 'link.notex'));
  expect(json('search', 'apple', '--all', '-d', 'link.notex')).toMatchObject(both);
  expect(run('search', 'apple', '--all').stdout).toMatch(/^long {2}\w+ .* Apple\na {5}\w+ .* First\ta pineapple\n$/);

  for (const name of ['broken.notex', 'gone.notex']) json('init', name);
  writeFileSync(join(home, 'broken.notex'), 'This is no document.');
  rmSync(join(home, 'gone.notex'));
  const stderr = expect.stringMatching(/gone\.notex was left out.*\n.*broken\.notex was left out/);
  expect(run('search', 'apple', '--all', '--count')).toEqual({ status: 0, stdout: '2\n', stderr });
  expect(run('search', 'apple', '--all', '-d', 'gone.notex')).toEqual(refusal(1, 'There is no document'));
});

test('tags counts the live notes of each tag', async () => {
  const { run, json } = await withNotes();
  expect(run('tags')).toEqual({ ...SILENT, stdout: '1  Travel\n2  work\n' });
  json('rm', 'Trip');
  expect(json('tags')).toEqual([{ name: 'work', count: 1 }]);
});
