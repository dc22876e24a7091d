import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Progress } from '../../src/model/progress.js';
import { encryptNote } from '../../src/store/edits/encryption.js';
import { findRow } from '../../src/store/queries/lists.js';
import { idOf, noteAt } from '../support/documents.js';
import {
  eventually,
  holding,
  homeWith,
  openInterface,
  quit,
  runCommand,
  seeActive,
  seeOutline,
  seeWindow,
  startOn,
} from '../support/interface.js';
import { inSeconds, schedule } from './support.js';

const env = { TZ: 'UTC' };

test('a reminder rings in the editor, where it takes no key and no key dismisses it', async () => {
  const { program, document } = await startOn('Letter, Call', { env });
  program.press('F4');
  await program.see('10Save');
  schedule(document, 'Call', inSeconds(2));
  let typed = '';
  // Each of these would press a button of the window. They go on until after the ring.
  const type = () => {
    program.type('srgl \n');
    typed += 'srgl \n';
  };
  await program.until(() => (program.text().includes('F12 answers') ? true : void type()));
  type();
  program.press('Ctrl-S');
  await eventually(program, () => expect(noteAt(document, 'Letter').body).toBe(typed));
  expect(program.output()).toContain('\x07\x1b]9;notex: Call');
  program.type('end');
  await program.see('F12 answers', '⏰ 1 due');

  program.press('F12');
  await seeWindow(program, 'Reminder', 'Call');
  program.type('r');
  await program.gone('1 due');
  program.press('F10');
  await eventually(program, () => expect(noteAt(document, 'Letter').body).toBe(`${typed}end`));
  expect(noteAt(document, 'Call').released).toHaveLength(1);
});

test('a missed reminder is shown at start, makes way for typing, and stays snoozed over a restart', async () => {
  const { document, home } = await homeWith('Call, Rent');
  schedule(document, 'Call', '2020-01-01T09:00');
  const program = await openInterface(home, [document.path], { env });
  await seeWindow(program, 'Reminder', 'Call · Wed 2020-01-01 09:00');
  program.type('re');
  await seeActive(program, { cursor: 'Rent' });
  await program.see('F12 answers');
  expect(noteAt(document, 'Call').released).toEqual([]);

  program.press('F12', 'Enter');
  await program.see('Snoozed until', '(10 min)');
  await quit(program);
  await (await openInterface(home, [], { env })).see(/\((9|10) min\)/);
});

test('the window waits for a dialog to close and for the keys to rest', async () => {
  const { program, document } = await startOn('Call, Rent', { env });
  program.press('Ctrl-G');
  schedule(document, 'Call', '2020-01-01');
  await program.see('F12 answers');
  program.type('rent\n');
  await seeActive(program, { cursor: 'Rent' });
  await seeWindow(program, 'Reminder', 'Call');
});

test('adding in the schedule, releasing, and taking the release back', async () => {
  const { program, document } = await startOn('A', { env });
  program.press('Alt-4', 'F7');
  program.type('Rent\n30.02.2037\n');
  await seeWindow(program, 'New event in test', 'Rent', '30.02.2037', 'no such date');
  program.press('Ctrl-A');
  program.type('03/04/2037\tmonthly');
  await seeWindow(program, 'New event in test', 'Fri 2037-04-03, all day', 'then Sun 2037-05-03');
  program.press('Enter');
  await seeOutline(program, document, 'A, Schedule(Rent)');
  await seeActive(program, { form: 'Schedule', footer: '1/1', text: holding('Rent', '2037-04-03 · ↻ monthly') });
  program.press('Space');
  await seeActive(program, { text: holding('Sun 2037-05-03') });
  program.press('Alt-5');
  await seeActive(program, { form: 'Released', text: holding('Fri 2037-04-03') });
  program.press('Space', 'Alt-4');
  await seeActive(program, { form: 'Schedule', text: holding('Fri 2037-04-03') });
  program.press('F3');
  await seeActive(program, { form: 'Tree', cursorRow: holding('Rent', '2037-04-03') });
});

test('a start returns to the schedule, where F10 saves a new event', async () => {
  const { program, home } = await startOn('A', { env });
  program.press('Alt-4', 'F7');
  program.type('Rent\n2037-04-03');
  program.press('F10');
  await program.see('Scheduled for Fri 2037-04-03');
  await quit(program);
  await seeActive(await openInterface(home, [], { env }), { form: 'Schedule' });
});

test('the attributes editor shows its reading, and keeps a rule that it refuses', async () => {
  const { program, document } = await startOn('A', { env, columns: 120 });
  program.press('F4', 'F4', 'Up', 'Up', 'Up');
  program.type('21 april 2037 9am\tFREQ=OFTEN');
  await program.see('FREQ cannot be');
  program.press('F10');
  await program.see('not saved yet');
  program.press('Enter', 'Ctrl-A');
  program.type('по будням\t1h');
  await program.see('→ Tue 2037-04-21 09:00', '→ then Wed 2037-04-22 09:00', '→ 1 hour before');
  program.press('F10');
  const event = { start: '2037-04-21T09:00', zone: 'UTC', repeat: 'FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR', lead: 60 };
  await eventually(program, () => expect(noteAt(document, 'A').event).toMatchObject(event));
});

test('a locked note takes a reminder and a release, on a 12-hour clock', async () => {
  const { document, home } = await homeWith('Secret', { Secret: 'hidden' });
  const id = idOf(document, 'Secret');
  await encryptNote(document, id, 'password', new Progress());
  writeFileSync(join(home, 'config.json'), '{"clock": 12}');
  const program = await openInterface(home, [document.path], { env });
  program.press('Ctrl-R');
  program.type('2037-04-21 15:00\n');
  await program.see('Scheduled for Tue 2037-04-21 03:00 PM');
  program.press('Alt-4', 'Space');
  await program.see('Nothing is scheduled');
  expect(findRow(document, id)).toMatchObject({ due: null, encrypted: true });
});

test('the alarm counts down, rings, and is turned off', async () => {
  const { program } = await startOn('A', { env });
  runCommand(program, 'Alarm');
  program.type('in 12 min\n');
  await program.see(/⏰ \d\d:\d\d \(1[12] min\)/);
  runCommand(program, 'Alarm');
  program.type('in 2 seconds\n');
  await program.see('⏰ Alarm');
  program.press('F12');
  await seeWindow(program, 'Reminder', 'Turn off');
  program.type('t');
  await program.gone('⏰');
});

test('neither the first screen nor the schedule loads the libraries for rules and dates', async () => {
  const { document, home } = await homeWith('Rent');
  schedule(document, 'Rent', '2037-04-21T09:00', { repeat: 'FREQ=MONTHLY' });
  const [spy, log] = [join(home, 'spy.cjs'), join(home, 'opened')];
  writeFileSync(
    spy,
    `const fs = require('fs'), { openSync } = fs, log = openSync(${JSON.stringify(log)}, 'a');
     fs.openSync = (path, ...rest) => (fs.writeSync(log, path + '\\n'), openSync(path, ...rest));`,
  );
  const program = await openInterface(home, [document.path], { env: { ...env, NODE_OPTIONS: `--require ${spy}` } });
  program.press('Alt-4');
  await program.see('⏰ 2037-04-21', '↻ monthly');
  expect(readFileSync(log, 'utf8')).not.toMatch(/rrule|chrono/);
  program.press('Space');
  await program.see('Next: Thu 2037-05-21');
  expect(readFileSync(log, 'utf8')).toMatch(/rrule/);
});
