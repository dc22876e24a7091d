import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { writeCalendar } from '../../src/formats/ical/write.js';
import { readSources } from '../../src/formats/read.js';
import { localZone } from '../../src/model/time/event-time.js';
import { openOccurrences } from '../../src/model/time/event.js';
import { editNote } from '../../src/store/edits/notes.js';
import { blobContent, documentWith, folderWith, idOf, importPaths, noteAt, outlineOf } from '../support/documents.js';
import { makeHome, notexJson } from '../support/program.js';

const block =
  (name) =>
  (...lines) =>
    [`BEGIN:${name}`, ...lines, `END:${name}`].join('\r\n');
const [calendar, event, todo, journal, alarm] = ['VCALENDAR', 'VEVENT', 'VTODO', 'VJOURNAL', 'VALARM'].map(block);
const fileOf = (content, name = 'a.ics') => join(folderWith({ [name]: content }), name);

function zone(name, [winter, summer], [spring, autumn]) {
  const shift = (kind, from, to, time, rule) =>
    block(kind)(`DTSTART:16010101T${time}`, `TZOFFSETFROM:${from}`, `TZOFFSETTO:${to}`, `RRULE:FREQ=YEARLY;${rule}`);
  const shifts = [
    shift('DAYLIGHT', winter, summer, '020000', spring),
    shift('STANDARD', summer, winter, '030000', autumn),
  ];
  return block('VTIMEZONE')(`TZID:${name}`, ...shifts);
}

async function read(...components) {
  const items = [];
  for await (const item of readSources([fileOf(calendar(...components))], { dateOrder: 'dmy' })) items.push(item);
  const notes = items.flatMap(({ note }) => note ?? []);
  const total = items.reduce((sum, { count = 0 }) => sum + count, 0);
  expect(total).toBe(notes.length + items.filter(({ kind }) => kind === 'skipped').length);
  return {
    notes,
    note: notes[0],
    messages: items.flatMap(({ message }) => message?.replace(/^.*a\.ics,? /, '') ?? []),
  };
}

function timesOf({ fields }, count = 20) {
  const times = [];
  for (const time of openOccurrences({ event: fields.event, released: [] })) if (times.push(time) === count) break;
  return times;
}

const BERLIN = 'TZID=Europe/Berlin';
const weekly = (...lines) =>
  event(
    'UID:w',
    'SUMMARY:Choir',
    `DTSTART;${BERLIN}:20271019T190000`,
    'DURATION:PT90M',
    'RRULE:FREQ=WEEKLY;COUNT=4',
    ...lines,
  );
const changed = (was, ...lines) => event('UID:w', `RECURRENCE-ID;${BERLIN}:${was}T190000`, ...lines);

test('an event is a note with its text, facts, tags, lead time and files', async () => {
  const document = await documentWith();
  const text = event(
    ...[
      'UID:1',
      'SUMMARY:Dentist\\, again',
      'DESCRIPTION:Bring *it*\\nand C:\\\\new',
      'LOCATION:Main St 1\\; back door',
    ],
    ...[
      `DTSTART;${BERLIN}:20270421T093000`,
      'DTEND:20270421T083000Z',
      'URL:https://example.org/a',
      'CREATED:20270101T100000Z',
    ],
    ...['ATTENDEE;CN="Lee, Ann":mailto:ann@example.org', 'CATEGORIES:health,to do', 'CATEGORIES:Health'],
    ...['ATTACH;FMTTYPE=text/plain;ENCODING=BASE64;VALUE=BINARY;X-FILENAME=form:aGk=', 'ATTACH:file:///x/scan.pdf'],
    alarm('ACTION:DISPLAY', 'DESCRIPTION:Ring', 'TRIGGER:-PT1H30M'),
  );
  expect(await importPaths(document, [fileOf(calendar(text))])).toMatchObject({ imported: 1, warnings: [] });
  const note = noteAt(document, 'Dentist, again');
  expect(note).toMatchObject({ date: '2027-04-21', created: Date.UTC(2027, 0, 1, 10), tags: ['health', 'to do'] });
  expect(note.event).toEqual({
    start: '2027-04-21T09:30',
    zone: 'Europe/Berlin',
    repeat: null,
    lead: 90,
    except: [],
    also: [],
  });
  expect(note.body.split('\n')).toEqual([
    ...['Bring \\*it\\*', 'and C:\\\\new', '', 'Ends: 2027-04-21 08:30 UTC', 'Location: Main St 1; back door'],
    ...['Address: https://example.org/a', 'Attendee: Lee, Ann (ann@example.org)'],
    ...['Attachment: [form.txt](attachment:form.txt)', 'Attachment: file:///x/scan.pdf'],
  ]);
  expect(note.attachments.map(({ blob }) => blobContent(document, blob).toString())).toEqual(['hi']);
});

