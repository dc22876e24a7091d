import { readFileSync } from 'node:fs';
import { checkboxTasks } from '../../src/markdown/task-checkboxes.js';
import { addMonths } from '../../src/model/tasks/days.js';
import { addMissing, insertTasks, moveTask, newTask, removeTask } from '../../src/model/tasks/edits.js';
import { readField, withChange } from '../../src/model/tasks/fields.js';
import { readTasks, formatTable } from '../../src/model/tasks/table.js';
import { durationOf, outlineTasks, planTasks } from '../../src/model/tasks/tasks.js';
import { outlineOfTasks, tasksFrom } from '../support/tasks.js';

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

const shown = (tasks, name) => planTasks(tasks).find(({ task }) => task.name === name).task;

test('parents are what MyNotex computed for its sample', () => {
  const sample = JSON.parse(readFileSync(new URL('../fixtures/mynotex-tasks.json', import.meta.url), 'utf8'));
  const valuesOf = ({ state, start, end, priority, completion, cost }) => {
    return { state: state.replace(' ', '').toLowerCase(), start, end, priority, completion, cost };
  };
  const rows = sample.map((row) => ({
    depth: row.level - 1,
    task: newTask(row.wbs, row.kind === 'leaf' ? valuesOf(row) : {}),
  }));
  const plan = planTasks(insertTasks([], null, rows));
  expect(plan.map(({ outline, task, isParent }) => [outline, isParent, durationOf(task), valuesOf(task)])).toEqual(
    sample.map((row) => [row.wbs, row.kind === 'summary', row.durationDays, valuesOf(row)]),
  );
});

test('a parent counts only its direct subtasks, rounds down, and sums exactly', () => {
  const tasks = tasksFrom('p, -q, --a, --b, --c, -d', {
    p: { cost: 99, end: '2099-01-01' },
    a: { state: 'done', cost: 0.1 },
    b: { state: 'done', cost: 0.2 },
  });
  expect(shown(tasks, 'q')).toMatchObject({ completion: 66, cost: 0.3, state: 'started' });
  expect(shown(tasks, 'p')).toMatchObject({ completion: 33, cost: 0.3, end: null });
  expect(shown(tasksFrom('p, -a', { a: { state: 'done' } }), 'p')).toMatchObject({ state: 'done', cost: null });
});

describe('a change', () => {
  const APRIL = { start: '2027-04-01', end: '2027-04-10' };
  const typed = (before, field, text, order = 'dmy') => withChange(newTask('t', before), readField(field, text, order));

  test.each([
    [APRIL, 'duration', '31', { start: '2027-04-01', end: '2027-05-01' }],
    [{ end: '2028-03-01' }, 'duration', '3', { start: '2028-02-28', end: '2028-03-01' }],
    [APRIL, 'duration', '', { start: '2027-04-01', end: null }],
    [APRIL, 'start', '03/04/2027', { start: '2027-04-03', end: '2027-04-10' }],
    [APRIL, 'end', '5 мая 2027', { end: '2027-05-05' }],
    [APRIL, 'end', 'May 5th, 2027 at noon', { end: '2027-05-05' }],
    [{}, 'state', 'Done', { state: 'done', completion: 100 }],
    [{ completion: 40 }, 'state', 'To do', { state: 'todo', completion: 0 }],
    [{ completion: 40 }, 'state', 's', { state: 'started', completion: 40 }],
    [{ state: 'done' }, 'state', 'started', { state: 'started', completion: 0 }],
    [{}, 'completion', '40 %', { state: 'started', completion: 40 }],
    [{}, 'completion', '100', { state: 'done' }],
    [{}, 'cost', '1 250,50', { cost: 1250.5 }],
    [{}, 'resources', 'Anna, anna,, Иван ', { resources: ['Anna', 'Иван'] }],
  ])('to %j of the %s to "%s"', (before, field, text, after) => {
    expect(typed(before, field, text)).toMatchObject(after);
  });

  test.each([
    ['start', '31.02.2027', 'no such date as "31.02.2027"'],
    ['end', '2027-03-31', 'The end, 2027-03-31, would be before the start, 2027-04-01'],
    ['duration', '0', '1 or more'],
    ['duration', '99999999999', 'outside the years'],
    ['completion', '101', 'from 0 to 100'],
    ['priority', '-1', 'whole number'],
    ['cost', 'much', 'is a number'],
    ['state', 'late', 'not a state'],
  ])('of the %s to "%s" is refused', (field, text, reason) => {
    expect(() => typed(APRIL, field, text)).toThrow(reason);
  });

  test('by a month keeps within the month', () => {
    expect([addMonths('2028-01-31', 1), addMonths('2028-02-29', -12)]).toEqual(['2028-02-29', '2027-02-28']);
  });
});

