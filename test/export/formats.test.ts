import AdmZip from 'adm-zip';
import { statSync } from 'node:fs';
import { SaxesParser } from 'saxes';
import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { BLANK_TASK } from '../../src/model/tasks/tasks.js';
import { setSort } from '../../src/store/document/preferences.js';
import { encryptNote, unlockNote } from '../../src/store/edits/encryption.js';
import { createNote, editNote } from '../../src/store/edits/notes.js';
import { attach, documentWith, doubleParents, idOf } from '../support/documents.js';
import { add, exportTo, filesIn, TREE_FORMATS } from './support.js';

const TASKS = [{ ...BLANK_TASK, id: 't', parent: null, position: 'a0', name: 'Book the hall', end: '2027-04-21' }];

/** All the names and text in an export. */
async function textOf(document, format, options = {}) {
  const { path, read, ...result } = await exportTo(document, format, options);
  if (format === 'markdown')
    return {
      ...result,
      text: filesIn(path)
        .map((name) => name + read(name))
        .join(),
    };
  if (format !== 'zip') return { ...result, text: read() };
  return {
    ...result,
    text: new AdmZip(path)
      .getEntries()
      .map((entry) => entry.entryName + entry.getData())
      .join(),
  };
}

/** Throws unless the XML is well-formed. */
function outlinesIn(xml) {
  const outlines = [];
  let depth = -2;
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    if (name === 'outline') outlines.push({ depth, ...attributes });
    depth++;
  });
  parser.on('closetag', () => depth--);
  parser.write(xml).close();
  return outlines;
}

describe.each(TREE_FORMATS)('%s', (format) => {
  test('twenty levels of double parents, and a loop, give each note once', async () => {
    const document = await documentWith(`${doubleParents(20)}, Loop(Back(Loop))`);
    editNote(document, idOf(document, 'L20'), { body: 'bedrock', tasks: TASKS });
    const { text, exported } = await textOf(document, format);
    expect([exported, text.match(/bedrock/g).length, text.match(/Book the hall/g).length]).toEqual([42, 1, 1]);
    expect(text.length).toBeLessThan(50_000);
  });

  test('only the chosen branches go', async () => {
    const document = await documentWith('Wanted(Below), Private(Below)');
    const { text, exported } = await textOf(document, format, { ids: [idOf(document, 'Wanted')] });
    expect([exported, text.includes('Below'), text.includes('Private')]).toEqual([2, true, false]);
  });

  test('an encrypted note is marked as left out, even while it is unlocked', async () => {
    const document = await documentWith();
    const id = add(document, 'Diary', 'swordfish');
    await attach(document, id, 'treasure.txt', 'doubloons');
    await encryptNote(document, id, 'pw', new Progress());
    await unlockNote(document, id, 'pw', new Progress());
    const { text, warnings } = await textOf(document, format);
    expect(text).toMatch(format === 'json' ? /"encrypted":true.*"body":null/ : /was left out/);
    expect(text).not.toMatch(/swordfish|treasure|doubloons/);
    const isWhole = ['markdown', 'zip'].includes(format);
    expect(warnings).toEqual([
      expect.stringContaining(isWhole ? '1 note stays encrypted' : '1 encrypted note was left out'),
    ]);
  });
});

test.each(['html', 'opml'])('a chain 10,000 deep takes room in proportion in %s', async (format) => {
  const document = await documentWith();
  document.transact(null, (tx) => {
    for (let depth = 0, parent = ROOT; depth < 10_000; depth++)
      parent = createNote(tx, { parent }, { title: 'x' }).note;
  });
  const { path, exported } = await exportTo(document, format);
  expect([exported, statSync(path).size < 10_000 * 600]).toEqual([10_000, true]);
});

test('HTML has contents that lead to each note, and text stays text', async () => {
  const document = await documentWith('B(Inner), A');
  setSort(document, ROOT, { by: 'title', descending: false });
  const id = add(document, '<script>x</script>', '<script>y</script> [[Inner]] ![](attachment:p.gif)', ROOT, {
    date: '2001-02-03',
  });
  await attach(document, id, 'p.gif', 'GIF89a and the rest');
  await attach(document, id, 'plan.pdf', '%PDF');
  const { text, warnings } = await textOf(document, 'html');
  const contents = text.slice(text.indexOf('<ul>'), text.indexOf('</nav>')).replace(/<\/?a\b[^>]*>|\n/g, '');
  expect(contents).toBe('<ul><li>&lt;script&gt;x&lt;/script&gt;</li><li>A</li><li>B<ul><li>Inner</li></ul></li></ul>');
  for (const [, anchor] of text.matchAll(/href="#([^"]*)"/g)) expect(text).toContain(` id="${anchor}"`);
  expect(text).toContain(`&lt;/script&gt; <a href="#note-${idOf(document, 'Inner')}">Inner</a>`);
  expect(text).toMatch(/2001-02-03[^]*src="data:image\/gif/);
  expect([text.includes('<script'), warnings]).toEqual([false, [expect.stringMatching(/^1 attachment is only named/)]]);
  expect((await textOf(document, 'html', { dates: false })).text).not.toContain('2001-02-03');
});

test('OPML nests, keeps line ends, and is well-formed with any character', async () => {
  const document = await documentWith('A(B(C)), D(C)');
  add(document, '<&">\x01', 'one\r\n\ttwo\0\x1b\uffff', ROOT, { tags: ['x', 'y'] });
  const { text, warnings } = await textOf(document, 'opml');
  expect(outlinesIn(text)).toMatchObject([
    ...['0A', '1B', '0D', '1C'].map(([depth, title]) => ({ depth: Number(depth), text: title })),
    { depth: 0, text: '<&">\ufffd', _note: 'one\r\n\ttwo\ufffd\ufffd\ufffd', category: 'x,y' },
  ]);
  expect(warnings).toEqual(['1 note is in several lists. OPML has it in only one.']);
});

test('CSV quotes what needs it, and has no formulas', async () => {
  const document = await documentWith();
  const id = add(document, '=1+1', '- "a",\nb', ROOT, { number: '-5', tags: ['@home'] });
  const [head, row] = (await textOf(document, 'csv')).text.split('\r\n');
  expect(head).toMatch(/^\ufeffid,title,parents,.*,body$/);
  expect(row).toMatch(new RegExp(`^${id},'=1\\+1,,root,.*,'@home,-5,,,,,,false,"'- ""a"",\nb"$`));
});

test('JSON has every list and field', async () => {
  const document = await documentWith('A(C, B), D(B)');
  const [a, b, c, d] = ['A', 'B', 'C', 'D'].map((title) => idOf(document, title));
  editNote(document, b, { body: '[[C]]\0', tasks: TASKS, color: '#123456' });
  expect(JSON.parse((await textOf(document, 'json')).text)).toMatchObject([
    { id: a, parents: ['root'], childIds: [c, b] },
    { id: c },
    { id: b, parents: [a, d], body: '[[C]]\0', mentions: { C: c }, color: '#123456', tasks: [{ outline: '1' }] },
    { id: d },
  ]);
  expect(JSON.parse((await textOf(await documentWith(), 'json')).text)).toEqual([]);
});
