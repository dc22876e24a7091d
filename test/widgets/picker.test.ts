import { matching } from '../../src/widgets/picker.js';

test.each([
  ['plan', ['Old plan', 'Plans', 'Plan'], ['Plan', 'Plans', 'Old plan']],
  ['notes', ['notes-old/', 'notes/', 'other/'], ['notes/', 'notes-old/']],
])('"%s" typed whole comes first', (typed, labels, expected) => {
  const items = labels.map((label) => ({ label }));
  expect(matching(items, typed).map(({ label }) => label)).toEqual(expected);
});
