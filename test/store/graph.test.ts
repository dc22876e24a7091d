import fc from 'fast-check';
import { INBOX, ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { childrenOf, isLive, parentsOf, pathTo, walk } from '../../src/store/derived/graph.js';
import { appendLink, writeLink } from '../../src/store/document/links.js';
import { addNote, createNote, editNote, readNote } from '../../src/store/edits/notes.js';
import { findRow, readTree } from '../../src/store/queries/lists.js';
import { linkNotes } from '../../src/store/tree/arrange.js';
import { removeNotes } from '../../src/store/tree/removal.js';
import { cancelledWhen } from '../support/cancelling.js';
import { documentWith, doubleParents, idOf, outlineOf, recordsOf, updateState } from '../support/documents.js';

const link = (document, titles, list) => {
  const ids = titles.map((title) => idOf(document, title));
  return linkNotes(document, ids, idOf(document, list), new Progress());
};
const remove = (document, title, list, reach = 'here') =>
  removeNotes(document, [{ parent: idOf(document, list), id: idOf(document, title) }], reach, new Progress());
const trashOf = (document) =>
  document.sql.values('SELECT title FROM note WHERE trash_order IS NOT NULL ORDER BY trash_order DESC, title').join();

describe('linking', () => {
  test('an edit through a link changes the one note', async () => {
    const document = await documentWith('A(X), B');
    await link(document, ['X'], 'B');
    editNote(document, idOf(document, '/B/X'), { title: 'Y' });
    expect(outlineOf(document)).toBe('A(Y), B(Y)');
  });

  test('what cannot be linked is counted, and fails only if nothing else was done', async () => {
    const document = await documentWith('A(X), B');
    expect(await link(document, ['X', 'A', '/', 'B'], 'A')).toMatchObject({ done: 1, skipped: 3 });
    await expect(link(document, ['X'], 'A')).rejects.toThrow('"X" is in that list already.');
    await expect(link(document, ['A'], 'A')).rejects.toThrow('inside itself');
    expect(outlineOf(document)).toBe('A(X, B), B');
  });
});

describe('removing', () => {
  test.each([
    ['A(X(Y)), B(X)', 'X', 'A', 'here', 'A, B(X(Y))', ''],
    ['A(X(Y)), B(X)', 'X', 'A', 'everywhere', 'A, B', 'X,Y'],
    ['Z(X(Y), W), B(X)', 'Z', '/', 'here', 'B(X(Y))', 'Z,W'],
    ['A(B(C(A)))', 'A', '/', 'here', '', 'A,B,C'],
    ['A(B(C(A)))', 'A', 'C', 'here', 'A(B(C))', ''],
    ['A(B(C(A))), C', 'A', '/', 'here', 'C(A(B(C)))', ''],
    ['A(B(C(A))), C', 'A', '/', 'everywhere', 'C', 'A,B'],
  ])('in %s, %s from %s (%s) leaves %s', async (outline, title, list, reach, left, trash) => {
    const document = await documentWith(outline);
    await remove(document, title, list, reach);
    expect([outlineOf(document), trashOf(document)]).toEqual([left, trash]);
  });

  test('the root, and a note that is not in the list, are refused', async () => {
    const document = await documentWith('A, B');
    await expect(remove(document, '/', '/')).rejects.toThrow('The root cannot be deleted.');
    await expect(remove(document, 'A', 'B')).rejects.toThrow('"A" is not in that list.');
  });

  test('a note in the trash keeps its places', async () => {
    const document = await documentWith('A(X, Y), B(X)');
    const id = idOf(document, 'X');
    await remove(document, 'X', 'A', 'everywhere');
    document.transact(null, (tx) => updateState(tx, id, { trashed: null }));
    expect(outlineOf(document)).toBe('A(X, Y), B(X)');
  });

  test('in any graph, exactly the notes that keep a path stay, and their counts are right', async () => {
    const index = fc.nat(6);
    const graph = fc.array(fc.tuple(index, index), { maxLength: 12 });
    const cuts = fc.array(fc.nat(), { minLength: 1, maxLength: 3 });
    const story = async (extraLinks, picks, reach) => {
      const document = await documentWith('A(B(C), D), E(F), G');
      const { sql } = document;
      const ids = [...'ABCDEFG'].map((title) => idOf(document, title));
      document.transact(null, (tx) => {
        for (const [from, to] of extraLinks) if (from !== to) appendLink(tx, ids[from], ids[to]);
      });
      const all = ids.flatMap((id) => parentsOf(sql, id).map((parent) => ({ parent, id })));
      const cut = picks.map((pick) => all[pick % all.length]);
      const kept = all.filter((each) => !cut.some((one) => (reach === 'here' ? one === each : one.id === each.id)));
      const staying = [...walk([ROOT], (at) => kept.filter(({ parent }) => parent === at).map(({ id }) => id))];

      await removeNotes(document, cut, reach, new Progress());
      expect([ROOT, ...ids].filter((id) => isLive(sql, id)).sort()).toEqual(staying.sort());
      for (const id of staying) {
        expect(pathTo(sql, id)).not.toBeNull();
        const counts = { children: childrenOf(sql, id).length, parents: parentsOf(sql, id).length };
        expect(findRow(document, id)).toMatchObject(counts);
      }
      document.close();
    };
    await fc.assert(fc.asyncProperty(graph, cuts, fc.constantFrom('here', 'everywhere'), story), {
      seed: 1,
      numRuns: 50,
    });
  });
});

describe('large shapes', () => {
  test('thirty levels with two parents each are walked once', async () => {
    const document = await documentWith(`Top(${doubleParents(30)})`);
    expect([...readTree(document, ROOT)]).toHaveLength(61);
    expect((await remove(document, 'Top', '/')).trashed.size).toBe(61);
  });

  test('a long chain needs no recursion, and cancelling its removal changes nothing', async () => {
    const document = await documentWith('Top');
    let last = idOf(document, 'Top');
    document.transact(null, (tx) => {
      for (let depth = 0; depth < 12_000; depth++) last = createNote(tx, { parent: last }, {}).note;
    });
    const impatient = cancelledWhen(({ total }) => total !== null);
    const placement = { parent: ROOT, id: idOf(document, 'Top') };
    await expect(removeNotes(document, [placement], 'here', impatient)).rejects.toThrow('Nothing was changed');
    expect(pathTo(document.sql, last)).toHaveLength(12_002);
    expect([...readTree(document, ROOT)].at(-1).depth).toBe(12_000);
  });
});

describe('a note with no path from the root', () => {
  /** B is edited by one process after another deleted its list. */
  async function withOrphan(outline) {
    const document = await documentWith(outline);
    const base = readNote(document, idOf(document, 'B'));
    await remove(document, 'A', '/');
    const [, links] = recordsOf(document);
    editNote(document, base.note, { body: 'Still needed' }, base);
    expect(recordsOf(document)[1]).toEqual(links);
    return document;
  }

  test('is shown at the top, under Inbox once there is one, and only until it is linked', async () => {
    const document = await withOrphan('A(B), C');
    expect(outlineOf(document)).toBe('C, B');
    addNote(document, { parent: INBOX }, { title: 'New' });
    expect(outlineOf(document)).toBe('C, Inbox(New, B)');
    await link(document, ['B'], 'C');
    expect(outlineOf(document)).toBe('C(B), Inbox(New)');
  });

  test('can be deleted', async () => {
    const document = await withOrphan('A(B), C');
    await remove(document, 'B', '/');
    expect(outlineOf(document)).toBe('C');
  });

  test('a loop that was cut off is shown once, from its lowest id', async () => {
    const document = await documentWith('A(B(A))');
    const [a, b] = [idOf(document, 'A'), idOf(document, 'B')];
    document.transact(null, (tx) => {
      writeLink(tx, ROOT, a, null);
      tx.maybeOrphans.add(a);
    });
    expect(outlineOf(document)).toBe(a < b ? 'A(B(A))' : 'B(A(B))');
  });

  test('a note added to a list that was deleted meanwhile goes to Inbox', async () => {
    const document = await documentWith('A');
    const parent = idOf(document, 'A');
    await remove(document, 'A', '/');
    addNote(document, { parent }, { title: 'Late' });
    expect(outlineOf(document)).toBe('Inbox(Late)');
  });
});
