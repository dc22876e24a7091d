import { readFields, formatFields } from '../../src/forms/schedule/event-fields.js';
import { firstOccurrence } from '../../src/model/time/event.js';
import { readTypedDate } from '../../src/model/time/typed-date.js';
import { readAlarmTime } from '../../src/panes/reminders/alarm-dialog.js';
import { eventOf, inZone, ZONES } from './support.js';

describe.each(ZONES)('on Wednesday 10 March 2027 at 15:00:20 in %s', (zone) => {
  inZone(zone);
  const now = () => new Date(2027, 2, 10, 15, 0, 20).getTime();
  const read = (text, more) => readTypedDate(text, { now: now(), dateOrder: 'dmy', ...more });

  test('dates and times are read as people type them', () => {
    const readings = {
      'Friday 9:00': '2027-03-12T09:00',
      'завтра в 10': '2027-03-11T10:00',
      'в пятницу в 9.30': '2027-03-12T09:30',
      'tomorrow 9': '2027-03-11T09:00',
      tomorrow: '2027-03-11',
      today: '2027-03-10',
      tonight: '2027-03-10T22:00',
      '9:00': '2027-03-11T09:00',
      '9pm': '2027-03-10T21:00',
      'in 2 hours': '2027-03-10T17:00',
      'in 1.5 hours': '2027-03-10T16:30',
      'in 5 seconds': '2027-03-10T15:00:25',
      'через 3 дня': '2027-03-13',
      'april 21': '2027-04-21',
      '21 апреля 2027 в 10:15': '2027-04-21T10:15',
      '21.04.2027 в 10': '2027-04-21T10:00',
      '21.04': '2027-04-21',
      '1/2 8am': '2028-02-01T08:00',
      '2027-03-28 02:30': '2027-03-28T02:30',
      '2027-03-14 02:30': '2027-03-14T02:30',
      'sunday 2:30': '2027-03-14T02:30',
    };
    expect(Object.fromEntries(Object.keys(readings).map((text) => [text, read(text).start]))).toEqual(readings);
  });

  test('the setting orders day and month', () => {
    expect(read('03/04/2027')).toEqual({ start: '2027-04-03', zone: null, ambiguous: true });
    expect(read('03/04/2027 at 9', { dateOrder: 'mdy' })).toMatchObject({ start: '2027-03-04T09:00', ambiguous: true });
  });

  test('a zone or an offset decides the instant', () => {
    const typed = ['2027-04-21 09:00 asia/tokyo', '2027-04-21T00:00Z', '2027-04-21T03:00:00+03:00'];
    for (const text of typed) expect(firstOccurrence(read(text))).toBe('2027-04-21T00:00Z');
    expect(firstOccurrence(read('2027-04-21 9:00', { zone: 'Asia/Tokyo' }))).toBe('2027-04-21T00:00Z');
    expect(firstOccurrence(read('2026-10-25T02:30+01:00', { zone: 'Europe/Berlin' }))).toBe('2026-10-25T01:30Z');
  });

  test('what is impossible, or only partly a date, is refused', () => {
    const typed = [
      '2027-02-30',
      '31.04.2027 9:00',
      'feb 30',
      '30 февраля',
      'tomorrow 25:00',
      'friday or so',
      '',
      '13/13',
    ];
    for (const text of typed) expect(() => read(text)).toThrow('no such date');
    expect(() => read('friday 9:00-10:00')).toThrow('is a range');
    expect(() => read('friday 9:00 Mars/Olympus')).toThrow('not a time zone');
  });

  test('an alarm is the next such time of day', () => {
    const alarm = (text) => readAlarmTime(text, 'dmy', now());
    expect(['16:30', '7.30', '7', 'in 20 min', ''].map(alarm)).toEqual([
      ...[new Date(2027, 2, 10, 16, 30), new Date(2027, 2, 11, 7, 30), new Date(2027, 2, 11, 7)].map(Number),
      new Date(2027, 2, 10, 15, 20).getTime(),
      null,
    ]);
    expect(() => alarm('tomorrow')).toThrow('needs a time of day');
  });

  test('the fields show the next occurrence, and only a new date or repeat starts the series there', () => {
    const event = eventOf('2027-03-01T09:00', { zone: 'Asia/Tokyo', repeat: 'FREQ=WEEKLY' });
    const before = { event, released: ['2027-03-01T00:00Z'] };
    const typed = formatFields(before);
    expect(typed).toEqual({ when: '2027-03-08 09:00 Asia/Tokyo', repeat: 'weekly', lead: '' });
    const after = (changes) => readFields({ ...typed, ...changes }, before, 'dmy', now());
    expect(after({ lead: '5' }).scheduled.event).toEqual({ ...event, lead: 5 });
    expect(after({ repeat: 'daily' }).scheduled.event).toEqual({
      ...event,
      start: '2027-03-08T09:00',
      repeat: 'FREQ=DAILY',
    });
    expect(after({ when: '2027-03-01 09:00 Asia/Tokyo' }).scheduled).toEqual({ event, released: [] });
    expect(after({ when: '' }).scheduled).toEqual({ event: null, released: before.released });
    expect(after({ when: 'friday', repeat: 'hourly' }).field).toBe('repeat');
  });
});
