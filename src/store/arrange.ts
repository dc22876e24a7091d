import { UserError } from '../model/errors.js';
import { ROOT, type NoteId } from '../model/note.js';
import type { Progress } from '../model/progress.js';
import type { Document } from './document.js';
import { isListed, isLive } from './graph.js';
import { readHead } from './heads.js';
import { appendLink } from './links.js';
import { requireLive } from './notes.js';
import { Outcome, subjectOf } from './outcome.js';
import type { Sql } from './sql.js';

const titled = (sql: Sql, id: NoteId) => ({ title: readHead(sql, id).state.title });

/** Why a note cannot be put in a list, if it cannot. */
function obstacle(sql: Sql, id: NoteId, list: NoteId): (() => UserError) | undefined {
  if (id === ROOT) return () => new UserError('The root cannot be put in a list.');
  if (id === list) return () => new UserError('"{title}" cannot be put inside itself.', titled(sql, id));
  if (!isLive(sql, id)) return () => new UserError('The note "{title}" has been deleted.', titled(sql, id));
  return undefined;
}

const alreadyThere = (sql: Sql, id: NoteId) => () =>
  new UserError('"{title}" is in that list already.', titled(sql, id));

/** Gives each note one more parent. */
export function linkNotes(
  document: Document,
  ids: readonly NoteId[],
  list: NoteId,
  progress: Progress,
): Promise<Outcome> {
  return document.changeInSteps({ kind: 'link', subject: subjectOf(ids) }, async (change) => {
    const { sql } = change;
    const outcome = new Outcome();
    requireLive(sql, list);
    progress.begin(ids.length);
    for (const id of ids) {
      const reason = obstacle(sql, id, list) ?? (isListed(sql, list, id) ? alreadyThere(sql, id) : undefined);
      if (reason) outcome.skip(reason);
      else {
        appendLink(change, list, id);
        outcome.done++;
      }
      await progress.advance();
    }
    return outcome.orFail();
  });
}
