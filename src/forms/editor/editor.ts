import type { StoredDraft } from '../../api/drafts.js';
import { findRow } from '../../api/lists.js';
import { isLocked, readNote, type Destination } from '../../api/notes.js';
import type { Document } from '../../api/workspace.js';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { hasCode } from '../../model/errors.js';
import { cleanTags, ROOT, type NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { message } from '../../widgets/controls.js';
import { showDialog } from '../../widgets/dialog.js';
import type { Direction } from '../../widgets/virtual-list.js';
import { isGone, offerWriteBack } from '../documents/gone.js';
import type { IfBusy, Slot } from '../form.js';
import { ensureSavable } from '../secrets/late.js';
import { shortTitle } from '../wording.js';
import { TAGS } from './attributes.js';
import { lastDiscarded } from './discarded.js';
import { Editing, type Origin } from './editing.js';
import { reportSaved } from './saved.js';

const DRAFT_MS = 1000;
const AUTOSAVE_MS = 5 * 60 * 1000;
/** How soon an autosave that found the document busy tries again. */
const RETRY_MS = 10_000;
/** A dialog that opened while the user types would take their words for a password. */
const PAUSE_MS = 3000;
/** A longer text is shown in the other panel once a second, and not at every key. */
const MIRRORED_AT_ONCE = 200_000;

export type EditorStart = { readonly draft: StoredDraft } | Origin;

/** A panel's editing from open to close: which note it is on, and when that is saved. */
export class Editor {
  editing: Editing;
  /** Where the next note goes, while the user is adding notes. */
  private adding: Destination | null = null;
  /** The note that the list's cursor was on when last looked at. */
  private cursorWas: NoteId | undefined;
  private draftTimer: NodeJS.Timeout | undefined;
  private autosaveTimer: NodeJS.Timeout | undefined;
  private pauseTimer: NodeJS.Timeout | undefined;
  /** The editing for which a password has been asked unprompted. That is done once. */
  private asked: Editing | undefined;
  private mirrored: string | undefined;
  private isClosed = false;

  constructor(
    readonly slot: Slot,
    document: Document,
    start: EditorStart,
  ) {
    this.editing = this.begin(document, start);
  }

  get heading(): string {
    const { document, id } = this.editing;
    return id === null ? t('New note') : shortTitle(document, id);
  }

  /** A form's name, with a dot while there is something to save. */
  markIfChanged(name: string): string {
    return this.editing.isChanged ? `● ${name}` : name;
  }

  addTag(tag: string): void {
    const field = this.editing.attributes.fieldOf(TAGS);
    field.selectAll().type(cleanTags([field.text, tag]).join(', '));
    this.slot.host.say(t('Tags: {tags}', { tags: field.text }));
  }

  get hasCursorMoved(): boolean {
    return this.slot.navigator.current?.note.id !== this.cursorWas;
  }

  /** The text for the other panel to show. */
  get textSoFar(): string {
    const { text } = this.editing;
    return text.length < MIRRORED_AT_ONCE ? text.text : (this.mirrored ??= text.text);
  }

  /** Stays with its note, wherever the list's cursor is now. */
  stay(): void {
    this.cursorWas = this.slot.navigator.current?.note.id;
  }

  /** Saves, and goes on with the note under the list's cursor. */
  async follow(): Promise<void> {
    // Should saving fail, the editor stays as it is and does not try again at every key.
    this.stay();
    await this.store();
    const { current } = this.slot.navigator;
    const base = current && current.note.id !== ROOT ? readNote(current.document, current.note.id) : null;
    if (!current || !base || isLocked(base) || current.document.isReadOnly) this.close();
    else if (base.note !== this.editing.id) this.editing = this.begin(current.document, { base });
  }

  /** Takes up a change made elsewhere, unless there is typing to lose: saving merges that. */
  catchUp(): void {
    const { id, document, isChanged, base } = this.editing;
    // The file may have been replaced by one without this note.
    if (id !== null && !isChanged && !findRow(document, id)) return this.close();
    if (this.editing.needsPassword) this.awaitPassword();
    const stored = id === null || isChanged ? undefined : readNote(document, id);
    if (stored && isLocked(stored)) this.close();
    else if (stored && stored.id !== base?.id) this.editing.revert();
  }

  /** Closes without asking, and without waiting for another writer. Returns false if the text stays as a draft. */
  async putAway(): Promise<boolean> {
    try {
      await this.store('give up');
    } catch {
      if (this.editing.needsPassword) this.setAside();
      else this.editing.keepDraft();
      this.end();
      return false;
    }
    this.close();
    return true;
  }

  async save(ifBusy?: IfBusy): Promise<void> {
    const isNew = this.editing.id === null;
    await this.store(ifBusy);
    const { id, document } = this.editing;
    if (!isNew || id === null || !this.adding || document !== this.slot.navigator.document) return;
    this.slot.navigator.reveal(id, this.adding);
    this.stay();
  }

  async saveAndClose(): Promise<void> {
    await this.save();
    this.close();
  }

  async saveAndStep(direction: Direction): Promise<void> {
    // Saving can move the note within a sorted list, so the next one is chosen first.
    const hasNext = this.slot.navigator.step(direction);
    await this.follow();
    if (!hasNext) this.slot.host.say(direction > 0 ? t('This is the last note.') : t('This is the first note.'));
  }

  async saveAndGoOn(): Promise<void> {
    const { adding } = this;
    if (!adding) return this.saveAndStep(1);
    await this.save();
    this.editing = this.begin(this.editing.document, adding);
  }

  /** Closes, asking first if that would lose anything. False when the user goes on editing. */
  async leave(): Promise<boolean> {
    const answer = !this.editing.isChanged
      ? 'discard'
      : await showDialog(this.slot.host, {
          title: t('Unsaved changes'),
          controls: [message(t('Save the changes to this note?'))],
          buttons: [
            { label: t('Save'), value: 'save' },
            ...(this.editing.document.loss ? [{ label: t('Keep as a draft'), value: 'keep' }] : []),
            { label: t('Discard'), value: 'discard' },
            { label: t('Continue editing'), value: null },
          ],
        });
    if (answer === 'save') await this.save();
    const isSecret = this.editing.base?.state.encrypted || this.editing.isOvertaken;
    if (answer === 'discard' && this.editing.isChanged && !isSecret) this.setAside();
    if (answer === 'keep') {
      this.editing.keepDraft();
      this.end();
    } else if (answer !== null) this.close();
    return answer !== null;
  }

  /** One wrong key in a dialog should not cost a text. */
  private setAside(): void {
    const { document, draft, draftId } = this.editing;
    lastDiscarded.set(document, { ...draft, id: draftId, time: Date.now() });
    this.slot.host.say(t('Discarded. Until you quit, Tools > Recover unsaved text brings it back.'));
  }

  private close(): void {
    const { editing } = this;
    editing.discardDraft();
    if (editing.isOvertaken) this.slot.host.whenIdle(() => this.wipe(editing.document));
    this.end();
  }

  private end(): void {
    this.isClosed = true;
    clearTimeout(this.draftTimer);
    clearTimeout(this.pauseTimer);
    clearTimeout(this.autosaveTimer);
    this.slot.closeEditor();
  }

  private async store(ifBusy?: IfBusy): Promise<void> {
    const { editing } = this;
    const { host } = this.slot;
    const { base, document, isOvertaken } = editing;
    if (base && isOvertaken && editing.isChanged && ifBusy !== 'give up') {
      await ensureSavable(host, document, base);
      // The save may have to wait, or fail.
      editing.keepDraft();
    }
    const save = (progress: Progress) => editing.save(host.settings, progress);
    if (editing.isChanged && !ifBusy && isGone(editing.document)) await offerWriteBack(host, editing.document);
    if (editing.isChanged) reportSaved(host, await host.withProgress(t('Saving'), save, ifBusy));
    else editing.discardDraft();
    clearTimeout(this.autosaveTimer);
    this.autosaveTimer = undefined;
    if (isOvertaken) await this.wipe(document);
  }

  /** A sync that encrypts a note has no key for its draft, which stays plain until it is sealed or dropped here. */
  private async wipe(document: Document): Promise<void> {
    const { wipeTraces } = await import('../../api/secrets.js');
    await this.slot.host.withProgress(t('Encrypting'), (progress) => wipeTraces(document, progress));
  }

  /** Says that the text is only in memory, and asks for the password once the typing pauses. */
  private awaitPassword(): void {
    const { editing } = this;
    const { host } = this.slot;
    host.say(t('Encrypted elsewhere. Your text is only in memory: save it with the password.'), 'warning');
    if (this.asked === editing) return;
    this.asked = editing;
    const ask = async () => {
      const { base, document } = editing;
      if (this.isClosed || this.editing !== editing || !base || !editing.needsPassword) return;
      if (await ensureSavable(host, document, base)) await this.save();
    };
    this.pauseTimer = setTimeout(() => {
      this.pauseTimer = undefined;
      host.whenIdle(ask);
    }, PAUSE_MS);
  }

  private begin(document: Document, start: EditorStart): Editing {
    const onChange = () => this.changed();
    const origin = 'draft' in start ? start.draft.origin : start;
    this.adding = 'parent' in origin || 'child' in origin ? origin : null;
    this.mirrored = undefined;
    this.stay();
    return 'draft' in start
      ? Editing.fromDraft(document, start.draft, onChange)
      : new Editing(document, start, onChange);
  }

  private changed(): void {
    this.pauseTimer?.refresh();
    this.draftTimer ??= setTimeout(() => this.keepDraft(), DRAFT_MS);
    this.autosaveAfter(AUTOSAVE_MS);
  }

  private autosaveAfter(delay: number): void {
    const { host } = this.slot;
    if (host.settings.autosave) this.autosaveTimer ??= setTimeout(() => host.whenIdle(() => this.autosave()), delay);
  }

  /** Does not wait for another writer, since that would stop the user's typing. */
  private async autosave(): Promise<void> {
    this.autosaveTimer = undefined;
    try {
      if (!this.isClosed) await this.save('give up');
    } catch (error) {
      if (!hasCode(error, 'cancelled')) throw error;
      this.autosaveAfter(RETRY_MS);
    }
  }

  /** A draft that cannot be kept, on a full disk say, is tried again each second. */
  private keepDraft(): void {
    this.draftTimer = this.mirrored = undefined;
    try {
      if (this.editing.needsPassword) this.awaitPassword();
      else this.editing.keepDraft();
    } catch (error) {
      this.changed();
      this.slot.host.say(t('No draft could be kept. {cause}', { cause: describeError(error) }), 'warning');
    }
    this.slot.host.redraw();
  }
}
