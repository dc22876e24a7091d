import { existsSync } from 'node:fs';
import { NotexError } from '../../model/errors.js';
import { ROOT } from '../../model/note/note.js';
import { parentsOf } from '../../store/derived/graph.js';
import { Document } from '../../store/document/document.js';
import { topsOf } from '../../store/tree/branches.js';
import { copyNotes } from '../../store/tree/copy.js';
import type { Exporter } from './exporter.js';
import { writeByName } from './output.js';

/** A new document with copies of the notes, without their history. It has the password of the one that they come from. */
export const exportDocument: Exporter = async (document, ids, path, options, progress) => {
  const parentOf = (id: string) => (ids.includes(ROOT) ? ROOT : (parentsOf(document.sql, id)[0] ?? ROOT));
  const placements = topsOf(document, ids).map((id) => ({ parent: parentOf(id), id }));
  // The journal of a document that is in use would be replayed into the one that replaces it.
  if (existsSync(`${path}-wal`))
    throw new NotexError('in-use', '{path} is in use. Close it, or choose another name.', { path });
  let exported = 0;
  await writeByName(path, options, async (partial) => {
    const copy = await Document.create(partial, undefined, document.password);
    try {
      exported = (await copyNotes(document, placements, 'trees', copy, { list: ROOT }, progress)).done;
    } finally {
      copy.close();
    }
  });
  return { exported, warnings: [] };
};
