import { jest } from '@jest/globals';
import { SCHEDULE } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { startOf } from '../../src/model/time/event-time.js';
import { countdown } from '../../src/panes/reminders/reminders.js';
import { Watch } from '../../src/panes/reminders/watch.js';
import { setTrashed } from '../../src/store/document/heads.js';
import { releaseOne, releaseOverdue, unrelease } from '../../src/store/edits/events.js';
import { addNote, editNote, readNote } from '../../src/store/edits/notes.js';
import { repairDocument } from '../../src/store/maintenance/repair.js';
import { EventList } from '../../src/store/queries/event-lists.js';
import { snooze } from '../../src/store/queries/event-reminders.js';
import { findRow } from '../../src/store/queries/lists.js';
import { theme } from '../../src/widgets/theme.js';
import { documentWith, idOf, noteAt, outlineOf, problemsOf, recordsOf, updateState } from '../support/documents.js';
import { eventOf, inZone, schedule, ZONES } from './support.js';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;

test('a release advances a repeating event, and can be taken back', async () => {
  const document = await documentWith('A, B');
  const id = schedule(document, 'A', '2027-01-01', { repeat: 'FREQ=DAILY;COUNT=5' });
  expect(releaseOne(document, id)).toEqual(['2027-01-01']);
  expect(releaseOverdue(document, id, startOf('2027-01-04') + HOUR)).toEqual(['2027-01-02', '2027-01-03']);
  expect(findRow(document, id).due).toBe('2027-01-04');
  unrelease(document, id, '2027-01-02');
  expect(findRow(document, id).due).toBe('2027-01-02');
  expect(() => releaseOne(document, idOf(document, 'B'))).toThrow('is not an event');
  expect(await problemsOf(document)).toEqual([]);
});

test('two devices that release one occurrence give one entry', async () => {
  const document = await documentWith('A');
  const id = schedule(document, 'A', '2027-01-01', { repeat: 'FREQ=DAILY' });
  const base = readNote(document, id);
  releaseOne(document, id);
  editNote(document, id, { released: ['2027-01-01'], tags: ['elsewhere'] }, base);
  expect(noteAt(document, 'A')).toMatchObject({ released: ['2027-01-01'], conflict: null });
  expect(findRow(document, id).due).toBe('2027-01-02');
});

test('Schedule is made when first needed, and a deleted event leaves the schedule', async () => {
  const document = await documentWith('A');
  const { note } = addNote(document, { parent: SCHEDULE }, { title: 'B', event: eventOf('2027-01-01') });
  expect(outlineOf(document)).toBe('A, Schedule(B)');
  document.transact(null, (tx) => setTrashed(tx, note, { at: 1, reason: 'deleted' }));
  expect(new EventList([document], false).count()).toBe(0);
});

test('no stored event stands in the way, and repair makes the occurrences again', async () => {
  const document = await documentWith('A, B');
  const id = idOf(document, 'A');
  const events = [{}, 'soon', eventOf('2027-02-30'), eventOf('2027-01-01T09:00', { zone: 'Mars/Olympus', lead: 'x' })];
  for (const event of events) {
    document.transact(null, (tx) => updateState(tx, id, { event, released: [7, 'never'] }));
    expect(await problemsOf(document)).toEqual([]);
  }
  expect(findRow(document, id).due).toBe('2027-01-01T09:00Z');
  document.sql.run('UPDATE occurrence SET remind = 0');
  expect(await problemsOf(document)).toEqual([expect.stringContaining('out of date')]);
  await repairDocument(document, new Progress());
  expect(await problemsOf(document)).toEqual([]);
});

