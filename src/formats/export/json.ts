import { exportedFieldsJson } from '../../model/note/json.js';
import { ROOT } from '../../model/note/note.js';
import { isoInstant } from '../../model/time/dates.js';
import { type Job, mentionsOf, notesWithoutFiles, type OpenNote, textExporter } from './job.js';

/** Where a field is also in what `show --json` prints, it has the same name and meaning. */
function recordOf(job: Job, open: OpenNote) {
  const { note, state, text, modified } = open;
  const { title, date, tags, encrypted } = state;
  return {
    id: note.id,
    title,
    date,
    tags,
    children: note.children.length,
    encrypted,
    conflict: state.conflict !== null,
    body: encrypted ? null : text,
    parents: note.places.map(({ parent }) => parent?.id ?? ROOT),
    childIds: note.children.map(({ id }) => id),
    mentions: Object.fromEntries(mentionsOf(job, open)),
    created: isoInstant(state.created),
    modified: isoInstant(modified),
    ...exportedFieldsJson(state),
  };
}

export const exportJson = textExporter(async (job, sink) => {
  let separator = '\n';
  await sink('[');
  for await (const open of notesWithoutFiles(job)) {
    await sink(separator + JSON.stringify(recordOf(job, open)));
    separator = ',\n';
  }
  await sink('\n]\n');
});
