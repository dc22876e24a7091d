import fc from 'fast-check';
import { arraySource, moveByKey, VirtualList } from '../../src/widgets/virtual-list.js';

const height = fc.integer({ min: 1, max: 12 });
const index = fc.nat(60);
const step = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.tuple(fc.constant('key'), fc.constantFrom('Up', 'Down', 'PageUp', 'PageDown', 'Home', 'End')),
  },
  fc.tuple(fc.constant('moveBy'), fc.integer({ min: -20, max: 20 })),
  fc.tuple(fc.constant('resize'), height),
  fc.tuple(fc.constant('select'), index),
  fc.tuple(fc.constant('pointAt'), fc.integer({ min: -1, max: 12 })),
  fc.tuple(fc.constant('splice'), index, fc.nat(15), fc.nat(5)),
);

test('the window is always a full slice of the rows, with the cursor where an index into an array would be', () => {
  const holds = (length, lines, steps) => {
    let made = 0;
    const fresh = (count) => Array.from({ length: count }, () => made++);
    const rows = fresh(length);
    const list = new VirtualList(arraySource(() => rows));
    list.select(null);
    list.resize(lines);
    let at = 0;
    const actions = {
      key(chord) {
        const page = Math.max(1, lines - 1);
        at += { Up: -1, Down: 1, PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity }[chord];
        moveByKey(list, chord);
      },
      moveBy(count) {
        at += count;
        list.moveBy(count);
      },
      resize: (wanted) => list.resize((lines = wanted)),
      select(wanted) {
        const before = list.rows;
        at = wanted < rows.length ? wanted : 0;
        list.select(rows[wanted] ?? null, (row) => row === rows[wanted]);
        if (before.includes(rows[wanted])) expect(list.rows).toEqual(before);
      },
      pointAt(line) {
        if (line in list.rows) at = rows.indexOf(list.rows[line]);
        list.pointAt(line);
      },
      splice(from, removed, added) {
        const nearestFirst = [...list.rows.slice(list.line), ...list.rows.slice(0, list.line).reverse()];
        rows.splice(from, removed, ...fresh(added));
        at = rows.indexOf(nearestFirst.find((row) => rows.includes(row)));
        list.refresh();
      },
    };
    for (const [name, ...values] of steps) {
      actions[name](...values);
      at = Math.max(0, Math.min(at, rows.length - 1));
      expect(list.current).toBe(rows[at] ?? null);
      expect(list.rows).toEqual(rows.slice(at - list.line, at - list.line + lines));
      expect(list.rows).toHaveLength(Math.min(lines, rows.length));
    }
  };
  const steps = fc.array(step, { maxLength: 30, size: 'max' });
  fc.assert(fc.property(fc.nat(60), height, steps, holds), { seed: 1, numRuns: 300 });
});

test('an endless list is read only around the window', () => {
  let read = 0;
  const list = new VirtualList({
    beyond(from, direction, count) {
      read += count;
      return Array.from({ length: count }, (_, step) => (from ?? 0) + direction * (step + 1));
    },
    refresh: (row) => row,
  });
  list.resize(20);
  for (const act of [() => list.select(1e9), () => list.moveBy(list.page), () => list.refresh()]) {
    read = 0;
    act();
    expect(read).toBeLessThanOrEqual(40);
  }
  expect(list.current).toBe(1e9 + 19);
});
