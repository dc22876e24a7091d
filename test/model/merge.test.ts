import fc from 'fast-check';
import { chooseValues } from '../../src/model/merge/disputes.js';
import { mergeSnapshots } from '../../src/model/merge/merge.js';
import { BLANK_STATE, newBody } from '../../src/model/note/note.js';

const SEEDED = { seed: 1, numRuns: 500 };
const DELETED = { at: 5, reason: 'deleted' };

const side = (id, { body = '', ...fields }) => ({
  id,
  state: { ...BLANK_STATE, created: 1, ...fields },
  body: newBody(body),
});
const flat = ({ state, body }) => ({ ...state, body: body.text() });

/** The sides are given as their changes to `base`. */
function merged(base, first, second) {
  return flat(mergeSnapshots(side('base', base), side('1', { ...base, ...first }), side('2', { ...base, ...second })));
}

const file = (name, blob) => ({ name, blob, size: 1 });

test.each([
  [
    'tags by element',
    { tags: ['a', 'b'] },
    { tags: ['b', 'c'] },
    { tags: ['a', 'b', 'C', 'd'] },
    { tags: ['b', 'c', 'd'] },
  ],
  ['an edit beats a deletion', {}, { trashed: DELETED }, { body: 'x' }, { trashed: null, body: 'x' }],
  ['a deletion beats no edit', {}, {}, { trashed: DELETED }, { trashed: DELETED }],
  ['two deletions', {}, { trashed: DELETED }, { trashed: { ...DELETED, at: 9 } }, { trashed: DELETED }],
  ['a restoring holds', { trashed: DELETED }, { title: 'x' }, { trashed: null }, { trashed: null, title: 'x' }],
  ['Inbox in two languages', { created: 0 }, { title: 'Inbox' }, { title: 'Входящие' }, { title: 'Inbox' }],
  [
    'a replaced attachment beats its removal',
    { attachments: [file('a', 'old')] },
    { attachments: [file('b', 'other')] },
    { attachments: [file('a', 'new')] },
    { attachments: [file('b', 'other'), file('a', 'new')] },
  ],
])('merges quietly: %s', (_, base, first, second, result) => {
  expect(merged(base, first, second)).toMatchObject({ ...result, conflict: null });
});

test.each([
  [{ title: 'a' }, { title: 'b' }],
  [{ number: '1' }, { number: '2' }],
  [{ body: 'a' }, { body: 'b' }],
  [{ attachments: [file('a', 'one')] }, { attachments: [file('a', 'two')] }],
  [{ tasks: [{ id: 't', name: 'a' }] }, { tasks: [{ id: 't', name: 'b' }] }],
])('%j against %j marks the note with both revisions', (first, second) => {
  expect(merged({ body: 'old' }, { body: 'old', ...first }, { body: 'old', ...second }).conflict).toEqual(['1', '2']);
});

describe('the values that collided', () => {
  const disputing = (...values) => ({ title: values[0], conflict: ['x', 'y'], disputes: [{ field: 'title', values }] });
  const SETTLED = { conflict: null, disputes: undefined };

  test.each([
    ['are kept', { title: 'o' }, { title: 'a' }, { title: 'b' }, ['a', 'b']],
    ['are joined by a third', { title: 'o' }, { title: 'c' }, disputing('a', 'b'), ['c', 'a', 'b']],
    ['of two conflicts are joined', { title: 'o' }, disputing('a', 'b'), disputing('a', 'c'), ['a', 'b', 'c']],
    ['outlast a change that has not seen them', { title: 'a' }, { title: 'c' }, disputing('a', 'b'), ['c', 'b']],
    ['outlast the settling of an older conflict', { conflict: ['v', 'w'] }, SETTLED, disputing('a', 'b'), ['a', 'b']],
    ['go with a change that has seen them', disputing('a', 'b'), { title: 'c' }, { tags: ['t'] }, undefined],
    ['go when they are settled', disputing('a', 'b'), SETTLED, { tags: ['t'] }, undefined],
  ])('%s', (_, base, first, second, values) => {
    expect(merged(base, first, second).disputes).toEqual(values && [{ field: 'title', values }]);
  });

  test('of a task leave the other tasks as they have become', () => {
    const tasks = (...names) => ({ tasks: names.map((name, index) => ({ id: `${index}`, name })) });
    const note = merged(tasks('o', 'o'), tasks('a', 'o'), tasks('b', 'o'));
    expect(chooseValues({ ...note, ...tasks('a', 'later') }, 1)).toMatchObject({ ...tasks('b', 'later'), ...SETTLED });
  });
});

test.each([
  ['a free name', ['a.png:1'], ['a.png:2'], ['a.png:1', 'a-2.png:2']],
  ['past names in use', ['a.png:1', 'A-2.png:3'], ['a.png:2'], ['a.png:1', 'A-2.png:3', 'a-3.png:2']],
  ['once', ['a.png:1', 'a-2.png:2'], ['a.png:2', 'a-2.png:1'], ['a.png:1', 'a-2.png:2']],
])('an attachment that loses its name is kept: %s', (_, ...lists) => {
  const [first, second, result] = lists.map((list) => ({ attachments: list.map((each) => file(...each.split(':'))) }));
  expect(merged({}, first, second)).toMatchObject(result);
});

test('with no base, different bodies are both kept and equal ones are one', () => {
  const withBodies = (first, second) =>
    flat(mergeSnapshots(null, side('1', { body: first }), side('2', { body: second })));
  expect(withBodies('mine', 'yours')).toMatchObject({
    body: expect.stringMatching(/mine.*yours/s),
    conflict: ['1', '2'],
  });
  expect(withBodies('same', 'same')).toMatchObject({ body: 'same', conflict: null });
});

test('a body that neither side changed is not read', () => {
  const body = { id: 'stored', text: () => expect('a read').toBe('no read') };
  const [base, first, second] = [{}, { title: 'a' }, { tags: ['b'] }].map((fields) => ({
    ...side('id', fields),
    body,
  }));
  expect(mergeSnapshots(base, first, second).body).toBe(body);
});

const fields = fc.record({
  title: fc.constantFrom('a', 'b', 'c'),
  color: fc.constantFrom(null, '#ff0000'),
  tags: fc.shuffledSubarray(['x', 'y', 'z']),
  attachments: fc.subarray([file('p', '1'), file('q', '2')]),
  body: fc.array(fc.constantFrom('a\n', 'b\n', 'c\n'), { maxLength: 4 }).map((lines) => lines.join('')),
  trashed: fc.constantFrom(null, DELETED),
});

test('a change on one side, or the same on both, is the result', () => {
  const isTaken = (base, changed) => {
    const results = [merged(base, changed, {}), merged(base, {}, changed), merged(base, changed, changed)];
    for (const result of results) expect(result).toEqual(flat(side('', changed)));
  };
  fc.assert(fc.property(fields, fields, isTaken), SEEDED);
});

test('the order of the sides decides nothing but the order of elements, unless they collide', () => {
  const unordered = (note) => ({ ...note, tags: new Set(note.tags), attachments: new Set(note.attachments) });
  const commutes = (base, first, second) => {
    const [result, swapped] = [merged(base, first, second), merged(base, second, first)];
    expect(swapped).toMatchObject({ conflict: result.conflict, trashed: result.trashed });
    if (!result.conflict) expect(unordered(swapped)).toEqual(unordered(result));
    for (const tag of [...first.tags, ...second.tags]) if (!base.tags.includes(tag)) expect(result.tags).toContain(tag);
  };
  fc.assert(fc.property(fields, fields, fields, commutes), SEEDED);
});
