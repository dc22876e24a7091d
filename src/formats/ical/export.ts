import { childrenOf, gather } from '../../store/derived/graph.js';
import { readHead } from '../../store/document/heads.js';
import { readDiary } from '../../store/edits/tasks.js';
import type { Exporter } from '../export/exporter.js';
import { warnOfEncrypted } from '../export/job.js';
import { writeFileInSteps } from '../export/output.js';
import { writeCalendar, type CalendarEvent } from './write.js';

/** The events and unfinished tasks of some notes, and of all below them. Only notes that have any count as exported. */
export const exportCalendar: Exporter = (document, ids, path, options, progress) =>
  document.reading(async (view) => {
    const notes = await gather(ids, (id) => childrenOf(view.sql, id), progress);
    const events: CalendarEvent[] = [];
    let withoutText = 0;
    progress.begin(notes.size);
    for (const note of notes) {
      const { state, body, time: modified } = readHead(view.sql, note);
      const { event, title, tags, encrypted } = state;
      if (event) events.push({ note, title, tags, modified, event, text: encrypted ? '' : body.text() });
      if (event && encrypted) withoutText++;
      await progress.advance();
    }
    const tasks = readDiary(view, {}).filter(({ note }) => notes.has(note));
    await writeFileInSteps(path, options, (append) => append(writeCalendar(tasks, events)));
    const warnings: string[] = [];
    warnOfEncrypted(warnings, withoutText);
    return { exported: new Set([...tasks, ...events].map(({ note }) => note)).size, warnings };
  });