describe('rows', () => {
  const TASKS = tasksFrom('a, -b, --c, -d, e, -f');

  test.each([
    ['a', 'down', 'e, -f, a, -b, --c, -d'],
    ['d', 'up', 'a, -d, -b, --c, e, -f'],
    ['e', 'in', 'a, -b, --c, -d, -e, --f'],
    ['b', 'out', 'a, -d, b, -c, e, -f'],
  ])('%s moves %s with its subtasks, and no other task changes', (id, move, outline) => {
    const moved = moveTask(TASKS, id, move);
    expect(outlineOfTasks(moved)).toBe(outline);
    expect(moved.filter((task) => !TASKS.includes(task)).map((task) => task.id)).toEqual([id]);
  });

  test.each(['b up', 'd down', 'e down', 'b in', 'a out'])('%s has nowhere to go', (words) => {
    expect(moveTask(TASKS, ...words.split(' '))).toBe(TASKS);
  });

  test('fit between tasks that a merge gave one position, and among orphans and loops', () => {
    const merged = [
      ['a', null],
      ['b', null],
      ['c', 'gone'],
      ['d', 'e'],
      ['e', 'd'],
    ].map(([id, parent]) => ({ ...newTask(id, { name: id }), parent, position: 'a0' }));
    const added = insertTasks(merged, { after: 'a' }, [{ depth: 0, task: newTask('x', { name: 'x' }) }]);
    expect(outlineOfTasks(added)).toBe('a, x, b, c, d, -e');
    expect(outlineOfTasks(removeTask(merged, 'd'))).toBe('a, b, c');
  });

  test('survive being copied as text, which a spreadsheet takes for no formula', () => {
    const fields = {
      '=1+1': { notes: 'say "hi"\n\tand go', resources: ['@home', 'Иван'] },
      "'=x": { start: '2027-04-01', duration: 3, completion: 40, cost: -5.5, priority: 2 },
    };
    const plan = planTasks(tasksFrom("=1+1, -'=x, z", fields));
    const text = formatTable(plan);
    expect(text).toContain("\n1\tstarted\t'=1+1\t2027-04-01\t2027-04-03\t3\t'@home, Иван\t2\t40\t-5.5\t");
    const names = plan.map(({ task }) => task.id);
    const rows = readTasks(text, 'dmy', () => names.shift());
    expect(planTasks(insertTasks([], null, rows))).toEqual(plan);
    expect(rows[0].task).toMatchObject({ start: null, cost: null });
  });

  test('come from checkboxes once, nested as those are', () => {
    let count = 0;
    const adopt = (tasks, text) =>
      addMissing(
        tasks,
        checkboxTasks(text, () => String(count++)),
      );
    const first = adopt([], '- [ ] a\n  - [x] b\n- plain\n  - [ ] c\n\n```\n- [ ] code\n```');
    expect(outlineOfTasks(first)).toBe('a, -b, c');
    expect(shown(first, 'b').state).toBe('done');
    expect(outlineOfTasks(adopt(first, '- [ ] a\n  - [ ] new\n- [ ] d'))).toBe('a, -b, -new, c, d');
  });
});
