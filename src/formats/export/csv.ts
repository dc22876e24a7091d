import { ROOT } from '../../model/note/note.js';
import { isoInstant } from '../../model/time/dates.js';
import { findRow } from '../../store/queries/lists.js';
import { type Job, notesWithoutFiles, type OpenNote, taskList, textExporter } from './job.js';
import { parentsWithin } from './tree.js';

const NUMBER = /^-?\d+(?:\.\d+)?$/;
/** What a spreadsheet would take for a formula. */
const FORMULA = /^(?:\s*[=+\-@＝＋－＠]|[\t\r])/;

const COLUMNS: Readonly<Record<string, (open: OpenNote, job: Job) => string | null | undefined>> = {
  id: ({ note }) => note.id,
  title: ({ state }) => state.title,
  parents: ({ note }) =>
    parentsWithin(note)
      .map(({ title }) => title)
      .join('\n'),
  parent_ids: ({ note }) => note.places.map(({ parent }) => parent?.id ?? ROOT).join(' '),
  date: ({ state }) => state.date,
  created: ({ state }) => isoInstant(state.created),
  modified: ({ modified }) => isoInstant(modified),
  tags: ({ state }) => state.tags.join(', '),
  number: ({ state }) => state.number,
  function: ({ state }) => state.function,
  total: ({ note, state }, { view }) => state.function && findRow(view, note.id)?.total,
  event: ({ state: { event } }) => [event?.start, event?.zone, event?.repeat].filter(Boolean).join(' '),
  tasks: ({ state }) => taskList(state.tasks),
  attachments: ({ state }) => state.attachments.map(({ name }) => name).join('\n'),
  encrypted: ({ state }) => String(state.encrypted),
  body: ({ text }) => text,
};

/** Quoted at a semicolon or a tab too, since spreadsheets may split there. */
function cellOf(value: string): string {
  const text = (FORMULA.test(value) && !NUMBER.test(value) ? `'${value}` : value).replaceAll('\0', '\ufffd');
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const exportCsv = textExporter(async (job, sink) => {
  // Without the mark, Excel does not read UTF-8.
  await sink(`\ufeff${Object.keys(COLUMNS).join()}\r\n`);
  const columns = Object.values(COLUMNS);
  for await (const open of notesWithoutFiles(job)) {
    await sink(`${columns.map((column) => cellOf(column(open, job) ?? '')).join()}\r\n`);
  }
});
