import fc from 'fast-check';
import { chooseValues } from '../../src/model/merge/disputes.js';
import { mergeSnapshots } from '../../src/model/merge/merge.js';
import { decodeState, encodeState, isEncodedState } from '../../src/model/note/encoding.js';
import { isFieldName } from '../../src/model/note/fields.js';
import { exportedFieldsJson, fieldsJson } from '../../src/model/note/json.js';
import { BLANK_STATE, EMPTY_BODY, sameSnapshot } from '../../src/model/note/note.js';

const side = (id, stored) => ({ id, state: decodeState(JSON.stringify({ created: 1, ...stored })), body: EMPTY_BODY });
const merge = (base, first, second) => mergeSnapshots(side('0', base), side('1', first), side('2', second)).state;

test('known fields are stored in the order of format 1, without the blank ones, and unknown ones after them', () => {
  const known =
    '"title":"a","date":"2027-01-01","created":1,"tags":["t"],"color":"#000000","background":"#ffffff","number":"1",' +
    '"function":"sum","event":{"zone":null,"start":"2027-01-01"},"released":["2027-01-01"],"tasks":[{"id":"t"}],' +
    '"attachments":[{"name":"f","blob":"b","size":1}],"mentions":[["m","n"]],"source":{"name":"s","digest":"d"},' +
    '"conflict":["1","2"],"disputes":[{"field":"title","values":["a","b"]}],"trashed":{"at":1},"encrypted":true';
  const backwards = Object.fromEntries(Object.entries(JSON.parse(`{"a":1,${known},"z":2}`)).reverse());
  expect(encodeState(decodeState(JSON.stringify(backwards)))).toBe(`{${known},"a":1,"z":2}`);
  expect(encodeState(BLANK_STATE)).toBe('{}');
});

test('JSON keeps its order', () => {
  const shown = /^number function event (\w+ )*attachments (\w+ )*tasks$/;
  expect(Object.keys(fieldsJson(BLANK_STATE)).join(' ')).toMatch(shown);
  expect(Object.keys(exportedFieldsJson(BLANK_STATE)).join(' ')).toMatch(/^color background number .* tasks$/);
});

test.each([
  ['each side changed one', { a: 1, b: 1 }, { a: 2, b: 1 }, { a: 1, b: 2, c: 3 }, { a: 2, b: 2, c: 3 }],
  ['one side removed it', { a: 1 }, { a: 1 }, {}, undefined],
  ['both changed it', { a: 1 }, { a: 2 }, { a: 3 }, { a: 2 }],
  ['the first removed what the second changed', { a: 1 }, {}, { a: 3 }, undefined],
  ['null is a value', {}, { a: null }, { a: 3 }, { a: null }],
])('unknown fields merge without a conflict: %s', (_, base, first, second, unknown) => {
  expect(merge(base, first, second)).toEqual({ ...BLANK_STATE, created: 1, unknown });
});

test('a dispute about an unknown field outlasts a merge, and is settled with the conflict', () => {
  const disputes = [{ field: 'later', values: [null, 2] }];
  const base = { conflict: ['x', 'y'], disputes };
  expect(isEncodedState(JSON.stringify(base))).toBe(true);
  const state = merge(base, { ...base, title: 'a' }, { ...base, tags: ['t'] });
  expect(state.disputes).toEqual(disputes);
  expect(chooseValues(state, 1)).toMatchObject({ unknown: { later: 2 }, conflict: null });
});

test('keys that mean something to the program are only data', () => {
  const text = '{"__proto__":{"title":"x"},"constructor":1,"seal":{"seal":1},"toJSON":1,"unknown":2}';
  const state = decodeState(text);
  expect([isEncodedState(text), state.seal, state.title]).toEqual([true, undefined, '']);
  const merged = mergeSnapshots(null, { ...side('1', {}), state: BLANK_STATE }, { ...side('2', {}), state });
  expect(encodeState(merged.state)).toBe(text);
});

test.each([
  '[]',
  'null',
  '{"tags":[1]}',
  '{"disputes":[{"field":"title","values":["a",1]}]}',
  '{"disputes":[{"field":"encrypted","values":[true,false]}]}',
  `{"later":${'['.repeat(70)}${']'.repeat(70)}}`,
])('%s is no state', (text) => expect(isEncodedState(text)).toBe(false));

test('the order of unknown keys changes neither a comparison nor the bytes of a merge', () => {
  const name = fc.constantFrom('a', 'b', 'B', '7', 'seal', '__proto__').filter((key) => !isFieldName(key));
  const keysTo = (value) => fc.uniqueArray(fc.tuple(name, value), { selector: ([key]) => key });
  const extras = keysTo(fc.oneof(fc.nat(2), keysTo(fc.nat(1))));
  const objectOf = (entries, order) =>
    Object.fromEntries(order(entries).map(([key, value]) => [key, value.map ? objectOf(value, order) : value]));
  const storedAs = (order) => (entries) => {
    const more = objectOf(entries, order);
    const [event, tasks] = [{ ...more, start: '2027-01-01' }, [{ id: 't', ...more }]];
    return { ...more, event, tasks, attachments: [{ name: 'f', ...more, blob: 'b' }] };
  };
  const property = fc.property(fc.tuple(extras, extras, extras), (sides) => {
    const [forwards, backwards] = [(list) => list, (list) => list.toReversed()].map((by) => sides.map(storedAs(by)));
    expect(sameSnapshot(side('1', forwards[1]), side('1', backwards[1]))).toBe(true);
    const bytes = encodeState(merge(...forwards));
    expect(encodeState(merge(...backwards))).toBe(bytes);
    expect(encodeState(decodeState(bytes))).toBe(bytes);
    expect(merge(forwards[0], backwards[0], forwards[2]).unknown).toEqual(side('2', forwards[2]).state.unknown);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
