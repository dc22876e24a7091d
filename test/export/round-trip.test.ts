import fc from 'fast-check';
import { parse } from 'yaml';
import { markdownLink } from '../../src/markdown/escape.js';
import { cleanTags, ROOT } from '../../src/model/note/note.js';
import { FUNCTIONS } from '../../src/model/note/numbers.js';
import { SORT_FIELDS } from '../../src/model/note/sort.js';
import { readHead, writeNote } from '../../src/store/document/heads.js';
import { appendLink } from '../../src/store/document/links.js';
import { setSort } from '../../src/store/document/preferences.js';
import { applyEdit, createNote } from '../../src/store/edits/notes.js';
import { attach, documentWith, importPaths, problemsOf } from '../support/documents.js';
import { contentOf, exportTo, filesIn, importBack } from './support.js';

const TITLES = [
  ...['', 'Plan', 'plan', 'PLAN', 'Plan (2)', 'Plan.md', 'Plan.assets', 'a/b', 'a_b', 'a:b', '..', '.', '.hidden'],
  ...['CON', 'nul.txt', 'node_modules', 'C# notes', '[WIP] x', 'two  spaces', '"quoted"', 'null', '---', '=1+1', '42'],
  ...['é', 'e\u0301', 'Ёлка', '日本語', '100%', 'a%20b', 'я'.repeat(1000), '😀'.repeat(500), 'x'.repeat(64)],
];
const FILES = [
  'pic.png',
  'two words.png',
  'a(1).png',
  'a).png',
  'notes.md',
  'read.txt',
  '.env',
  'a:b',
  'a_b',
  '1',
  'я.pdf',
];
const SNIPPETS = [
  ...[
    '\n',
    '\n\n',
    '\r\n',
    '\r',
    ' ',
    '\t',
    '\0',
    '\x1a',
    '\ufeff',
    '---\n',
    'notex: {}\n',
    '# Plan\n',
    '```\n',
    '`',
    '| ',
  ],
  ...['[[Old name]]', '[[old name#Part|label]]', '![[pic.png]]', '[x](Plan.md)', '![](missing.png)', 'mnt://Plan'],
  ...[
    '![](Plan.assets/pic.png)',
    '![](attachment:%70ic.png)',
    '<img src="attachment:pic.png" width="50%">',
    '[[',
    ']]',
  ],
  ...['[r]: attachment:pic.png\n', '![](<attachment:two words.png>)', '![](attachment:a(1).png)', '[[Plan|Old name]]'],
  ...TITLES.slice(1, -3).map((title) => `[[${title}]]`),
  ...FILES.map((name) => `!${markdownLink('', 'attachment', name)}`),
];

const anyText = fc.string({ unit: 'binary', maxLength: 8 });
const orNull = (values) => fc.option(values, { freq: 2 });
const instant = fc.integer({ min: 0, max: 4e12 });
const day = instant.map((time) => new Date(time).toISOString().slice(0, 10));
const clock = instant.map((time) => new Date(time).toISOString().slice(0, 16));
const color = orNull(fc.constantFrom('#d70000', '#123456'));
const eventOf = (time, zone) =>
  fc.record({
    start: time,
    zone: fc.constant(zone),
    repeat: orNull(fc.constant('FREQ=WEEKLY;BYDAY=MO,-1FR')),
    lead: fc.nat(90),
    except: fc.array(time, { maxLength: 2 }),
    also: fc.array(time, { maxLength: 2 }),
  });