test.each([
  [
    [`DTSTART;${BERLIN}:20271026T000000`, 'RRULE:FREQ=WEEKLY;UNTIL=20271101T230000Z'],
    ['2027-10-25T22:00Z', '2027-11-01T23:00Z'],
  ],
  [
    [`DTSTART;${BERLIN}:20271026T230000`, 'RRULE:FREQ=DAILY;UNTIL=20271027'],
    ['2027-10-26T21:00Z', '2027-10-27T21:00Z'],
  ],
  [
    ['DTSTART:20270101', 'rrule:freq=daily;byhour=9;x-a=1;until=20270102T000000Z;'],
    ['2027-01-01', '2027-01-02'],
  ],
  [
    ['DTSTART:20270101', 'RRULE:FREQ=DAILY;COUNT=2;UNTIL=20270105'],
    ['2027-01-01', '2027-01-02'],
  ],
  [
    ['DTSTART:20270101', 'RRULE:FREQ=DAILY;COUNT=9;UNTIL=20270102'],
    ['2027-01-01', '2027-01-02'],
  ],
  [
    ['DTSTART:20270101T090000Z', 'RRULE:FREQ=HOURLY;INTERVAL=12;COUNT=3', 'EXDATE;VALUE=DATE:20270101'],
    ['2027-01-02T09:00Z'],
  ],
  [
    [`DTSTART;${BERLIN}:20270101T090000`, 'RDATE:20270301T120000Z,20270401', 'EXDATE:20270101T080000Z'],
    ['2027-03-01T12:00Z', '2027-04-01T07:00Z'],
  ],
  [
    ['DTSTART:20270101T090000Z', 'RDATE;VALUE=PERIOD:20270102T100000Z/PT1H'],
    ['2027-01-01T09:00Z', '2027-01-02T10:00Z'],
  ],
  [['DTSTART;TZID=Pacific Standard Time:20270421T081500'], ['2027-04-21T15:15Z']],
  [['DTSTART;TZID=/mozilla.org/20050126_1/America/Argentina/Buenos_Aires:20270421T081500'], ['2027-04-21T11:15Z']],
  [['DTSTART;TZID="tzone://Microsoft/Utc":20270421T081500'], ['2027-04-21T08:15Z']],
  [['DTSTART;TZID="(GMT+05:30) Somewhere":20270421T081500'], ['2027-04-21T02:45Z']],
])('%j', async (lines, times) => {
  expect(timesOf((await read(event(...lines))).note)).toEqual(times);
});

test("a floating time is on the calendar's clock, or else on this machine's", async () => {
  const floating = event('DTSTART:20270421T081500');
  expect((await read(floating)).note.fields.event).toMatchObject({ start: '2027-04-21T08:15', zone: localZone() });
  expect(timesOf((await read('X-WR-TIMEZONE:Asia/Tokyo', floating)).note)).toEqual(['2027-04-20T23:15Z']);
});

test('a zone that only its definition tells becomes a known one that keeps the same time', async () => {
  const definition = zone('Amsterdam\\, Rome', ['+0100', '+0200'], ['BYMONTH=3;BYDAY=-1SU', 'BYMONTH=10;BYDAY=-1SU']);
  const { note, messages } = await read(
    event('DTSTART;TZID="Amsterdam, Rome":20271026T090000', 'RRULE:FREQ=WEEKLY'),
    definition,
  );
  expect(note.fields.event).toMatchObject({ zone: 'Europe/Amsterdam', repeat: 'FREQ=WEEKLY' });
  expect([timesOf(note, 2), messages]).toEqual([['2027-10-26T07:00Z', '2027-11-02T08:00Z'], []]);
});

