import { plural, t } from '../../i18n/translate.js';
import { BLANK_STATE, newBody, oneLine, ROOT, type NoteId, type NoteState } from '../../model/note/note.js';
import { localDate } from '../../model/time/dates.js';
import { recipeOf } from '../../system/envelope.js';
import { tryRead } from '../db/damage.js';
import { randomId } from '../db/ids.js';
import { hasBlob } from '../records/blobs.js';
import { readBodyText } from '../records/bodies.js';
import { deleteBody } from '../records/body-chains.js';
import { lossMessages, readLost, UNNAMED_BODIES } from '../records/lost.js';
import { isErased } from './erasure.js';
import { readHead, writeNote } from './heads.js';
import { appendLink } from './links.js';
import type { Transaction } from './view.js';

const TITLE_LENGTH = 60;
/** A shorter text may be part of another by chance. */
const PIECE_LENGTH = 200;

/** Makes a note of each text that no revision names. Returns a line that says so, if there are any. */
export function keepUnnamedTexts(tx: Transaction): string[] {
  const { sql, time } = tx;
  const add = (parent: NoteId, fields: Partial<NoteState>, text: string) => {
    const state = { ...BLANK_STATE, created: time, date: localDate(time), ...fields };
    const { note } = writeNote(tx, randomId(), { state, body: newBody(text) });
    appendLink(tx, parent, note);
    return note;
  };
  let list: NoteId | undefined;
  let count = 0;
  for (const id of sql.values<string>(`SELECT id FROM ${UNNAMED_BODIES} ORDER BY rowid`)) {
    // A body has the id of the revision that brought it.
    const text = isErased(sql, id) ? null : tryRead(() => readBodyText(sql, id));
    // A piece that a repair found on loose pages is of no use once its whole text has come back.
    const later =
      'SELECT 1 FROM body WHERE rowid > (SELECT rowid FROM body WHERE id = ?) AND id IN (SELECT id FROM revision) AND instr(content, ?)';
    const isPiece = text && text.length > PIECE_LENGTH && sql.value(later, id, text) !== undefined;
    deleteBody(sql, id);
    if (!text?.trim() || isPiece) continue;
    const encrypted = recipeOf(text) !== undefined;
    const start = Array.from(oneLine(/\S.{0,200}/.exec(text)?.[0] ?? '')).slice(0, TITLE_LENGTH);
    add(
      (list ??= add(ROOT, { title: t('Recovered') }, '')),
      { title: encrypted ? '' : start.join(''), encrypted },
      text,
    );
    count++;
  }
  if (count === 0) return [];
  return [
    plural(
      count,
      '{count} text was found without its note. It is in "{list}".',
      '{count} texts were found without their notes. They are in "{list}".',
      { list: t('Recovered') },
    ),
  ];
}

/** Ends the wait for what no copy has brought, and takes lost attachments off their notes. Returns a line for each loss. */
export function giveUpLost(tx: Transaction): string[] {
  const { sql } = tx;
  const messages = lossMessages(sql);
  for (const note of new Set(readLost(sql).flatMap((lost) => (lost.kind === 'blob' ? lost.note : [])))) {
    const { state, body, time } = readHead(sql, note);
    const attachments = state.attachments.filter(({ blob }) => hasBlob(sql, blob));
    if (attachments.length < state.attachments.length)
      writeNote(tx, note, { state: { ...state, attachments }, body }, { time });
  }
  sql.run('DELETE FROM lost');
  return [...messages, ...keepUnnamedTexts(tx)];
}
