import { isatty } from 'node:tty';
import { editInEditor } from '../api/editor/session.js';
import { readNote, requireEditable } from '../api/notes.js';
import type { Document } from '../api/workspace.js';
import { t } from '../i18n/translate.js';
import { NotexError } from '../model/errors.js';
import type { NoteId } from '../model/note/note.js';
import type { Progress } from '../model/progress.js';
import { guessWarning } from '../system/text/decode.js';
import { confirm } from './confirm.js';
import { warn } from './output.js';
import type { Passwords } from './passwords.js';
import { withProgress } from './progress.js';
import { unlockToSave } from './unlocking.js';

const ENDING_SIGNALS = ['SIGHUP', 'SIGTERM'];

/** Puts off a hang-up or SIGTERM until `work`, which is told of it, has ended. */
async function endingAfter<Result>(
  document: Document,
  work: (ending: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const ending = new AbortController();
  const hadTerminal = isatty(0);
  const end = (signal: NodeJS.Signals) => ending.abort(signal);
  for (const signal of ENDING_SIGNALS) process.on(signal, end);
  try {
    return await work(ending.signal);
  } finally {
    for (const signal of ENDING_SIGNALS) process.off(signal, end);
    if (hadTerminal && !isatty(0)) end('SIGHUP');
    if (ending.signal.aborted) {
      document.close();
      process.kill(process.pid, ending.signal.reason as NodeJS.Signals);
    }
  }
}

/** Hands a note's text to `$VISUAL` or `$EDITOR`, and says what came of it unless that is a plain save. */
export async function editInOwnEditor(
  document: Document,
  id: NoteId,
  encoding: string | undefined,
  passwords: Passwords,
): Promise<NoteId> {
  // An editor that the user chose may be a window or a script, but the usual ones would hang.
  if (!process.env.VISUAL && !process.env.EDITOR && !(process.stdin.isTTY && process.stdout.isTTY)) {
    throw new NotexError(
      'no-terminal',
      'There is no terminal for an editor. Use --body, --body-file or --append, or set $EDITOR.',
    );
  }
  requireEditable(document, id);
  if (readNote(document, id).state.encrypted || document.password !== null) {
    warn(t('The editor gets the text in a temporary file that is not encrypted, and may keep copies of its own.'));
    await confirm(t('Edit it there?'));
  }
  // Ctrl-C is meant for the editor.
  process.on('SIGINT', () => undefined);
  const { note, merge, guess, isStillOpen } = await endingAfter(document, (ending) => {
    const cancellable = (progress: Progress) => {
      ending.addEventListener('abort', () => progress.cancel());
      return progress;
    };
    return editInEditor(document, id, {
      lend: (work) => work(ending),
      saving: (work) => withProgress(t('Saving'), (progress) => work(cancellable(progress))),
      unlock: (base) => unlockToSave(document, base, passwords),
      encoding,
    });
  });
  if (guess !== undefined) warn(guessWarning(t('The edited text'), guess));
  if (merge === 'merged' && process.stderr.isTTY) warn(t('Saved, together with changes made elsewhere.'));
  if (merge === 'new-note') warn(t('Saved as a new note in Inbox: the file no longer has the version you edited.'));
  if (merge === 'conflict')
    warn(t('The note was changed meanwhile, and now holds both versions. Edit it again to settle that.'));
  if (isStillOpen) warn(t('The editor is still open. What it saves is taken in when notex next starts.'));
  return note;
}
