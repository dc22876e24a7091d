import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../src/model/note/note.js';
import { readTree } from '../../src/store/queries/lists.js';
import { documentWith, importPaths, noteAt } from '../support/documents.js';
import { notexJson, makeHome } from '../support/program.js';

const FOLDER = join(process.env.NOTEX_SAMPLES, 'public/ics');
const lasting = (end) => ({ body: expect.stringContaining(`Ends: ${end}`) });
const TAX = { tags: ['FAMILY', 'FINANCE'], tasks: [{ state: 'todo', priority: 9 }], event: { repeat: 'FREQ=YEARLY' } };

/** For each file: how many notes it has, and what some of them hold, by their place. */
const CONTENT = {
  'calcurse-ical-002.ical': [5, { 0: lasting('2000-01-02 00:00'), 1: lasting('2000-01-02 01:01:01') }],
  'calcurse-ical-003.ical': [
    9,
    { 2: { event: { except: ['2000-02-15T00:00', '2000-02-23T00:00'] } }, 6: lasting('2020-05-03') },
  ],
  'calcurse-ical-008.ical': [2, { 0: lasting('1980-01-02 09:18'), 1: { tasks: [{ priority: 9, end: null }] } }],
  'calcurse-rfc5545.ical': [33, { 10: { body: 'Lasts: 1 hour', event: { zone: 'America/New_York' } } }],
  'icalendar-america_new_york.ics': [1, { 0: { event: { start: '2014-08-29T08:00', zone: 'America/New_York' } } }],
  'icalendar-calendar_with_unicode.ics': [0, {}],
  'icalendar-issue_1050_calendar_with_events_and_todos.ics': [
    4,
    { 2: { tasks: [{ state: 'todo' }] }, 3: { title: 'Test Journal 1', event: null } },
  ],
  'icalendar-issue_237_fail_to_parse_timezone_with_non_ascii_tzid.ics': [
    1,
    { 0: lasting('2017-05-11 14:00 (UTC-03:00) Brasília') },
  ],
  'icalendar-issue_836_do_not_quote_tzid.ics': [1, { 0: { event: { zone: 'America/New_York' } } }],
  'icaljs-rdate_exdate.ics': [1, { 0: { title: 'Untitled', event: { except: ['2024-06-11T03:00'] } } }],
  'recurring-alarm_of_repeated_event.ics': [1, { 0: { event: { lead: 1440, zone: 'Europe/London' } } }],
  'recurring-issue_28_rrule_with_UTC_endinginZ.ics': [
    2,
    { 0: { body: '', event: { also: ['2020-04-17', '2020-05-29', '2020-09-04'] } } },
  ],
  'recurring-issue_48_daylight_aware_repeats.ics': [
    1,
    { 0: { body: expect.stringMatching(/^\[\S+\]\(https:\/\/videoconf\S+\)\n\nLasts: 90 minutes$/) } },
  ],
  'recurring-issue_97_simple_todo.ics': [1, { 0: TAX }],
  'recurring-issue_97_todo_nodtstart.ics': [1, { 0: TAX }],
};

test.each(readdirSync(FOLDER))('%s: its notes, and importing again changes nothing', async (name) => {
  const [count, content] = CONTENT[name];
  const document = await documentWith();
  const warnings = count === 0 ? [expect.stringMatching('no events')] : [];
  expect(await importPaths(document, [join(FOLDER, name)])).toMatchObject({ imported: count, skipped: 0, warnings });
  expect({ ...Array.from(readTree(document, ROOT), ({ row }) => noteAt(document, row.id)) }).toMatchObject(content);
  expect(await importPaths(document, [join(FOLDER, name)])).toMatchObject({ imported: 0, unchanged: count });
});

/** The times that the program lists on a machine in UTC, for the titles that match. */
function agendaOf(start, from, to) {
  const home = makeHome();
  const json = (...args) => notexJson(home, args, { env: { TZ: 'UTC' } });
  json(
    'import',
    join(
      FOLDER,
      readdirSync(FOLDER).find((name) => name.includes(start)),
    ),
  );
  const entries = json('agenda', '--from', from, '--to', to);
  return (title = '') => entries.filter((entry) => entry.title.match(title)).map(({ when }) => when.slice(0, 16));
}

test.each([
  ['008', '1980-01-01', '1980-12-31', ['1980-01-01T00:01']],
  ['america_new_york', '2014-01-01', '2014-12-31', ['2014-08-29T12:00']],
  ['issue_1050', '2025-01-01', '2025-12-31', ['2025-01-15T15:00', '2025-01-16T15:00']],
  ['issue_237', '2017-01-01', '2017-12-31', ['2017-05-11T16:30']],
  ['issue_836', '2024-01-01', '2024-12-31', ['2024-10-28T21:00']],
  ['rdate_exdate', '2024-01-01', '2024-12-31', ['2024-06-09T03:00', '2024-06-10T03:00', '2024-06-12T03:00']],
  ['alarm_of', '2024-10-20', '2024-12-31', ['2024-10-22T09:00', '2024-10-29T10:00', '2024-11-05T10:00']],
  ['issue_28', '2020-08-28', '2020-12-31', ['2020-09-04', '2020-09-10', '2020-09-17', '2020-09-24']],
  ['issue_48', '2020-10-19', '2020-10-26', ['2020-10-19T10:30', '2020-10-26T11:30']],
  ['simple_todo', '1992-01-01', '1993-12-31', ['1992-04-15T13:30', '1992-05-16', '1993-04-15T13:30']],
  ['nodtstart', '1993-01-01', '1993-12-31', ['1993-05-16T04:59']],
])('the agenda of %s', (name, from, to, times) => {
  expect(agendaOf(name, from, to)()).toEqual(times);
});

test('the agenda of calcurse: ends, exceptions and short months', () => {
  const times = agendaOf('003', '2020-01-01', '2030-01-01');
  expect([times('13:00').at(-1), times('11:00').at(-1)]).toEqual(['2020-05-29T12:00', '2020-05-28T12:00']);
  expect(
    times('monthly')
      .map((time) => time.slice(2, 7))
      .join(' '),
  ).toBe('20-05 20-08 20-10 20-12 21-03 21-05 21-07 21-08');
  expect(times('First weekend').slice(-2)).toEqual(['2022-05-07', '2022-05-07T00:00']);
});

test("the agenda of the standard's examples", () => {
  const times = agendaOf('rfc5545', '1996-01-01', '2007-12-31');
  const days = (title) =>
    times(title)
      .map((time) => time.slice(5, 10))
      .join(' ');
  expect(days('because of WKST')).toBe('08-05 08-10 08-19 08-24');
  expect(days('changing only WKST')).toBe('08-05 08-17 08-19 08-31');
  expect(days('February 30')).toBe('01-15 01-30 02-15 03-15 03-30');
  expect(days('second-to-last')).toBe('09-22 10-20 11-17 12-22 01-19 02-16');
  expect(times('Election')).toEqual(['1996-11-05T14:00', '2000-11-07T14:00', '2004-11-02T14:00']);
  expect(times('Weekly for 10').slice(7, 9)).toEqual(['1997-10-21T13:00', '1997-10-28T14:00']);
  expect(times('Daily until').at(-1)).toBe('1997-12-23T14:00');
  expect(times('Every day in January')).toHaveLength(2 * 93);
});
