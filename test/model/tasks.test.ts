import { durationOf, outlineTasks } from '../../src/model/tasks.js';

const outline = (...tasks) =>
  outlineTasks(tasks.map(([id, parent, position]) => ({ id, parent, position }))).map(
    ({ outline, task }) => `${outline} ${task.id}`,
  );

test('tasks are numbered by position, each before its subtasks', () => {
  expect(outline(['e', null, 'a1'], ['c', 'a', 'a1'], ['d', 'c', 'a0'], ['b', 'a', 'Zz'], ['a', null, 'a0'])).toEqual([
    '1 a',
    '1.1 b',
    '1.2 c',
    '1.2.1 d',
    '2 e',
  ]);
});

test('a task with a lost parent, or in a loop, is still listed', () => {
  expect(outline(['a', 'gone', 'a0'], ['b', 'c', 'a1'], ['c', 'b', 'a2'])).toEqual(['1 a', '2 b', '2.1 c']);
});

test('a duration counts both ends', () => {
  expect(durationOf({ start: '2028-02-28', end: '2028-03-01' })).toBe(3);
  expect(durationOf({ start: '2026-03-29', end: '2026-03-29' })).toBe(1);
  expect(durationOf({ start: '2026-03-29', end: null })).toBeNull();
});
