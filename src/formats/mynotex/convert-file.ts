import { extname, resolve } from 'node:path';
import { ROOT } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import type { DateOrder } from '../../model/time/dates.js';
import { writeNewFile } from '../../store/db/new-file.js';
import { Document } from '../../store/document/document.js';
import { importNotes } from '../../store/tree/import.js';
import { readSources } from '../read.js';

/** The document beside a MyNotex file that it is converted to. */
export function convertedPath(path: string): string {
  return `${path.slice(0, -extname(path).length)}.notex`;
}

/** Returns the warnings. The document appears whole or not at all. */
export async function convertFile(path: string, dateOrder: DateOrder, progress: Progress): Promise<readonly string[]> {
  const stream = readSources([path], { format: 'mynotex', dateOrder });
  let warnings: readonly string[] = [];
  await writeNewFile(resolve(convertedPath(path)), async (partial) => {
    const document = await Document.create(partial);
    try {
      ({ warnings } = await importNotes(document, stream, ROOT, progress));
    } finally {
      document.close();
    }
  });
  return warnings;
}
