import { localTime, useClock } from '../../src/model/time/dates.js';
import { readZone, startOf } from '../../src/model/time/event-time.js';
import {
  checkRepeat,
  earliestOpen,
  firstOccurrence,
  occurrencesBetween,
  withEvent,
} from '../../src/model/time/event.js';
import { readLead, readRepeat, formatLead, formatRepeat } from '../../src/model/time/recurrence-words.js';
import { eventOf, inZone, ZONES } from './support.js';

const listed = (event, from = '1970-01-01', before = '9999-01-01', released = []) =>
  occurrencesBetween({ event, released }, startOf(from), startOf(before));

describe.each(ZONES)('on a machine in %s', (zone) => {
  inZone(zone);
  const berlin = (start, repeat) => eventOf(start, { zone: 'Europe/Berlin', repeat });

  test('Tuesday 00:00 in Berlin is still that after the October change', () => {
    expect(listed(berlin('2026-10-20T00:00', 'FREQ=WEEKLY;BYDAY=TU;COUNT=2'))).toEqual([
      '2026-10-19T22:00Z',
      '2026-10-26T23:00Z',
    ]);
  });

  test('a skipped time comes an hour later, and a doubled one once', () => {
    expect(listed(berlin('2027-03-27T02:30', 'FREQ=DAILY;COUNT=3'))).toEqual([
      '2027-03-27T01:30Z',
      '2027-03-28T01:30Z',
      '2027-03-29T00:30Z',
    ]);
    expect(listed(berlin('2027-03-28T01:30', 'FREQ=HOURLY;COUNT=3'))).toEqual([
      '2027-03-28T00:30Z',
      '2027-03-28T01:30Z',
    ]);
    expect(firstOccurrence(berlin('2026-10-25T02:30'))).toBe('2026-10-25T00:30Z');
  });

  test('all-day events are dates, and both ends of a range hold', () => {
    const event = eventOf('2020-01-01', { repeat: 'FREQ=DAILY' });
    expect(listed(event, '2027-03-27', '2027-03-30')).toEqual(['2027-03-27', '2027-03-28', '2027-03-29']);
  });

  test('UNTIL is an instant, or a whole day', () => {
    expect(listed(berlin('2027-01-01T09:00', 'FREQ=DAILY;UNTIL=20270103T080000Z'))).toHaveLength(3);
    expect(listed(berlin('2027-01-01T09:00', 'FREQ=DAILY;UNTIL=20270103T075959Z'))).toHaveLength(2);
    expect(listed(berlin('2027-01-01T23:00', 'FREQ=DAILY;UNTIL=20270103'))).toHaveLength(3);
  });
});

describe('in Chicago', () => {
  inZone('America/Chicago');

  test('08:15 in "Pacific Standard Time" shows as 10:15, on either clock', () => {
    const time = startOf(firstOccurrence({ start: '2027-04-21T08:15', zone: readZone('Pacific Standard Time') }));
    expect(localTime(time)).toBe('10:15');
    useClock(12);
    expect([0, 2, 14].map((hours) => localTime(time + hours * 3_600_000))).toEqual([
      '10:15 AM',
      '12:15 PM',
      '12:15 AM',
    ]);
    useClock(24);
  });
});

test.each([
  ['a start that does not fit comes first', '2027-05-01', 'FREQ=WEEKLY;BYDAY=MO;COUNT=3', '05-01 05-03 05-10'],
  ['short months are passed over', '2027-01-31', 'FREQ=MONTHLY;COUNT=3', '01-31 03-31 05-31'],
  ['the last Friday', '2027-01-29', 'FREQ=MONTHLY;BYDAY=-1FR;COUNT=3', '01-29 02-26 03-26'],
  [
    'an interval keeps its phase',
    '2027-01-05',
    'FREQ=WEEKLY;INTERVAL=2;BYDAY=TU,TH;COUNT=9',
    '01-05 01-07 01-19 01-21 02-02 02-04 02-16 02-18 03-02',
  ],
  ['leap days', '2028-02-29', 'FREQ=DAILY;BYMONTH=2;BYMONTHDAY=29;COUNT=3', '02-29 02-29 02-29'],
])('%s', (_, start, repeat, days) => {
  expect(listed(eventOf(start, { repeat })).map((day) => day.slice(5))).toEqual(days.split(' '));
});

