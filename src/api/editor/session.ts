import { setTimeout as pause } from 'node:timers/promises';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { hasCode, NotexError } from '../../model/errors.js';
import { sameSnapshot, sameValue, type NoteId } from '../../model/note/note.js';
import { Progress } from '../../model/progress.js';
import type { Document } from '../../store/document/document.js';
import { readHead } from '../../store/document/heads.js';
import type { View } from '../../store/document/view.js';
import { keyToWrite } from '../../store/encryption/contents.js';
import { findRevision } from '../../store/records/revisions.js';
import { beginSeries, takeBackSeries } from '../../store/tree/edit-series.js';
import { newDropBox } from '../../system/drop-box.js';
import { EditorFolder } from '../../system/editor/folder.js';
import { editorCommand, isWindowed, runEditor, type EditorExit } from '../../system/editor/program.js';
import { atExit } from '../../system/process.js';
import {
  isEncryptedSince,
  isLockedSince,
  randomId,
  readNote,
  readVersion,
  requireEditable,
  type Revision,
  type Saved,
} from '../notes.js';
import {
  keepAsDraft,
  letGo,
  looksCut,
  readWritten,
  takeIn,
  type LentText,
  type Loan,
  type Written,
} from './lent-text.js';

/** A file counts as written once it has stayed the same from one look to the next. */
const LOOK_MS = 100;
/** One that looks cut short must stay so for this many. */
const LOOKS_IF_CUT = 10;
/** How long a save may wait for another writer when notex must end. */
const LAST_WAIT_MS = 500;
/** A windowed editor's command that ends sooner has not waited for its window. */
const HANDED_OVER_MS = 3000;

/** What a front end does for an outside editor. */
export interface EditorHost {
  /** Leaves the terminal to `work`. If the program must end meanwhile, it aborts with the signal, and waits for `work`. */
  lend<Result>(work: (ending: AbortSignal) => Promise<Result>): Promise<Result>;
  /** Runs the last save, which may have to wait for another writer. */
  saving(work: (progress: Progress) => Promise<void>): Promise<void>;
  /** Asks for the password of a note that has been encrypted since the plain version `base`. */
  unlock(base: Revision): Promise<unknown>;
  /** That of the file, if it is not UTF-8. */
  readonly encoding?: string | undefined;
}

export interface Edited {
  /** Where the text is now: another note only if `merge` is `new-note`. */
  readonly note: NoteId;
  /** Null if the text was left as it was. */
  readonly merge: Saved['merge'] | null;
  /** The file's encoding, if it had to be guessed. */
  readonly guess: string | undefined;
  /** The editor has not waited. It keeps its file, and later commands take in what it writes. */
  readonly isStillOpen: boolean;
}

class EditorSession {
  private readonly command = editorCommand();
  private readonly first: Revision;
  private readonly lent: LentText;
  /** The note may be locked while the editor has it. */
  private readonly keyring: View['keyring'];
  /** What the editor last wrote, as it was saved. */
  private base: Revision;
  private guess: string | undefined;
  /** False once a plain note has been encrypted elsewhere: its draft would have to be plain. */
  private mayKeepDraft = true;
  private isInUse: boolean | undefined;
  private isStillOpen: boolean | undefined;

  constructor(
    private readonly document: Document,
    id: NoteId,
    private readonly host: EditorHost,
  ) {
    const note = (this.first = this.base = readNote(document, id));
    const [text, key, documentBox] = [note.body.text(), keyToWrite(note), document.draftFiles.newDropBox()];
    this.keyring = new Map(key && [[id, document.keyring.get(id) ?? []]]);
    this.lent = EditorFolder.create<Loan>(randomId(), key || documentBox ? '' : note.state.title, text, {
      path: document.path,
      origin: document.session.origin,
      series: beginSeries(note),
      length: text.length,
      encoding: host.encoding,
      noteBox: key && newDropBox(key),
      documentBox,
    });
  }