test('in a zone like no other, each occurrence is still at its instant', async () => {
  const { note, messages } = await read(
    zone('BST', ['+0110', '+0210'], ['BYMONTH=5;BYMONTHDAY=1', 'BYMONTH=8;BYMONTHDAY=1']),
    event('DTSTART;TZID=BST:20270415T090000', 'RRULE:FREQ=MONTHLY', 'EXDATE:20270615T065000Z'),
  );
  expect(timesOf(note, 4)).toEqual([
    '2027-04-15T07:50Z',
    '2027-05-15T06:50Z',
    '2027-07-15T06:50Z',
    '2027-08-15T07:50Z',
  ]);
  expect(messages).toEqual([expect.stringMatching('list of times'), expect.stringMatching('after 2077-')]);
});

test('occurrences are moved, cancelled and changed, wherever they stand in the file', async () => {
  const { notes, messages } = await read(
    changed('20271019', 'SUMMARY:Choir', `DTSTART;${BERLIN}:20271026T190000`),
    weekly(),
    changed('20271026', 'DTSTART:20271027T100000Z', 'DTEND:20271027T113000Z'),
    changed('20271102', 'STATUS:CANCELLED'),
    changed('20271109', 'SUMMARY:Concert', `DTSTART;${BERLIN}:20271109T200000`),
  );
  expect(notes.map((note) => [note.title, timesOf(note), note.parents])).toEqual([
    ['Choir', ['2027-10-26T17:00Z', '2027-10-27T10:00Z'], []],
    ['Concert', ['2027-11-09T19:00Z'], [notes[0].source]],
  ]);
  expect([notes[0].body, messages]).toEqual(['Lasts: 90 minutes', []]);
});

test('a change of this and all future occurrences', async () => {
  const range = event(
    'UID:w',
    'RECURRENCE-ID;RANGE=THISANDFUTURE:20271026T170000Z',
    `DTSTART;${BERLIN}:20271027T200000`,
  );
  const { notes } = await read(weekly(), range, changed('20271102', 'STATUS:CANCELLED'));
  expect(notes.map((note) => timesOf(note))).toEqual([
    ['2027-10-19T17:00Z'],
    ['2027-10-27T18:00Z', '2027-11-10T19:00Z'],
  ]);
});

test.each([
  [['TRIGGER;RELATED=END:-PT2H'], 30, []],
  [['TRIGGER;VALUE=DATE-TIME:20271018T170000Z'], 1440, []],
  [['TRIGGER:-PT5M', 'TRIGGER:-P1W'], 10_080, [expect.stringMatching('only the earliest')]],
  [['TRIGGER:PT5M'], 0, [expect.stringMatching('after the start')]],
  [['ACTION:NONE\r\nTRIGGER;VALUE=DATE-TIME:19760401T005545Z'], 0, []],
])('alarms %j', async (triggers, lead, expected) => {
  const { note, messages } = await read(weekly(...triggers.map((trigger) => alarm(trigger))));
  expect([note.fields.event.lead, messages]).toEqual([lead, expected]);
});

test('to-dos have a task, go under their parents, and are events only to repeat or ring', async () => {
  const document = await documentWith();
  const text = calendar(
    todo('UID:b', 'SUMMARY:Pack', 'RELATED-TO:a', 'COMPLETED:20270101T100000Z', 'RRULE:FREQ=DAILY', 'DUE:20270101'),
    todo(
      'UID:a',
      'SUMMARY:Move',
      'DTSTART:20270101',
      'DURATION:P1W',
      'PERCENT-COMPLETE:40',
      'PRIORITY:1',
      'RESOURCES:van,Ann',
    ),
    todo('UID:c', 'SUMMARY:Call', 'RELATED-TO:c', `DUE;${BERLIN}:20270102T003000`, alarm('TRIGGER;RELATED=END:-PT10M')),
    journal('SUMMARY:Diary', 'DTSTART;VALUE=DATE:20260305', 'DESCRIPTION:Rain.', 'DESCRIPTION:Then <b>sun</b>.'),
  );
  expect(await importPaths(document, [fileOf(text)])).toMatchObject({ imported: 4, warnings: [] });
  expect(outlineOf(document)).toBe('Move(Pack), Call, Diary');
  const move = {
    state: 'started',
    completion: 40,
    start: '2027-01-01',
    end: '2027-01-08',
    priority: 9,
    resources: ['van', 'Ann'],
  };
  expect(noteAt(document, 'Move')).toMatchObject({ event: null, tasks: [{ name: 'Move', ...move }] });
  expect(noteAt(document, 'Pack')).toMatchObject({ event: null, tasks: [{ state: 'done', completion: 100 }] });
  expect(noteAt(document, 'Call')).toMatchObject({
    event: { start: '2027-01-02T00:30', lead: 10 },
    tasks: [{ end: '2027-01-02' }],
  });
  expect(noteAt(document, 'Diary')).toMatchObject({ date: '2026-03-05', body: 'Rain.\n\nThen **sun**.', event: null });
});