test('exceptions and releases are left out, and extra dates come in their place', () => {
  const event = eventOf('2027-01-01', { repeat: 'FREQ=WEEKLY;COUNT=3', except: ['2027-01-08'], also: ['2027-01-10'] });
  expect(listed(event)).toEqual(['2027-01-01', '2027-01-10', '2027-01-15']);
  expect(earliestOpen({ event, released: ['2027-01-01', '2027-01-15'] })).toBe('2027-01-10');
  expect(earliestOpen({ event, released: listed(event) })).toBeNull();
});

test('a rule that repeats every second gives 10,000, however far its start', () => {
  const found = listed(eventOf('2000-01-01T00:00', { repeat: 'FREQ=SECONDLY' }), '2027-01-01T00:00Z');
  expect([found.length, found[1], found.at(-1)]).toEqual([10_000, '2027-01-01T00:00:01Z', '2027-01-01T02:46:39Z']);
  expect(listed(eventOf('2000-01-01T00:00', { repeat: 'FREQ=SECONDLY;COUNT=999999999' }), '2027-01-01')).toEqual([]);
});

test.each(['FREQ=SECONDLY;BYMONTH=2;BYMONTHDAY=30', 'FREQ=MONTHLY;BYDAY=MO;BYSETPOS=9', 'FREQ=OFTEN', '', 7])(
  'the stored rule %p counts as no repeat',
  (repeat) => expect(listed(eventOf('2027-01-01T09:00', { repeat }))).toEqual(['2027-01-01T09:00Z']),
);

test.each([
  ['FREQ=OFTEN', 'FREQ cannot be "OFTEN"'],
  ['FREQ=DAILY;BYHOUR=25', 'BYHOUR cannot be "25"'],
  ['FREQ=DAILY;INTERVAL=0', 'INTERVAL cannot be'],
  ['FREQ=DAILY;UNTIL=20270230', 'UNTIL cannot be'],
  ['FREQ=DAILY;EVERY=2', 'no part "EVERY"'],
  ['COUNT=2', 'needs a frequency'],
  ['FREQ=DAILY;COUNT=2;UNTIL=20280101', 'not by both'],
  ['FREQ=DAILY;UNTIL=20260101', 'before the event starts'],
  ['FREQ=DAILY;BYWEEKNO=3', 'do not go together'],
  ['FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30', 'No later day'],
])('the typed rule %s is refused', (rule, reason) => {
  expect(() => checkRepeat(eventOf('2027-01-01T09:00'), rule)).toThrow(reason);
});

test.each([
  ['Daily|every day|ежедневно|каждый день| rrule:freq=daily; ', 'FREQ=DAILY'],
  ['every 2 weeks|every other week|каждые 2 недели|раз в 2 недели', 'FREQ=WEEKLY;INTERVAL=2'],
  ['weekdays|по будням', 'FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR'],
  ['every mon and thursday|по понедельникам и четвергам', 'FREQ=WEEKLY;BYDAY=MO,TH'],
  ['yearly|ежегодно|каждый год', 'FREQ=YEARLY'],
])('%s', (spellings, rule) => {
  for (const typed of [...spellings.split('|'), formatRepeat(rule)]) expect(readRepeat(typed)).toBe(rule);
});

test('lead times', () => {
  const typed = ['', '15', '15 min before', '1h 30m', '1,5 hours', 'за 2 дня', 'за час', '1 week'];
  const minutes = [0, 15, 15, 90, 90, 2880, 60, 10_080];
  expect(typed.map(readLead)).toEqual(minutes);
  expect(minutes.map(formatLead).map(readLead)).toEqual(minutes);
  for (const wrong of ['-5', 'soon', '999 days']) expect(() => readLead(wrong)).toThrow('is not a time');
  expect(() => readRepeat('sometimes')).toThrow('is not a repeat');
});

describe('changing an event', () => {
  const dates = { except: ['2037-01-01', '2037-01-15'], also: ['2036-12-30', '2037-01-20'] };
  const event = eventOf('2037-01-01', { repeat: 'FREQ=WEEKLY', ...dates });

  test.each([
    ['a new lead keeps its skipped and added dates', { lead: 60 }, dates],
    ['a new start keeps those ahead', { start: '2037-01-08' }, { except: ['2037-01-15'], also: ['2037-01-20'] }],
    ['the end of its repeats drops them', { repeat: null }, { except: [], also: [] }],
    ['a time of day drops whole days', { start: '2037-01-01T09:00', zone: 'UTC' }, { except: [], also: [] }],
  ])('%s', (_, change, kept) => {
    const plan = { start: event.start, zone: null, repeat: event.repeat, lead: 0, ...change };
    expect(withEvent({ event, released: [] }, plan).event).toEqual({ ...plan, ...kept });
  });
});