  async run(): Promise<Edited> {
    const forget = atExit(() => this.close());
    try {
      const exit = await this.host.lend((ending) => this.edit(ending));
      const { first, lent } = this;
      const values = { program: this.command[0], status: exit.status };
      if (exit.kind === 'interrupted')
        throw new NotexError(
          'program-failed',
          'The editor "{program}" was stopped ({status}). What it had saved is kept.',
          values,
        );
      await this.unlockIfNeeded();
      await this.host.saving((progress) => this.finish(exit, progress));
      if (exit.kind === 'done')
        return { note: this.base.note, merge: this.merge(), guess: this.guess, isStillOpen: this.close() };
      if (lent.record.series.last !== first.id && isEncryptedSince(this.document, first)) {
        throw new NotexError(
          'program-failed',
          'The editor "{program}" ended with {status}, but the note has been encrypted meanwhile, and keeps what you saved.',
          values,
        );
      }
      throw lent.record.series.last === first.id
        ? new NotexError(
            'program-failed',
            'The editor "{program}" ended with {status}, so the note was not changed.',
            values,
          )
        : new NotexError(
            'program-failed',
            'The editor "{program}" ended with {status}, so the earlier text is back. What you saved is in the history.',
            values,
          );
    } finally {
      forget();
      this.close();
    }
  }

  private async edit(ending: AbortSignal): Promise<EditorExit> {
    const { lent, command } = this;
    const [began, stop, progress] = [Date.now(), new AbortController(), new Progress()];
    const watching = this.watch(stop.signal, progress);
    const started = (editor: string) => ifPossible(() => lent.update({ editor, isUnseen: isWindowed(command) }));
    const exit = await runEditor(command, lent.file, ending, started).finally(() => {
      stop.abort();
      progress.cancel();
      return watching;
    });
    this.isInUse = lent.isInUse;
    if (ifPossible(() => isEncryptedSince(this.document, this.first))) this.mayKeepDraft = false;
    const hasWaited = lent.hasNews || this.base !== this.first || Date.now() - began > HANDED_OVER_MS;
    if (exit.kind === 'interrupted') await this.saveInHaste();
    else if (hasWaited || exit.kind === 'failed') ifPossible(() => lent.update({ isUnseen: false }));
    return exit;
  }

  /** Looks rather than listens, which works on every file system and however the editor replaces its file. */
  private async watch(stop: AbortSignal, progress: Progress): Promise<void> {
    const { lent } = this;
    let [stamp, looks] = [lent.record.stamp, 0];
    while (await pause(LOOK_MS, true, { signal: stop }).catch(() => false)) {
      try {
        const now = lent.stamp;
        [stamp, looks] = [now, now === stamp ? looks + 1 : 0];
        const written = (looks === 1 || looks === LOOKS_IF_CUT) && lent.hasNews ? readWritten(lent) : undefined;
        // Only the editor's exit shows that an empty file is meant to be so.
        if (written?.stamp !== stamp || written.text === '') continue;
        if (looks === LOOKS_IF_CUT || !looksCut(written, this.base)) await this.save(written, progress);
      } catch {
        // The file still has the text, and the terminal is the editor's. The last save tries again, and can tell the user.
      }
    }
  }

  private async save(written: Written, progress: Progress): Promise<void> {
    const { document, lent, keyring } = this;
    this.guess = written.guess;
    try {
      await takeIn(document, lent, this.base, written, progress);
    } catch (error) {
      if (hasCode(error, 'note-locked') && !this.base.state.encrypted) this.mayKeepDraft = false;
      throw error;
    } finally {
      const { sql, path, name, unsavedPreferences } = document;
      const { note, last } = lent.record.series;
      if (note !== this.base.note) keyring.set(note, keyring.get(this.base.note) ?? []);
      if (last !== this.base.id) this.base = readVersion({ sql, path, name, unsavedPreferences, keyring }, last);
      // Read now, since the revision may be erased before the next write.
      this.base.body.text();
    }
  }

