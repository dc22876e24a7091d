import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { cleanTags, ROOT, type NoteId } from '../../model/note/note.js';
import type { Destination } from '../../store/document/batch.js';
import type { Document } from '../../store/document/document.js';
import type { StoredDraft } from '../../store/document/drafts.js';
import { readNote } from '../../store/edits/notes.js';
import { isLocked } from '../../store/encryption/seal.js';
import { message } from '../../widgets/controls.js';
import { showDialog } from '../../widgets/dialog.js';
import type { Direction } from '../../widgets/virtual-list.js';
import type { Slot } from '../form.js';
import { shortTitle } from '../wording.js';
import { TAGS } from './attributes.js';
import { lastDiscarded } from './discarded.js';
import { Editing, type Origin } from './editing.js';

const DRAFT_MS = 1000;
const AUTOSAVE_MS = 5 * 60 * 1000;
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
  follow(): void {
    // Should saving fail, the editor stays as it is and does not try again at every key.
    this.stay();
    this.store();
    const { current } = this.slot.navigator;
    const base = current && current.note.id !== ROOT ? readNote(current.document, current.note.id) : null;
    if (!current || !base || isLocked(base) || current.document.isReadOnly) this.close();
    else if (base.note !== this.editing.id) this.editing = this.begin(current.document, { base });
  }

  /** Takes up a change made elsewhere, unless there is typing to lose: saving merges that. */
  catchUp(): void {
    const { id, document, isChanged, base } = this.editing;
    const stored = id === null || isChanged ? undefined : readNote(document, id);
    if (stored && isLocked(stored)) this.close();
    else if (stored && stored.id !== base?.id) this.editing.revert();
  }

  /** Closes without asking. What cannot be saved stays as a draft. */
  putAway(): void {
    try {
      this.store();
    } catch {
      this.editing.keepDraft();
      return this.end();
    }
    this.close();
  }

  save(): void {
    const isNew = this.editing.id === null;
    this.store();
    const { id, document } = this.editing;
    if (!isNew || id === null || !this.adding || document !== this.slot.navigator.document) return;
    this.slot.navigator.reveal(id, this.adding);
    this.stay();
  }

  saveAndClose(): void {
    this.save();
    this.close();
  }

  saveAndStep(direction: Direction): void {
    // Saving can move the note within a sorted list, so the next one is chosen first.
    const hasNext = this.slot.navigator.step(direction);
    this.follow();
    if (!hasNext) this.slot.host.say(direction > 0 ? t('This is the last note.') : t('This is the first note.'));
  }

  saveAndGoOn(): void {
    if (!this.adding) return this.saveAndStep(1);
    this.save();
    this.editing = this.begin(this.editing.document, this.adding);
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
            { label: t('Discard'), value: 'discard' },
            { label: t('Continue editing'), value: null },
          ],
        });
    if (answer === 'save') this.save();
    if (answer === 'discard' && this.editing.isChanged && !this.editing.base?.state.encrypted) this.setAside();
    if (answer !== null) this.close();
    return answer !== null;
  }

  /** One wrong key in a dialog should not cost a text. */
  private setAside(): void {
    const { document, draft, draftId } = this.editing;
    lastDiscarded.set(document, { ...draft, id: draftId, time: Date.now() });
    this.slot.host.say(t('Discarded. Until you quit, Tools > Recover unsaved text brings it back.'));
  }

  private close(): void {
    this.editing.discardDraft();
    this.end();
  }

  private end(): void {
    this.isClosed = true;
    clearTimeout(this.draftTimer);
    clearTimeout(this.autosaveTimer);
    this.slot.closeEditor();
  }

  private store(): void {
    const { isChanged } = this.editing;
    const remark = this.editing.save(this.slot.host.settings);
    if (isChanged) this.slot.host.say(remark ?? t('Saved.'), remark ? 'warning' : 'good');
    clearTimeout(this.autosaveTimer);
    this.autosaveTimer = undefined;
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
    const { host } = this.slot;
    this.draftTimer ??= setTimeout(() => this.keepDraft(), DRAFT_MS);
    if (!host.settings.autosave) return;
    this.autosaveTimer ??= setTimeout(() => host.whenIdle(() => this.autosave()), AUTOSAVE_MS);
  }

  private autosave(): void {
    this.autosaveTimer = undefined;
    if (!this.isClosed) this.save();
  }

  /** Tries again and again while the disk is full. */
  private keepDraft(): void {
    this.draftTimer = this.mirrored = undefined;
    try {
      this.editing.keepDraft();
    } catch (error) {
      this.changed();
      this.slot.host.say(t('No draft could be kept. {cause}', { cause: describeError(error) }), 'warning');
    }
    this.slot.host.redraw();
  }
}
