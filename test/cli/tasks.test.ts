import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ICAL from 'ical.js';
import { editNote } from '../../src/store/edits/notes.js';
import { idOf } from '../support/documents.js';
import { notex } from '../support/program.js';
import { giveTasks } from '../support/tasks.js';
import { outlined, refusal, SILENT } from './support.js';

test('tasks are added, changed, listed and deleted, each as a step of undo', async () => {
  const { run, json } = await outlined('Plan');
  expect(run('task', 'add', 'Plan', 'Hall').stdout).toBe('1\n');
  const options = '--under 1 --start 1.4.2027 --duration 10 --cost 12,5 --resource Anna --resource Иван'.split(' ');
  expect(run('task', 'add', 'Plan', 'Book', ...options).stdout).toBe('1.1\n');
  expect(run('task', 'set', 'Plan', '1.1', '--completion', '40', '--priority', '3')).toEqual(SILENT);
  const shared = { state: 'started', start: '2027-04-01', end: '2027-04-10', duration: 10, notes: '' };
  const both = { ...shared, priority: 3, completion: 40, cost: 12.5 };
  expect(json('task', 'ls', 'Plan')).toEqual([
    { ...both, outline: '1', name: 'Hall', resources: [] },
    { ...both, outline: '1.1', name: 'Book', resources: ['Anna', 'Иван'] },
  ]);
  expect(json('task', 'rm', 'Plan', '1')).toEqual([]);
  run('undo');
  run('task', 'set', 'Plan', '1.1', '--start', '', '--cost', '');
  expect(run('task', 'ls', 'Plan').stdout).toContain('[-] 1.1 Book  ..2027-04-10  40%  Anna, Иван  priority 3\n');
});

test('bad input is refused with the reason, and changes nothing', async () => {
  const { run, json, document } = await outlined('Plan');
  giveTasks(document, 'Plan', 'a, -b', { b: { start: '2027-04-10' } });
  const before = json('task', 'ls', 'Plan');
  for (const [words, status, reason] of [
    ['set Plan 1.1 --end 2027-02-30', 2, 'not a date'],
    ['set Plan 1.1 --end 2027-04-09', 1, 'before the start'],
    ['set Plan 1 --state done', 1, 'computed from its subtasks'],
    ['set Plan 1.1', 2, 'what to change'],
    ['add Plan c --completion 150', 2, '0 to 100'],
    ['add Plan c --state done --completion 40', 1, 'cannot be "done" and 40%'],
    ['rm Plan 7', 1, 'no task "7"'],
  ]) {
    expect(run('task', ...words.split(' '))).toEqual(refusal(status, reason));
  }
  expect(json('task', 'ls', 'Plan')).toEqual(before);
});

describe('export as iCalendar', () => {
  const AWKWARD = `Позвонить, потом; ${'написать '.repeat(12)}\\n 😀`;
  const NOTES = 'one, two;\nEND:VTODO\nтри';
  const componentsOf = (path, name) =>
    new ICAL.Component(ICAL.parse(readFileSync(path, 'utf8'))).getAllSubcomponents(name);

  test('has the unfinished tasks below the notes, the same each time', async () => {
    const { run, json, document, home } = await outlined('Work(Plan), Other');
    const fields = { name: AWKWARD, notes: NOTES, start: '2027-04-01', end: '2027-04-10', completion: 40, priority: 9 };
    giveTasks(document, 'Plan', 'p, -a, -b', { a: { ...fields, resources: ['A;B', 'Иван'] }, b: { state: 'done' } });
    giveTasks(document, 'Other', 'c');
    const path = join(home, 'plan.ics');
    expect(json('export', 'Work', '--format', 'ical', '--out', path)).toMatchObject({ exported: 1 });
    const [todo] = componentsOf(path, 'vtodo');
    const value = (name) => String(todo.getFirstPropertyValue(name));
    expect('summary description dtstart due status percent-complete priority'.split(' ').map(value)).toEqual([
      ...[AWKWARD, NOTES, '2027-04-01', '2027-04-10', 'IN-PROCESS', '40', '1'],
    ]);
    expect(todo.getFirstProperty('resources').getValues()).toEqual(['A;B', 'Иван']);
    const lines = readFileSync(path, 'utf8').split('\r\n');
    expect(lines.filter((line) => Buffer.byteLength(line) > 75 || line.includes('\n'))).toEqual([]);

    run('task', 'set', 'Plan', '1.1', '--name', 'Renamed');
    run('export', '--out', path, '--force');
    expect(componentsOf(path, 'vtodo').map((each) => each.getFirstPropertyValue('uid'))).toEqual([
      value('uid'),
      expect.stringContaining(idOf(document, 'Other')),
    ]);
  });

  test.each(['America/Los_Angeles', 'Pacific/Auckland'])(
    'has events by their own zones, when run in %s',
    async (TZ) => {
      const { document, home } = await outlined('Weekly, Birthday');
      const weekly = { start: '2027-10-19T00:00', zone: 'Europe/Berlin', repeat: 'FREQ=WEEKLY;COUNT=3', lead: 15 };
      const event = { ...weekly, except: ['2027-10-26T00:00'], also: ['2027-12-01T09:30'] };
      editNote(document, idOf(document, 'Weekly'), { title: AWKWARD, body: NOTES, event });
      const birthday = {
        start: '2027-03-01',
        zone: null,
        repeat: 'FREQ=YEARLY;COUNT=2',
        lead: 0,
        except: [],
        also: [],
      };
      editNote(document, idOf(document, 'Birthday'), { event: birthday });
      const path = join(home, 'events.ics');
      expect(notex(home, ['export', '-d', document.path, '--out', path], { env: { TZ } }).status).toBe(0);

      const read = componentsOf(path, 'vevent').map((component) => {
        const parsed = new ICAL.Event(component);
        const [times, occurrences] = [[], parsed.iterator()];
        for (let at; (at = occurrences.next());) times.push(at.isDate ? String(at) : at.toJSDate().toISOString());
        const alarm = component.getFirstSubcomponent('valarm').getFirstPropertyValue('trigger').toSeconds();
        return [parsed.summary, parsed.description, Math.abs(alarm), alarm > 0, times];
      });
      expect(read).toEqual([
        [
          AWKWARD,
          NOTES,
          900,
          false,
          ['2027-10-18T22:00:00.000Z', '2027-11-01T23:00:00.000Z', '2027-12-01T08:30:00.000Z'],
        ],
        ['Birthday', null, 0, false, ['2027-03-01', '2028-03-01']],
      ]);
    },
  );
});
