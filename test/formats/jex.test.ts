import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { firstOccurrence } from '../../src/model/time/event.js';
import {
  blobContent,
  documentWith,
  folderWith,
  followMention,
  importPaths,
  noteAt,
  outlineOf,
  problemsOf,
} from '../support/documents.js';

const id = (number) => String(number).padStart(32, 'a');

function item(number, type, text, properties = {}) {
  const lines = Object.entries({ id: id(number), ...properties, type_: type }).map((pair) => pair.join(': '));
  return { [`${id(number)}.md`]: (text === null ? '' : `${text}\n\n`) + lines.join('\n') };
}

function tar(folder, names, format = 'ustar') {
  return execFileSync('tar', ['-c', `--format=${format}`, '-f', '-', '-C', folder, ...names]);
}

function jex(...items) {
  const files = Object.assign({}, ...items);
  return tar(folderWith(files), Object.keys(files));
}

async function imported(bytes, document?) {
  document ??= await documentWith();
  return { document, ...(await importPaths(document, [join(folderWith({ 'All.JEX': bytes }), 'All.JEX')])) };
}

const PICTURE = {
  ...item(9, 4, 'my photo', { mime: 'image/png', file_extension: 'png' }),
  [`resources/${id(9)}.png`]: 'pixels',
};

test('notebooks, order, tags and times', async () => {
  const { document, ...summary } = await imported(
    jex(
      item(1, 1, 'Low\n\nfirst\n\nkey: value', {
        parent_id: id(5),
        order: 1,
        user_created_time: '2020-01-02T03:04:05.000Z',
      }),
      item(2, 1, 'High', { parent_id: id(5), order: 2.5 }),
      item(3, 1, 'Stray', { parent_id: id(99) }),
      item(4, 2, 'Inner', { parent_id: id(5) }),
      item(5, 2, 'Outer'),
      item(6, 5, 'работа'),
      item(7, 6, null, { note_id: id(1), tag_id: id(6) }),
    ),
  );
  expect(outlineOf(document)).toBe('Outer(Inner, High, Low), Stray');
  expect(summary).toMatchObject({ imported: 3, folders: 2, warnings: [] });
  const created = Date.UTC(2020, 0, 2, 3, 4, 5);
  expect(noteAt(document, 'Low')).toMatchObject({ body: 'first\n\nkey: value', tags: ['работа'], created });
});

test('notebooks inside each other can be reached', async () => {
  const { document } = await imported(
    jex(item(1, 2, 'A', { parent_id: id(2) }), item(2, 2, 'B', { parent_id: id(1) })),
  );
  expect(outlineOf(document)).toBe('A(B)');
});

test('links become mentions and attachments, except in code', async () => {
  const [note, file] = [`:/${id(2)}`, `:/${id(9)}`];
  const lines = [
    [`[B](${note}) [there](${note}#top) [*b*](${note})`, `[[B]] [[B#top|there]] [*b*](${note})`],
    [`| [x](${note}) |`, '| [[B\\|x]] |'],
    [`![p](${file}) <img src="${file}">`, '![p](attachment:my%20photo.png) <img src="attachment:my%20photo.png">'],
    [`\`[c](${file})\` [d](:/${id(77)})`, `\`[c](${file})\` [d](:/${id(77)})`],
  ];
  const text = (column) => lines.map((line) => line[column]).join('\n\n');
  const { document, warnings } = await imported(jex(item(1, 1, `A\n\n${text(0)}`), item(2, 1, 'B'), PICTURE));
  const { body, attachments } = noteAt(document, 'A');
  expect(body).toBe(text(1));
  expect(['B', note].map((target) => followMention(document, 'A', target))).toEqual(['B', 'B']);
  expect(attachments.map(({ blob }) => blobContent(document, blob).toString())).toEqual(['pixels']);
  expect(warnings).toEqual([expect.stringContaining('outside this export')]);
});

test('an HTML note becomes Markdown', async () => {
  const html = `<h1>T</h1><p><b>a</b> <a href=":/${id(1)}">self</a> <img src=":/${id(9)}"></p>`;
  const { document } = await imported(jex(item(1, 1, `A\n\n${html}`, { markup_language: 2 }), PICTURE));
  expect(noteAt(document, 'A').body).toBe('# T\n\n**a** [[A|self]] ![](attachment:my%20photo.png)');
});

test('a to-do has a task, and its alarm is an event until it is done', async () => {
  const todo = (done) =>
    jex(item(1, 1, 'Pay', { is_todo: 1, todo_due: Date.UTC(2027, 3, 21, 11), todo_completed: done }));
  const { document } = await imported(todo(0));
  const open = noteAt(document, 'Pay');
  expect(open).toMatchObject({ tasks: [{ name: 'Pay', state: 'todo', end: '2027-04-21' }], released: [] });
  expect(firstOccurrence(open.event)).toBe('2027-04-21T11:00Z');
  expect(await imported(todo(0), document)).toMatchObject({ imported: 0, unchanged: 1 });
  expect(await imported(todo(1.8e12), document)).toMatchObject({ imported: 0, updated: 1 });
  expect(noteAt(document, 'Pay')).toMatchObject({ tasks: [{ state: 'done' }], released: ['2027-04-21T11:00Z'] });
  expect(await problemsOf(document)).toEqual([]);
});

test('each loss is named, and the rest is imported', async () => {
  const { document, ...summary } = await imported(
    jex(
      { 'broken.md': 'no properties' },
      item(1, 1, null, { encryption_applied: 1 }),
      item(2, 1, 'Binned', { deleted_time: 1.7e12 }),
      item(3, 1, `Good\n\n[f](:/${id(4)})`),
      item(4, 4, 'lost.pdf'),
      PICTURE,
    ),
  );
  expect(outlineOf(document)).toBe('Good');
  const causes = [/broken.md was skipped/, /is encrypted/, /"Binned".*trash/, /lost.pdf is missing/, /my photo.png/];
  expect(summary).toMatchObject({ skipped: 3, warnings: causes.map((cause) => expect.stringMatching(cause)) });
});

test('a damaged or cut archive gives up the notes that are whole', async () => {
  const bytes = jex(item(1, 1, 'A'), item(2, 1, 'B'), item(3, 1, 'C'), item(4, 1, 'D'));
  const { document, warnings } = await imported(bytes.fill('x', 1024, 1100).subarray(0, 3600));
  expect(outlineOf(document)).toBe('A, C');
  expect(warnings).toEqual([expect.stringContaining('damaged at byte 1,024'), expect.stringContaining('cut short')]);
  await expect(imported('plain text')).rejects.toThrow(/All.JEX.*not a Joplin export/);
});

test('long names are read, and a symbolic link is not', async () => {
  const top = 'long'.repeat(40);
  const [[name, text]] = Object.entries(item(1, 1, `A\n\n[f](:/${id(9)})`));
  const folder = folderWith({
    [`${top}/${name}`]: text.replaceAll('\n', '\r\n'),
    [`${top}/resources/.keep`]: '',
    other: 'x',
  });
  const link = join(folder, top, 'resources', id(9));
  symlinkSync(join(folder, 'other'), link);
  expect(readFileSync(link, 'utf8')).toBe('x');
  expect(noteAt((await imported(tar(folder, [top], 'pax'))).document, 'A').attachments).toEqual([]);
});

test('an export whose notes are all skipped is not said to hold none', async () => {
  const { warnings } = await imported(jex(item(1, 1, 'Gone', { deleted_time: 1 })));
  expect(warnings).toEqual([expect.stringContaining('trash of Joplin')]);
});
