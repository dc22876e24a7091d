import { dropDraft, keepDraft, openDraft, type Draft, type StoredDraft } from '../../api/drafts.js';
import {
  addNote,
  editNote,
  isEncryptedSince,
  isLocked,
  isLockedSince,
  randomId,
  readNote,
  readVersion,
  type Destination,
  type Revision,
  type Saved,
} from '../../api/notes.js';
import type { Document } from '../../api/workspace.js';
import { BLANK_STATE, countCharacters, oneLine, type NoteId, type NoteState } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { applyChanges } from '../../model/text/text-change.js';
import { localDate } from '../../model/time/dates.js';
import type { Settings } from '../../system/settings.js';
import { Field } from '../../widgets/field.js';
import { TextArea } from '../../widgets/text-area/text-area.js';
import { AttributeFields } from './attribute-fields.js';

/** What is being edited: a note as it was at one revision, or a new one and where it will go. */
export type Origin = { readonly base: Revision } | Destination;

const TITLE_FROM_TEXT = 60;

/** A note left without a title takes the start of its text. */
function titleFrom(text: string): string {
  const line = oneLine(/\S.*/.exec(text.slice(0, 10_000))?.[0] ?? '').replace(/^[#>*-]+ /, '');
  return countCharacters(line) > TITLE_FROM_TEXT ? `${Array.from(line).slice(0, TITLE_FROM_TEXT).join('')}…` : line;
}

function stateOf(base: Revision | undefined): NoteState {
  return base?.state ?? { ...BLANK_STATE, date: localDate(Date.now()) };
}

/** One note's unsaved title, text and attributes, with the draft that guards them. */
export class Editing {
  readonly title: Field;
  readonly text: TextArea;
  readonly attributes: AttributeFields;
  private hasDraft = false;

  constructor(
    readonly document: Document,
    private origin: Origin,
    onChange: () => void,
    readonly draftId = randomId(),
  ) {
    this.title = new Field(this.base?.state.title, onChange);
    this.text = new TextArea(this.base?.body.text() ?? '', onChange);
    this.attributes = new AttributeFields(stateOf(this.base), onChange);
  }

  static fromDraft(document: Document, stored: StoredDraft, onChange: () => void): Editing {
    const origin = 'note' in stored.origin ? { base: readVersion(document, stored.origin.revision) } : stored.origin;
    const draft = 'base' in origin ? openDraft(stored, origin.base) : stored;
    const editing = new Editing(document, origin, onChange, draft.id);
    editing.hasDraft = true;
    editing.title.text = draft.title;
    editing.attributes.changed = draft.attributes;
    editing.text.replaceText(applyChanges(editing.text.text, draft.changes));
    editing.text.moveTo(editing.text.length - editing.unchangedTail(draft));
    return editing;
  }

  /** Null until a new note is first saved. */
  get id(): NoteId | null {
    return this.base?.note ?? null;
  }

  get isChanged(): boolean {
    return this.text.isChanged || this.attributes.isChanged || this.title.text !== (this.base?.state.title ?? '');
  }

  /** True if the note has been encrypted since the editing began, so that nothing typed can be kept without its password. */
  get needsPassword(): boolean {
    return this.base !== undefined && this.isChanged && isLockedSince(this.document, this.base);
  }

  /** True if the editing began on a plain version of a note that is now encrypted. */
  get isOvertaken(): boolean {
    return this.base !== undefined && isEncryptedSince(this.document, this.base);
  }

  get draft(): Draft {
    const { origin } = this;
    const from = 'base' in origin ? { note: origin.base.note, revision: origin.base.id } : origin;
    return {
      origin: from,
      title: this.title.text,
      attributes: this.attributes.changed,
      changes: this.text.changesSinceSaved(),
    };
  }

  /** If it fails or is cancelled, the changes stay as they are. Nothing may be typed until it has ended. */
  async save(settings: Settings, progress: Progress): Promise<Saved['merge']> {
    const { document, origin } = this;
    const body = this.text.text;
    const title = this.title.text.trim() || titleFrom(body);
    // Setting the title would settle a dispute about it.
    const edit = {
      ...this.attributes.read(settings),
      title: title === this.base?.state.title ? undefined : title,
      body,
    };
    const { note, merge }: Saved =
      'base' in origin
        ? await editNote(document, origin.base.note, edit, progress, origin.base)
        : { note: await addNote(document, origin, edit, progress), merge: 'none' };
    this.adopt(note);
    return merge;
  }

  /** Goes back to the note as it is stored. In the text this is one more step of undo. */
  revert(): void {
    this.adopt(this.id === null ? undefined : readNote(this.document, this.id));
  }

  keepDraft(): void {
    if (!this.isChanged) return this.discardDraft();
    keepDraft(this.document, this.draftId, this.draft, this.base);
    this.hasDraft = true;
  }

  discardDraft(): void {
    if (this.hasDraft) dropDraft(this.document, this.draftId);
    this.hasDraft = false;
  }

  /** The stored note that the changes apply to; undefined until a new one is first saved. */
  get base(): Revision | undefined {
    return 'base' in this.origin ? this.origin.base : undefined;
  }

  private unchangedTail({ changes }: StoredDraft): number {
    return (this.base?.body.text().length ?? 0) - (changes.at(-1)?.to ?? 0);
  }

  private adopt(base: Revision | undefined): void {
    // A note that has been encrypted elsewhere meanwhile cannot be read back. The editor closes next.
    const isReadable = !base || !isLocked(base);
    if (base && isReadable) this.origin = { base };
    const body = isReadable ? (base?.body.text() ?? '') : this.text.text;
    if (body !== this.text.text) this.text.replaceText(body);
    this.text.markSaved();
    this.title.text = this.base?.state.title ?? '';
    this.attributes.reset(stateOf(this.base));
    this.discardDraft();
  }
}