describe.each(ZONES)('in %s', (zone) => {
  inZone(zone);

  test('dates and instants of several documents are one list, from any row and either way', async () => {
    const documents = [await documentWith('A, B, C, D, E'), await documentWith('A, B, C, D, E')];
    const starts = ['2027-01-02', '2027-01-01T23:00', '2027-01-02T00:00', '2027-01-02', '2027-01-02T03:00'];
    for (const document of documents) starts.forEach((start, index) => schedule(document, 'ABCDE'[index], start));
    const names = (rows) => rows.map(({ document, note }) => `${documents.indexOf(document)}${note.title}`);
    for (const released of [false, true]) {
      const list = new EventList(documents, released);
      const all = list.beyond(null, 1, Infinity);
      const times = all.map(({ occurrence }) => startOf(occurrence));
      expect(times).toEqual(times.toSorted((a, b) => (released ? b - a : a - b)));
      expect(new Set(names(all)).size).toBe(10);
      all.forEach((row, index) => {
        expect(names(list.beyond(row, 1, 3))).toEqual(names(all.slice(index + 1, index + 4)));
        expect(names(list.beyond(row, -1, 20))).toEqual(names(all.slice(0, index).reverse()));
        expect(list.count(row, -1)).toBe(index);
      });
      if (!released) for (const { document, note } of all) releaseOne(document, note.id);
    }
  });

  describe('waiting for reminders', () => {
    afterEach(() => jest.useRealTimers());

    async function watching(now, events) {
      const document = await documentWith('A, B');
      for (const [title, event] of Object.entries(events)) schedule(document, title, ...event);
      jest.useFakeTimers({ now });
      const state = { rung: [], reads: 0, alarm: null };
      const wake = () => {
        const { reminders, alarm } = watch.update(Date.now());
        state.rung.push(...reminders.map(({ note }) => findRow(document, note).title), ...(alarm ? ['alarm'] : []));
      };
      const documents = () => (state.reads++, [document]);
      const watch = new Watch({ documents, alarm: () => state.alarm, fingerprint: () => `${state.alarm}`, wake });
      document.changes.listen(() => watch.forget());
      wake();
      return { document, watch, state };
    }
    const NINE = Date.UTC(2027, 0, 1, 9);

    test('one timer rings on time, less the lead, and reads no note meanwhile', async () => {
      const { state } = await watching(NINE - HOUR, { A: ['2027-01-01T09:00', { lead: 15 }] });
      jest.advanceTimersByTime(45 * MINUTE - 1);
      expect([state.rung, state.reads, jest.getTimerCount()]).toEqual([[], 1, 1]);
      jest.advanceTimersByTime(1);
      expect(state.rung).toEqual(['A']);
      jest.advanceTimersByTime(HOUR);
      expect([state.rung, state.reads]).toEqual([['A'], 2]);
    });

    test('a date rings at local midnight', async () => {
      const { state } = await watching(startOf('2027-01-01') - 1, { A: ['2027-01-02', { lead: 1440 }] });
      expect(state.rung).toEqual([]);
      jest.advanceTimersByTime(1);
      expect(state.rung).toEqual(['A']);
    });

    test('it survives sleep, and a clock that is set back', async () => {
      const { state, watch } = await watching(NINE - HOUR, { A: ['2027-01-01T09:00'] });
      state.alarm = NINE;
      jest.setSystemTime(NINE + 5 * HOUR);
      jest.advanceTimersByTime(10_000);
      expect(state.rung).toEqual(['A', 'alarm']);
      jest.setSystemTime(NINE - HOUR);
      jest.advanceTimersByTime(10_000);
      expect([watch.due, watch.next.at]).toEqual([[], NINE]);
    });

    test('a snooze is no revision, and does not hide the next reminder', async () => {
      const { state, watch, document } = await watching(NINE, { A: ['2027-01-01T09:00'], B: ['2027-01-01T09:05'] });
      const records = recordsOf(document);
      snooze(document, watch.due, NINE + 10 * MINUTE, NINE);
      jest.advanceTimersByTime(10 * MINUTE - 1);
      expect(state.rung).toEqual(['A', 'B']);
      jest.advanceTimersByTime(1);
      expect([state.rung, recordsOf(document)]).toEqual([['A', 'B', 'A'], records]);
    });

    test('one left open rings again at its next occurrence', async () => {
      const { state, watch } = await watching(NINE, { A: ['2027-01-01T09:00', { repeat: 'FREQ=HOURLY' }] });
      watch.putOff(watch.due, NINE);
      jest.advanceTimersByTime(HOUR - 1);
      expect(state.rung).toEqual(['A']);
      jest.advanceTimersByTime(1);
      expect(state.rung).toEqual(['A', 'A']);
    });
  });

  test('a countdown is green, amber from 15 minutes, and red from 5', () => {
    const at = new Date(2027, 0, 1, 14, 30).getTime();
    expect([75, 16, 15, 6, 5].map((minutes) => countdown(at, at - minutes * MINUTE))).toEqual([
      { text: '⏰ 14:30 (1 h 15 min)', style: theme.good },
      { text: '⏰ 14:30 (16 min)', style: theme.good },
      { text: '⏰ 14:30 (15 min)', style: theme.warning },
      { text: '⏰ 14:30 (6 min)', style: theme.warning },
      { text: '⏰ 14:30 (5 min)', style: theme.error },
    ]);
  });
});
