import { deflateRawSync } from 'node:zlib';
import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { Eraser, wipeTraces } from '../../src/store/document/erasure.js';
import { headsOf } from '../../src/store/document/heads.js';
import { restoreVersion, versionsOf } from '../../src/store/edits/history.js';
import { addNote, editNote, readNote } from '../../src/store/edits/notes.js';
import { compact } from '../../src/store/maintenance/files.js';
import { LONGEST_CHAIN } from '../../src/store/records/body-chains.js';
import { formOf } from '../../src/store/records/body-content.js';
import { revisionsOf } from '../../src/store/records/revisions.js';
import { undoOrRedo } from '../../src/store/tree/undo.js';
import { damage, mend, withBytes } from '../recovery/support.js';
import { countRows, documentWith, problemsOf } from '../support/documents.js';
import { prose } from '../support/prose.js';
import { seeded } from '../support/random.js';
import { textOfDocument } from '../sync/support/files.js';

const textsOf = ({ sql }, note) => revisionsOf(sql, note).map(({ body }) => body.text());
const storedBytes = ({ sql }) => sql.value('SELECT sum(length(content)) FROM body');

async function journal(saves) {
  const document = await documentWith();
  const texts = [prose(0, 1400)];
  const { note } = addNote(document, { parent: ROOT }, { title: 'Journal', body: texts[0] });
  while (texts.length < saves) {
    texts.push(texts.at(-1) + prose(texts.length, 70));
    editNote(document, note, { body: texts.at(-1) });
  }
  return { document, note, texts };
}

function storeAsRelease1({ sql }, note) {
  const earlier = revisionsOf(sql, note).filter(({ body }) => formOf(sql, body.id) === 'delta');
  for (const { body } of earlier)
    sql.run('UPDATE body SET content = ? WHERE id = ?', deflateRawSync(body.text()), body.id);
  sql.run('DELETE FROM delta');
}

async function erase(document, note, id) {
  await document.transactInSteps('change', new Progress(), async (tx) => {
    const eraser = new Eraser(tx);
    eraser.erase(note, id);
    await eraser.finish(new Progress());
  });
}

test('a history costs what was typed, in bounded chains, and compact makes an old one so', async () => {
  const { document, note, texts } = await journal(LONGEST_CHAIN + 20);
  const size = storedBytes(document);
  expect(size).toBeLessThan(3 * texts.at(-1).length);
  expect(countRows(document, 'delta')).toBe(texts.length - 2);
  storeAsRelease1(document, note);
  for (let round = 0; round < 2; round++) await compact(document, new Progress());
  expect([storedBytes(document), textsOf(document, note)]).toEqual([size, texts]);
});

test('the words of an edit anywhere in a long text join the vocabulary', async () => {
  const { document, note } = await journal(1);
  let body = 'same words '.repeat(20_000);
  editNote(document, note, { body });
  for (const at of [0, 65_535, 65_538, 131_080, body.length + 4]) {
    body = `${body.slice(0, at)}${at}${body.slice(at)}`;
    editNote(document, note, { body });
  }
  expect(await problemsOf(document)).toEqual([]);
});

test('a file of format 1 gets no deltas', async () => {
  const { document, note, texts } = await journal(1);
  document.sql.connection.pragma('user_version = 1');
  editNote(document, note, { body: `${texts[0]}more` });
  expect(formOf(document.sql, revisionsOf(document.sql, note)[0].body.id)).toBe('deflated');
});

test('erasing a base leaves none of its words, and the versions before it', async () => {
  const { document, note, texts } = await journal(2);
  const { id } = editNote(document, note, { body: `${texts[1]}swordfish` });
  editNote(document, note, { body: `${texts[1]}later` });
  await erase(document, note, id);
  await wipeTraces(document, new Progress());
  expect(textOfDocument(document)).not.toContain('swordfish');
  expect(textsOf(document, note)).toEqual([...texts, `${texts[1]}later`]);
});

test('a repair lists the deltas again, and a damaged one costs only the versions before it', async () => {
  const { document, note, texts } = await journal(6);
  damage(document, 'DELETE FROM delta');
  expect(await problemsOf(document)).toEqual([expect.stringContaining('index of earlier versions')]);
  const { body } = revisionsOf(document.sql, note)[2];
  damage(document, `UPDATE body SET content = substr(content, 1, 9) WHERE id = '${body.id}'`);
  expect((await mend(document)).losses.join()).toContain('a part of its history');
  expect([textsOf(document, note), await problemsOf(document)]).toEqual([texts.slice(3), []]);
});

test('deltas are found on their pages when the way to them is gone', async () => {
  const { document, note, texts } = await journal(150);
  const pages = document.sql.rows("SELECT pageno, pgsize FROM dbstat WHERE name IN ('body', 'delta') AND path = '/'");
  const damaged = withBytes(document, (bytes) => {
    for (const { pageno, pgsize } of pages) bytes.fill(0, (pageno - 1) * pgsize, pageno * pgsize);
    return bytes;
  });
  await mend(damaged);
  expect([textsOf(damaged, note), await problemsOf(damaged)]).toEqual([texts, []]);
});

test.each([1, 2, 3])('every version opens after edits, undo, restore, erasure and compact: seed %i', async (seed) => {
  const { below, oneOf } = seeded(seed);
  const { document, note } = await journal(2);
  const { sql } = document;
  const written = new Map();
  const edit = () => {
    const lines = readNote(document, note).body.text().split(' ');
    editNote(document, note, { body: lines.toSpliced(below(lines.length), below(9), prose(below(1e6), 35)).join(' ') });
  };
  const step = (way) => () => undoOrRedo(document, way, new Progress()).catch(() => undefined);
  const actions = [
    ...Array(8).fill(edit),
    () => (edit(), step('undo')()),
    step('redo'),
    () => editNote(document, note, { tags: [`t${below(99)}`] }),
    () => restoreVersion(document, note, oneOf(versionsOf(document, note)).id),
    async () => {
      const { id } = oneOf(revisionsOf(sql, note));
      if (!headsOf(sql, note).includes(id)) await erase(document, note, id);
    },
  ];
  for (let round = 1; round <= 100; round++) {
    if (round === 50) storeAsRelease1(document, note);
    await (round % 70 === 0 ? compact(document, new Progress()) : oneOf(actions)());
    const head = readNote(document, note);
    expect(formOf(sql, head.body.id)).toBe('plain');
    for (const { id, body } of revisionsOf(sql, note)) {
      if (!written.has(id)) written.set(id, body.text());
      if (round % 10 === 0) expect(body.text()).toBe(written.get(id));
    }
  }
  expect(countRows(document, 'delta')).toBeGreaterThan(20);
  expect(await problemsOf(document)).toEqual([]);
});