test('importing again updates by UID from any file, and keeps what was released', async () => {
  const document = await documentWith();
  const plain = event('SUMMARY:No UID', 'DTSTART:20270101');
  const path = fileOf(calendar(weekly(), plain, plain.replace('END:', 'LOCATION:Here\r\nEND:')));
  expect(await importPaths(document, [path])).toMatchObject({ imported: 3 });
  expect(await importPaths(document, [path])).toMatchObject({ imported: 0, updated: 0, unchanged: 3 });
  editNote(document, idOf(document, 'Choir'), { released: ['2027-10-19T17:00Z'] });
  const newer = fileOf(calendar(weekly('SEQUENCE:2', 'EXDATE:20271026T170000Z'), weekly('SEQUENCE:1')));
  expect(await importPaths(document, [newer])).toMatchObject({ imported: 0, updated: 1, skipped: 1 });
  expect([...openOccurrences(noteAt(document, 'Choir'))]).toEqual(['2027-11-02T18:00Z', '2027-11-09T18:00Z']);
  expect(await importPaths(document, [fileOf(calendar('METHOD:REPLY', event('UID:w')))])).toMatchObject({ updated: 0 });
  await importPaths(document, [fileOf(calendar('METHOD:CANCEL', weekly()))]);
  expect(noteAt(document, 'Choir')).toMatchObject({ event: null, body: expect.stringMatching('Status: cancelled') });
});

test('one bad component does not stop the rest, and each loss is named', async () => {
  const { notes, messages } = await read(
    'BEGIN:VEVENT\r\nSUMMARY:Cut',
    block('VFREEBUSY')('UID:busy'),
    event('SUMMARY:Date', 'DTSTART:20270230T100000', 'stray words', 'COLOR:red'),
    event('SUMMARY:Rule', 'DTSTART:20270101', 'RRULE:FREQ=OFTEN'),
    event('SUMMARY:Never', 'DTSTART:20270101', 'RRULE:FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30'),
    event('SUMMARY:Misfit', 'DTSTART:20270101', 'RRULE:FREQ=WEEKLY;BYDAY=MO;COUNT=2'),
    event('SUMMARY:Zone', 'DTSTART;TZID=Mars:20270101T100000'),
  );
  expect(notes.map(({ title }) => title)).toEqual(['Date', 'Rule', 'Never', 'Misfit', 'Zone']);
  expect([notes[1].body, timesOf(notes[3])]).toEqual(['Repeats: FREQ=OFTEN', ['2027-01-01', '2027-01-04']]);
  const expected = [
    ...[
      /"Cut" was skipped.*END:VEVENT/,
      /"busy" was skipped.*VFREEBUSY/,
      /"Date": DTSTART "20270230T100000"/,
      /no start/,
    ],
    ...[
      /stray words/,
      /COLOR/,
      /"Rule".*FREQ cannot be "OFTEN"/,
      /"Never".*does not repeat/,
      /"Misfit".*does not fit/,
      /"Mars"/,
    ],
  ];
  expect(messages).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});

test('an event that notex exported comes back as it was', async () => {
  const timing = { start: '2027-10-19T19:00', zone: 'Europe/Berlin', repeat: 'FREQ=WEEKLY;UNTIL=20271207T180000Z' };
  const fields = {
    tags: ['music'],
    event: { ...timing, lead: 15, except: ['2027-10-26T19:00'], also: ['2027-10-27T08:00'] },
  };
  const body = '# Songs\n\n- **One**, <u>two</u>';
  const document = await documentWith();
  const text = writeCalendar([], [{ note: 'n', title: 'Choir', text: body, modified: 0, ...fields }]);
  expect(await importPaths(document, [fileOf(text)])).toMatchObject({ imported: 1, warnings: [] });
  expect(noteAt(document, 'Choir')).toMatchObject({ body, ...fields });
});