const task = fc.record({
  name: anyText,
  state: fc.constantFrom('todo', 'started', 'done'),
  start: orNull(day),
  end: orNull(day),
  resources: fc.array(anyText, { maxLength: 2 }),
  priority: fc.nat(5),
  completion: fc.nat(100),
  cost: orNull(fc.nat().map((cents) => cents / 100)),
  notes: fc.constantFrom('', 'one\n---\ntwo'),
});
const note = fc.record({
  parent: fc.nat(),
  created: instant,
  modified: instant,
  files: fc.uniqueArray(fc.tuple(fc.constantFrom(...FILES), fc.uint8Array()), {
    selector: ([name]) => name,
    maxLength: 3,
  }),
  sort: orNull(fc.record({ by: fc.constantFrom(...SORT_FIELDS), descending: fc.boolean() })),
  fields: fc.record({
    title: fc.oneof({ arbitrary: fc.constantFrom(...TITLES), weight: 4 }, { arbitrary: anyText, weight: 1 }),
    body: fc.array(fc.oneof(fc.constantFrom(...SNIPPETS), anyText), { maxLength: 12 }).map((parts) => parts.join('')),
    date: day,
    tags: fc
      .array(fc.oneof(fc.constantFrom('null', '"a"', 'a: b', 'два слова'), anyText), { maxLength: 3 })
      .map(cleanTags),
    color,
    background: color,
    number: orNull(fc.constantFrom('0', '-12.5', '123456789012345678901234567890.1')),
    function: orNull(fc.constantFrom(...FUNCTIONS)),
    event: fc.oneof(fc.constant(null), eventOf(day, null), eventOf(clock, 'Europe/Berlin')),
    released: fc.array(
      fc.oneof(
        day,
        clock.map((time) => `${time}Z`),
      ),
      { maxLength: 2 },
    ),
    tasks: fc
      .array(task, { maxLength: 3 })
      .map((tasks) =>
        tasks.map((each, at) => ({ id: `t${at}`, parent: at === 2 ? 't0' : null, position: `a${at}`, ...each })),
      ),
  }),
});
const plan = fc.record({
  notes: fc.array(note, { minLength: 1, maxLength: 14, size: 'max' }),
  links: fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 12 }),
});

async function build({ notes, links }) {
  const document = await documentWith();
  const ids = [ROOT];
  document.transact(null, (tx) => {
    // The first note is renamed after it has been mentioned.
    for (const { parent, fields } of notes) {
      const title = ids.length === 1 ? 'Old name' : fields.title;
      ids.push(createNote(tx, { parent: ids[parent % ids.length] }, { ...fields, title }).note);
    }
    for (const [from, to] of links) {
      const [parent, child] = [ids[from % ids.length], ids[1 + (to % notes.length)]];
      if (parent !== child) appendLink(tx, parent, child);
    }
  });
  for (const [index, { files, sort, created, modified, fields }] of notes.entries()) {
    const id = ids[index + 1];
    for (const [name, content] of files) await attach(document, id, name, content);
    if (sort) setSort(document, id, sort);
    document.transact(null, (tx) => {
      const { state, body } = applyEdit(tx.sql, readHead(tx.sql, id), fields);
      writeNote(tx, id, { state: { ...state, created }, body }, { time: modified });
    });
  }
  return document;
}

test.each([
  ['markdown', 20261221, 25],
  ['zip', 7, 10],
])('a %s export imports back as the same document', async (format, seed, numRuns) => {
  const roundTrip = async (planned) => {
    const original = await build(planned);
    const { path, exported, warnings, read } = await exportTo(original, format);
    const back = await importBack(path);
    expect([exported, back.imported, back.folders]).toEqual([planned.notes.length, planned.notes.length, 0]);
    expect([...warnings, ...back.warnings]).toEqual([]);
    expect(contentOf(back.document)).toEqual(contentOf(original));
    expect(await problemsOf(back.document)).toEqual([]);
    expect(await importPaths(back.document, [path])).toMatchObject({ imported: 0, updated: 0 });
    const noteFiles = format === 'zip' ? [] : filesIn(path).filter((name) => !name.includes('.assets/'));
    for (const name of noteFiles) expect(parse(read(name).split('\n---\n')[0])).toHaveProperty('notex');
    for (const each of [original, back.document]) each.close();
  };
  await fc.assert(fc.asyncProperty(plan, roundTrip), { seed, numRuns, endOnFailure: true });
});
