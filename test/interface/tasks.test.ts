import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { addDays, addMonths, today } from '../../src/model/tasks/days.js';
import { readPlan, readTasksOf } from '../../src/store/edits/tasks.js';
import { theme } from '../../src/widgets/theme.js';
import { idOf, noteAt } from '../support/documents.js';
import {
  copiedTexts,
  eventually,
  goTo,
  holding,
  homeWith,
  keyBar,
  openInterface,
  runCommand,
  seeActive,
  seePanels,
  seeWindow,
} from '../support/interface.js';
import { giveTasks, outlineOfTasks } from '../support/tasks.js';

/** The interface on the notes Plan and Other, with the cursor on Plan. */
async function started(outline, fields, { bodies, other, ...options } = {}) {
  const { document, home } = await homeWith('Plan, Other', bodies);
  writeFileSync(join(home, 'config.json'), '{"dateOrder": "dmy"}');
  if (outline) giveTasks(document, 'Plan', outline, fields);
  if (other) giveTasks(document, 'Other', ...other);
  const program = await openInterface(home, [document.path], options);
  const seeTasks = (wanted, title = 'Plan') =>
    eventually(program, () => expect(outlineOfTasks(readTasksOf(document, idOf(document, title)))).toBe(wanted));
  const seeTask = (index, wanted) =>
    eventually(program, () => expect(readPlan(document, idOf(document, 'Plan'))[index]?.task).toMatchObject(wanted));
  return { program, document, home, seeTasks, seeTask };
}

const colourOf = (program, text) => program.cell(program.find(text).x, program.find(text).y).fg;

describe('the grid', () => {
  test('takes the whole width, and tasks are typed, arranged and taken back in it', async () => {
    const { program, seeTasks } = await started();
    program.press('Alt-T');
    program.type('hall\nbook\npay\n');
    program.press('Up', 'F6', 'Up', 'F6', 'Ctrl-D');
    await seeTasks('hall, -book, --pay');
    program.press('Down', 'F5', 'Ctrl-U', 'F7');
    program.type('sign\n');
    await seePanels(program, { width: 80, form: 'Tasks', text: holding('1.1 pay', '1.2 sign', '1.3 book') });
    expect(keyBar(program)).toMatchObject({ F6: 'Indent', F7: 'Add', F10: 'Close' });
    program.press('F7', 'Esc');
    await program.gone('1.4');
    program.press('Space', 'Space', 'Ctrl-Home', 'F8');
    await seeTasks('');
    program.press('Alt-Z', 'F10');
    await seePanels(program, { cursorRow: holding('☑ 33%') }, { text: holding('☑ 4 tasks, 33% done') });
  });

  test('shows how a date is read, and keeps one that it refuses', async () => {
    const { program, seeTask } = await started('a');
    program.press('Alt-T', 'Right');
    program.type('03/04/2027');
    await program.see('Start: Saturday, 3 April 2027');
    program.type('\t31.4.2027\n');
    await program.see('There is no such date as "31.4.2027"');
    program.press('Home', 'Delete', 'Enter', 'Alt-X');
    await program.see('The end, 2027-04-01, would be before the start, 2027-04-03.', '1.4.2027');
    program.press('Home');
    program.type('1\t+++-');
    await seeTask(0, { start: '2027-04-03', end: '2027-04-13' });
    program.press('Alt->');
    await seeActive(program, { footer: holding('2027-04-04 – 2027-04-14') });
  });

  test('fills in dates, keeps the lines of notes, and leaves a parent to its subtasks', async () => {
    const { program, seeTask } = await started('p, -a');
    program.press('Alt-T', 'Space');
    await program.see('A parent is computed from its subtasks');
    program.press('Down', 'Right', 'Space', 'Right', 'Space', 'End', 'X', 'Alt-Enter', 'Y', 'Enter');
    await seeTask(1, { start: today(), end: addMonths(today(), 1), notes: 'x\ny' });
  });

  test('has colours for done and overdue, and bars where there is room', async () => {
    const fields = {
      finished: { start: '2020-01-01', end: '2020-01-10', state: 'done' },
      late: { start: '2020-01-11', end: '2020-01-20' },
    };
    const { program } = await started('finished, late', fields);
    program.press('Alt-T', 'Ctrl-End', 'F3');
    await program.see('████', '▒▒▒▒');
    expect([colourOf(program, 'finished'), colourOf(program, 'late')]).toEqual([theme.good.fg, theme.error.fg]);
    program.press('F3');
    await program.gone('████');
    program.resize(120, 24);
    await program.see('████', 'Resources');
  });

  test('copies a group to another note, adopts checkboxes, and clears', async () => {
    const { program, seeTasks } = await started('=1+1, -b, c', {}, { bodies: { Other: '- [ ] d\n  - [x] e' } });
    program.press('Alt-T', 'Ctrl-C');
    goTo(program, 'Other');
    program.press('Alt-T', 'Ctrl-V', 'Alt-B');
    await seeTasks('=1+1, -b, d, -e', 'Other');
    expect(copiedTexts(program)).toEqual([holding("\t'=1+1\t")]);
    runCommand(program, 'Clear the grid');
    program.press('Enter');
    await seeTasks('', 'Other');
  });

  test('opens over an editor, which then goes on', async () => {
    const { program, document, seeTasks } = await started();
    program.press('F4');
    program.type('before');
    program.press('Alt-T');
    program.type('a\nb\n');
    program.press('Ctrl-Z', 'Esc');
    await program.gone('(new task)');
    program.type(' after');
    program.press('F10');
    await eventually(program, () => expect(noteAt(document, 'Plan').body).toBe('before after'));
    await seeTasks('a');
  });

  test('follows a change from elsewhere, and keeps what is being typed', async () => {
    const { program, document, seeTasks } = await started('a');
    program.press('Alt-T');
    program.type('mine');
    await program.see('mine');
    giveTasks(document, 'Plan', 'theirs, a');
    await program.see('theirs');
    program.press('Enter');
    await seeTasks('theirs, mine');
  });
});

