import { setTimeout as pause } from 'node:timers/promises';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { hasCode } from '../../model/errors.js';
import { Progress } from '../../model/progress.js';
import { Document, documentName } from '../../store/document/document.js';
import { readHead } from '../../store/document/heads.js';
import { readRevision } from '../../store/records/revisions.js';
import { requireStillPlain } from '../../store/tree/edit-series.js';
import { EditorFolder } from '../../system/editor/folder.js';
import {
  deliverParcel,
  isSecret,
  keepAsDraft,
  letGo,
  looksCut,
  readWritten,
  takeIn,
  type LentText,
  type Loan,
  type Written,
} from './lent-text.js';

/** The user has asked for something else, so this waits only briefly for another writer. */
const WAIT_MS = 1000;
const SETTLE_MS = 100;

/** Returns what to tell the user, or null if the text should rather be a draft. */
async function saveLeftover(lent: LentText, written: Written): Promise<string[] | null> {
  const { path, origin, series } = lent.record;
  const progress = new Progress();
  const timer = setTimeout(() => progress.cancel(), WAIT_MS);
  let document: Document | undefined;
  try {
    document = Document.open(path, null, origin);
    requireStillPlain(document.sql, series);
    const base = readRevision(document.sql, series.last);
    if (looksCut(written, base)) return null;
    await takeIn(document, lent, base, written, progress);
    if (lent.record.series.last === base.id) return [];
    const { title, conflict } = readHead(document.sql, series.note).state;
    const saved = t('"{title}" now has the text that was left in an outside editor.', { title });
    return conflict ? [saved, t('It collided with a change made elsewhere: both versions are kept.')] : [saved];
  } catch (error) {
    if (hasCode(error, 'note-locked')) throw error;
    return null;
  } finally {
    clearTimeout(timer);
    document?.close();
  }
}

/** Returns what to tell the user. */
async function recover(lent: LentText, isInUse: boolean): Promise<string[]> {
  const { stamp } = lent;
  if (lent.hasNews && (isInUse || lent.mayBeInUse)) await pause(SETTLE_MS);
  const read = lent.hasNews && lent.stamp === stamp ? readWritten(lent) : undefined;
  // An empty file is a write that never got further.
  if (read?.text === '') lent.update({ stamp: read.stamp });
  const written = read?.text ? read : undefined;
  const saved = written && !isSecret(lent) ? await saveLeftover(lent, written) : null;
  if (saved || (!written && lent.record.parcel === undefined)) return saved ?? [];
  if (written) keepAsDraft(lent, written);
  else deliverParcel(lent);
  const name = documentName(lent.record.path);
  return [
    t('Text that was left in an outside editor is now a draft. The interface offers it when it opens {name}.', {
      name,
    }),
  ];
}

function reportFailure(lent: LentText, error: unknown): string[] {
  const cause = describeError(error);
  const kept = (path: string) =>
    t('Text that was left in an outside editor could not be saved. It is kept in {path}. {cause}', { path, cause });
  if (hasCode(error, 'unreadable', 'too-large', 'note-locked')) return [kept(lent.moveFileOut())];
  if (lent.record.wasReported) return [];
  lent.update({ wasReported: true });
  if (lent.hasNews) return [kept(lent.file)];
  return [
    t('Text that was left in an outside editor is kept encrypted until its document can be reached. {cause}', {
      cause,
    }),
  ];
}

/**
 * Takes in the files of outside editors whose notex was killed, and removes those that no editor has any more. Without a
 * password, what is secret can only become a sealed draft. It never fails, and returns what to tell the user.
 */
export async function takeInLeftovers(): Promise<string[]> {
  const notices: string[] = [];
  const report = (error: unknown) => {
    notices.push(t('The files of outside editors could not be tidied. {cause}', { cause: describeError(error) }));
  };
  const settle = async (lent: LentText) => {
    const { isInUse } = lent;
    notices.push(...(await recover(lent, isInUse).catch((error: unknown) => reportFailure(lent, error))));
    letGo(lent, isInUse);
  };
  try {
    for (const lent of EditorFolder.abandoned<Loan>()) await settle(lent).catch(report);
  } catch (error) {
    report(error);
  }
  return notices;
}