test('a file that is no calendar is skipped, and an empty calendar is reported', async () => {
  const summary = await importPaths(await documentWith(), [fileOf('<html>'), fileOf(calendar())]);
  expect(summary.warnings).toEqual([
    expect.stringMatching('not an iCalendar file'),
    expect.stringMatching('no events'),
  ]);
});

const TITLE = 'Встреча с другом в парке';
const CLEAN = calendar(event('UID:1', `SUMMARY:${TITLE}`, 'DTSTART:20270101'));
const splitAt = (bytes, at) => Buffer.concat([bytes.subarray(0, at), Buffer.from('\r\n\t'), bytes.subarray(at)]);

test.each([
  ['A.ICS', `\ufeff${CLEAN}`],
  ['lf.ical', CLEAN.replace('другом', 'дру\r\n гом').replaceAll('\r', '')],
  ['cr.ics', CLEAN.replaceAll('\n', '')],
  ['lower.ics', CLEAN.replace(/[A-Z]/g, (letter) => letter.toLowerCase())],
  ['split.ics', splitAt(Buffer.from(CLEAN), CLEAN.indexOf(TITLE) + 1)],
  ['utf16.ics', Buffer.from(`\ufeff${CLEAN.replace('другом', 'дру\r\n гом')}`, 'utf16le')],
  [
    'cp1251.ics',
    Buffer.from(
      CLEAN.replace(/[А-я]/g, (letter) => String.fromCharCode(letter.charCodeAt(0) - 0x350)),
      'latin1',
    ),
  ],
])('%s reads as a clean file does', async (name, content) => {
  const document = await documentWith();
  await importPaths(document, [fileOf(content, name)]);
  expect(noteAt(document, TITLE).event.start).toBe('2027-01-01');
});

test('a damaged calendar never fails with an error of the program', async () => {
  const text = [
    weekly(alarm('TRIGGER:-P1D')),
    changed('20271026', 'DTSTART:20271027'),
    todo('DUE:20270101', 'PRIORITY:2'),
  ].join('\r\n');
  const damage = fc.tuple(
    fc.nat(text.length),
    fc.nat(3),
    fc.constantFrom('', '\n', ';', ':', '"', '=', ',', '-', '999999999'),
  );
  const survives = fc.asyncProperty(fc.array(damage, { maxLength: 6 }), async (damages) => {
    const { messages } = await read(
      damages.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), text),
    );
    expect(messages.filter((message) => /was skipped\. (?!It is|The file|\S+ is no event)/.test(message))).toEqual([]);
  });
  await fc.assert(survives, { seed: 5545, numRuns: 200 });
});

test('the agenda of the program lists what was imported', () => {
  const home = makeHome();
  const json = (...args) => notexJson(home, args, { env: { TZ: 'America/Chicago' } });
  writeFileSync(join(home, 'a.ics'), calendar(weekly('EXDATE:20271019T170000Z')));
  expect(json('import', 'a.ics')).toMatchObject({ imported: 1 });
  expect(json('agenda', '--from', '2027-10-01', '--to', '2027-12-01').map(({ when }) => when)).toEqual([
    '2027-10-26T12:00:00-05:00',
    '2027-11-02T13:00:00-05:00',
    '2027-11-09T12:00:00-06:00',
  ]);
});

test('a calendar that notex exported adds nothing to the same document, and all to another', () => {
  const [home, other] = [makeHome(), makeHome()];
  const file = join(home, 'a.ics');
  notexJson(home, ['add', 'Choir', '--parent', '/']);
  notexJson(home, ['remind', '/Choir', '2031-01-05 19:00']);
  notexJson(home, ['task', 'add', '/Choir', 'Learn the part']);
  notexJson(home, ['export', '--format', 'ical', '--out', file]);
  expect(notexJson(home, ['import', file])).toMatchObject({ imported: 0, updated: 0, unchanged: 2, warnings: [] });
  expect(notexJson(other, ['import', file])).toMatchObject({ imported: 2 });

  writeFileSync(file, readFileSync(file, 'utf8').replace(/LAST-MODIFIED:\d{4}/, 'LAST-MODIFIED:2999'));
  const warnings = [expect.stringContaining('"Choir" came from this document')];
  expect(notexJson(home, ['import', file])).toMatchObject({ imported: 0, skipped: 2, unchanged: 1, warnings });
});
