import { t } from '../../i18n/translate.js';
import type { Alignment } from '../../markdown/html.js';
import type { Task } from '../../model/note/note.js';
import { durationOf, type OutlinedTask, planTasks } from '../../model/tasks/tasks.js';
import { readBody } from './body.js';
import { type Block, type NoteSources, plainLine, type PlainNote, type RichText } from './rich-text.js';

type Column = readonly [head: string, alignment: Alignment, cell: (row: OutlinedTask) => string | number | null];

function section(title: string, content: Block): Block[] {
  return [{ kind: 'heading', level: 1, anchor: '', lines: [plainLine(title)], alignment: 'left' }, content];
}

/** A column that no task fills is left out. */
function taskTable(tasks: readonly Task[]): Block {
  const states = { todo: t('to do'), started: t('started'), done: t('done') };
  const all: readonly Column[] = [
    [t('No.'), 'left', ({ outline }) => outline],
    [t('Task'), 'left', ({ task }) => task.name],
    [t('State'), 'left', ({ task }) => states[task.state]],
    [t('Start'), 'left', ({ task }) => task.start],
    [t('End'), 'left', ({ task }) => task.end],
    [t('Days'), 'right', ({ task }) => durationOf(task)],
    [t('Resources'), 'left', ({ task }) => task.resources.join(', ')],
    [t('Priority'), 'right', ({ task }) => task.priority || null],
    [t('Done'), 'right', ({ task }) => `${task.completion}%`],
    [t('Cost'), 'right', ({ task }) => task.cost],
    [t('Notes'), 'left', ({ task }) => task.notes],
  ];
  const outlined = planTasks(tasks);
  const columns = all.filter(([, , cell]) => outlined.some((row) => (cell(row) ?? '') !== ''));
  const rows = outlined.map((row) =>
    columns.map(([, , cell]) =>
      String(cell(row) ?? '')
        .split(/\r?\n/)
        .map((text) => plainLine(text, { bold: row.isParent })),
    ),
  );
  const heads = columns.map(([head]) => [plainLine(head)]);
  return { kind: 'table', alignments: columns.map(([, alignment]) => alignment), rows: [heads, ...rows] };
}

function nameList(names: readonly string[]): Block {
  const items = names.map((name) => {
    const paragraph: Block = { kind: 'paragraph', lines: [plainLine(name)], alignment: 'left' };
    return { marker: '', done: null, blocks: [paragraph] };
  });
  return { kind: 'list', numbering: null, start: 1, items };
}

/** The body, followed by the tasks and the names of the attachments. */
export function readRichText(note: PlainNote, sources: NoteSources): RichText {
  const { blocks, footnotes } = readBody(note.body, sources);
  if (note.tasks.length > 0) blocks.push(...section(t('Tasks'), taskTable(note.tasks)));
  if (note.attachments.length > 0) blocks.push(...section(t('Attachments'), nameList(note.attachments)));
  const facts = [note.date, note.tags.map((tag) => `#${tag}`).join(' ')].filter(Boolean).join(' · ');
  return { title: note.title, facts, blocks, footnotes };
}
