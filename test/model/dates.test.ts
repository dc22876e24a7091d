import fc from 'fast-check';
import { isoInstant, localDate, localTime, readDate } from '../../src/model/time/dates.js';

const local = (hours = 0, minutes = 0, seconds = 0) => new Date(2026, 2, 4, hours, minutes, seconds).getTime();
const utc = (hours, minutes = 0, seconds = 0, thousandths = 0) =>
  Date.UTC(2026, 2, 4, hours, minutes, seconds, thousandths);

test('writes the local day and time', () => {
  expect(localDate(local(23, 59))).toBe('2026-03-04');
  expect(localTime(local(7, 5))).toBe('07:05');
  expect(isoInstant(local(7, 5, 9))).toMatch(/^2026-03-04T07:05:09[+-]\d\d:\d\d$/);
});

test('reads back every instant that it writes', () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 4e9 }), (seconds) => {
      expect(readDate(isoInstant(seconds * 1000), 'dmy')?.time).toBe(seconds * 1000);
    }),
    { seed: 1 },
  );
});

test.each([
  ['2026-03-04', local()],
  [' 2026/3/4 ', local()],
  ['2026.03.04', local()],
  ['20260304', local()],
  ['04.03.2026', local()],
  ['4.3.26', local()],
  ['4 March 2026', local()],
  ['Wednesday, March 4th, 2026', local()],
  ['04-Mar-26', local()],
  ['2026-Mar-04', local()],
  ['4 марта 2026 г.', local()],
  ['ср, 4 мар. 2026 г. в 9:30', local(9, 30)],
  ['2026-03-04 09:30', local(9, 30)],
  ['2026-03-04T09:30:15', local(9, 30, 15)],
  ['202603040930', local(9, 30)],
  ['20260304093015', local(9, 30, 15)],
  ['Mar 4, 2026 at 9:30\u202fPM', local(21, 30)],
  ['2026-03-04 12:05 a.m.', local(0, 5)],
  ['2026-03-04 3pm', local(15)],
  ['2026-03-04T09:30:15.123456Z', utc(9, 30, 15, 123)],
  ['20260304T093015Z', utc(9, 30, 15)],
  ['2026-03-04 09:30:00 +05:30', utc(4)],
  ['2026-03-04T09:30-03', utc(12, 30)],
  ['Wed, 04 Mar 2026 09:30:00 -0500', utc(14, 30)],
  ['4 Mar 2026 09:30 EST', utc(14, 30)],
  ['Wed Mar  4 09:30:00 UTC 2026', utc(9, 30)],
  ['Wed Mar 4 09:30:00 2026', local(9, 30)],
  ['Wed Mar 04 2026 09:30:00 GMT+0300 (Moscow Standard Time)', utc(6, 30)],
  [String(local(12) / 1000), local(12)],
  [String(local(12)), local(12)],
])('reads %s', (text, time) => {
  expect(readDate(text, 'mdy')).toEqual({ date: '2026-03-04', time, ambiguous: false });
});

test.each([
  ['03/04/2026', 'dmy', '2026-04-03', true],
  ['03/04/2026', 'mdy', '2026-03-04', true],
  ['26/03/04', 'ymd', '2026-03-04', true],
  ['13/04/2026', 'mdy', '2026-04-13', false],
  ['4/13/99', 'dmy', '1999-04-13', false],
  ['04/04/2026', 'dmy', '2026-04-04', false],
] as const)('reads %s in %s order as %s', (text, order, date, ambiguous) => {
  expect(readDate(text, order)).toMatchObject({ date, ambiguous });
});

test.each([
  '',
  'soon',
  '2026',
  'March 2026',
  '2026-02-30',
  '29.02.2025',
  '13/13/2026',
  '20261304',
  '0000-00-00',
  '2026-03-04 25:00',
  '2026-03-04 13:00 PM',
  '2026-03-04 09:30 XYZ',
  '4 Marble 2026',
])('refuses %j', (text) => {
  expect(readDate(text, 'dmy')).toBeNull();
});
