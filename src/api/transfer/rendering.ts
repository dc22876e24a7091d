import type { OpenTask } from '../../store/edits/tasks.js';

export { writeHtml } from '../../formats/html/page.js';
export { writeLatex } from '../../formats/latex/document.js';
export { fitColumns } from '../../formats/rich-text/columns.js';
export { readRichText } from '../../formats/rich-text/note.js';
export type { Block, Line, List, NoteSources, PlainNote, Sink, Table } from '../../formats/rich-text/rich-text.js';

/** Writes tasks to a new file, as iCalendar to-dos. */
export async function exportTasks(tasks: readonly OpenTask[], path: string): Promise<void> {
  const { writeCalendar } = await import('../../formats/ical/write.js');
  const { writeFileInSteps } = await import('../../formats/export/output.js');
  await writeFileInSteps(path, {}, (append) => append(writeCalendar(tasks, [])));
}