describe('the diary', () => {
  const fields = {
    yesterday: { end: addDays(today(), -1), resources: ['Anna'] },
    running: { start: addDays(today(), -5), end: addDays(today(), 5) },
    distant: { end: addDays(today(), 90) },
  };
  const start = () => started('parent, -running, -distant', fields, { other: ['yesterday', fields] });
  const seeListed = (program, names) =>
    eventually(program, () => expect(program.text().match(/(?<=[☐◐] )\w+/g) ?? []).toEqual(names));

  test('lists tasks by end date, and filters them', async () => {
    const { program } = await start();
    program.press('Alt-D');
    await seeListed(program, ['yesterday', 'running']);
    await program.see('Mo Tu We Th Fr Sa Su');
    program.press('T');
    await seeListed(program, ['running']);
    program.press('A', 'F7');
    await seeListed(program, ['running', 'distant']);
    program.press('F7', 'F6');
    program.type('ann\n');
    await seeListed(program, ['yesterday']);
    program.press('Tab', 'Enter');
    await seeListed(program, []);
    program.press('Left', 'Enter');
    await seeListed(program, ['yesterday']);
    program.press('F5');
    program.type('2.1.2027\t1.1.2027\n');
    await seeWindow(program, 'Dates', 'is before the first', 'Saturday, 2 January 2027');
  });

  test('leads to a grid and back, finishes a task, exports, and goes to a note', async () => {
    const { program, home } = await start();
    program.press('Alt-D', 'Down', 'Enter');
    program.type('walking\n');
    program.press('Esc');
    await seeListed(program, ['yesterday', 'walking']);
    program.press('Space', 'Space', 'F8', 'Enter');
    await program.see('Exported 1 task');
    expect(readFileSync(join(home, 'test.ics'), 'utf8').match(/SUMMARY:.*/g)).toEqual(['SUMMARY:yesterday']);
    program.press('F3');
    await seeActive(program, { cursor: 'Other' });
  });
});