  /** The editor may have been stopped in the middle of a write. What is doubtful, or would have to wait, becomes a draft. */
  private async saveInHaste(): Promise<void> {
    const progress = new Progress();
    const timer = setTimeout(() => progress.cancel(), LAST_WAIT_MS);
    try {
      const written = this.lent.hasNews ? readWritten(this.lent) : undefined;
      if (written && !looksCut(written, this.base)) await this.save(written, progress);
    } catch {
      // Closing keeps it.
    }
    clearTimeout(timer);
    this.close();
  }

  private async unlockIfNeeded(): Promise<void> {
    const { document, base } = this;
    try {
      if (!isLockedSince(document, base) || !this.hasUntaken()) return;
      await this.host.unlock(base);
      this.keyring.set(base.note, document.keyring.get(base.note) ?? []);
    } catch (error) {
      throw this.keepUnsaved(error, undefined);
    }
  }

  private async finish({ kind }: EditorExit, progress: Progress): Promise<void> {
    const { document, lent } = this;
    let written: Written | undefined;
    try {
      written = this.hasUntaken() ? readWritten(lent) : undefined;
      if (written) await this.save(written, progress);
    } catch (error) {
      throw this.keepUnsaved(error, this.mayKeepDraft ? written : undefined);
    }
    const { series } = lent.record;
    // Encrypting has erased the versions to go back to.
    if (isEncryptedSince(document, this.first)) return;
    if (series.spans.length > 0 && (kind === 'failed' || this.isUnchanged))
      await document.write(() => takeBackSeries(document, series), progress);
  }

  /** By content, since a coarse clock can give two writes one stamp. Decoding would change an untouched text's line ends. */
  private hasUntaken(): boolean {
    const { lent } = this;
    const read = lent.read();
    if (read?.bytes.equals(Buffer.from(this.base.body.text())) !== true) return read !== undefined;
    ifPossible(() => lent.update({ stamp: read.stamp }));
    return false;
  }

  /** Returns the error that says where the text is. */
  private keepUnsaved(error: unknown, written: Written | undefined): NotexError {
    const { lent } = this;
    const cause = hasCode(error, 'cancelled') ? t('The last save was cancelled.') : describeError(error);
    if (written) ifPossible(() => keepAsDraft(lent, written));
    if (written && !lent.hasNews)
      return new NotexError('failed', '{cause} Your text is kept as a draft of the note.', { cause });
    const path = written ? lent.file : lent.moveFileOut();
    return new NotexError('failed', '{cause} Your text is kept in {path}.', { cause, path });
  }

  private get isUnchanged(): boolean {
    return this.base.body.text() === this.first.body.text();
  }

  private merge(): Edited['merge'] {
    if (this.base.note !== this.first.note) return 'new-note';
    if (this.isUnchanged) return null;
    const { sql } = this.document;
    const [head, saved] = [readHead(sql, this.first.note), findRevision(sql, this.base.id)];
    if (saved && sameSnapshot(head, saved)) return 'none';
    const { conflict } = head.state;
    return conflict !== null && !sameValue(conflict, this.first.state.conflict) ? 'conflict' : 'merged';
  }

  /** Awaits nothing and needs no open document, as it also runs while the program exits. True if the editor may write again. */
  private close(): boolean {
    if (this.isStillOpen !== undefined) return this.isStillOpen;
    const { lent } = this;
    const isInUse = this.isInUse ?? lent.isInUse;
    ifPossible(() => {
      const written = lent.hasNews && !isInUse && this.mayKeepDraft ? readWritten(lent) : undefined;
      if (written?.text === '') lent.update({ stamp: written.stamp });
      else if (written) keepAsDraft(lent, written);
    });
    return (this.isStillOpen = ifPossible(() => letGo(lent, isInUse)) ?? false);
  }
}

/** What fails here, on a full disk say, leaves the editor's file in place for the next command. */
function ifPossible<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/**
 * Lets the user change a note's text in `$VISUAL` or `$EDITOR`. Each write is saved at once, merged with changes made
 * elsewhere, and all are one step of undo. If the editor exits with a failure, they are taken back and this fails too.
 */
export async function editInEditor(document: Document, id: NoteId, host: EditorHost): Promise<Edited> {
  requireEditable(document, id);
  return new EditorSession(document, id, host).run();
}
