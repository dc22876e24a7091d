import type { Document } from '../api/workspace.js';
import { filingCommands } from '../forms/arranging/commands.js';
import type { Editor, EditorStart } from '../forms/editor/editor.js';
import type { Form, Host, Navigator, Place, Sheet, Slot } from '../forms/form.js';
import { FinderForm } from '../forms/lists/finder-form.js';
import { Navigation } from '../forms/lists/navigation.js';
import { followLink } from '../forms/note/follow.js';
import { Reader } from '../forms/note/reader.js';
import { bind, type BoundCommand } from '../keymap/command.js';
import type { NoteId } from '../model/note/note.js';
import type { JsonObject } from '../system/json-file.js';
import type { EditorKind } from '../system/settings.js';
import type { LinkTarget } from '../widgets/markdown/view.js';

/** The two panels, as one of them sees them. */
export interface Pair {
  readonly isDependent: boolean;
  otherThan(panel: Panel): Panel;
  /** The panel whose list this one shows or follows. */
  leaderOf(panel: Panel): Panel;
  activate(panel: Panel): void;
}

/** One half of the screen: a list, the note under a list's cursor, or an editor. */
export class Panel implements Slot {
  own: Navigation;
  readonly reader = new Reader(this);
  showsNote = false;
  editor: Editor | null = null;
  editorClosedAt = 0;
  editorKind: EditorKind = 'text';
  sheets: readonly Sheet[] = [];
  private editorForms: Record<EditorKind, Form> | null = null;

  constructor(
    readonly host: Host,
    private readonly pair: Pair,
    document: Document,
    saved?: JsonObject,
  ) {
    this.own = new Navigation(this, document, saved);
  }

  /** True in dependent mode, for the panel that has no list of its own. */
  get follows(): boolean {
    return this.pair.leaderOf(this) !== this;
  }

  get navigation(): Navigation {
    return this.pair.leaderOf(this).own;
  }

  get navigator(): Navigator {
    return this.navigation.form;
  }

  get opposite(): Navigator | null {
    const { form } = this.pair.otherThan(this).navigation;
    return this.pair.isDependent || form instanceof FinderForm ? null : form;
  }

  get form(): Form {
    const own = this.sheets.at(-1) ?? this.editorForms?.[this.editorKind];
    return own ?? (this.follows || this.showsNote ? this.reader : this.own.form);
  }

  /** The panel in which this one's current note is shown and edited. */
  get notePanel(): Panel {
    return this.pair.isDependent && !this.follows ? this.pair.otherThan(this) : this;
  }

  commands(): BoundCommand[] {
    const { form } = this;
    return form === this.reader ? [...form.commands(), ...bind(filingCommands, this.navigation.form)] : form.commands();
  }

  jumpTo(place: Place): void {
    this.sheets = [];
    this.navigation.jumpTo(place);
  }

  async search(query?: string): Promise<void> {
    const { ResultsForm } = await import('../forms/search/results.js');
    // Else the editor would follow the cursor to the best hit of every letter typed.
    const { editor } = this.pair.leaderOf(this).notePanel;
    if (editor && !(await editor.leave())) return;
    const results = this.navigation.showFinder('search', ResultsForm);
    if (query !== undefined) results.searchFor(query);
    results.field.selectAll();
    this.showList();
  }

  follow(document: Document, link: LinkTarget): unknown {
    return followLink(this, { document, revision: this.editor?.editing.base }, link);
  }

  showNote(): void {
    if (this.notePanel === this) this.showsNote = true;
    this.pair.activate(this.notePanel);
  }

  showList(): void {
    const leader = this.pair.leaderOf(this);
    leader.showsNote = false;
    this.reader.findBar.close();
    this.pair.activate(leader);
  }

  async openEditor(document: Document, start: EditorStart): Promise<void> {
    document.requireWritable();
    const { Editor, formsOf } = await import('../forms/editor/editor-forms.js');
    this.editor = new Editor(this, document, start);
    this.editorForms = formsOf(this.editor);
    // A new note starts with its words.
    this.editorKind = 'base' in start ? this.host.settings.defaultEditor : 'text';
    this.pair.activate(this);
  }

  closeEditor(): void {
    this.editor = this.editorForms = null;
    this.editorClosedAt = Date.now();
    if (this.follows) this.pair.activate(this.pair.leaderOf(this));
  }

  openSheet(sheet: Sheet): void {
    this.sheets = [...this.sheets, sheet];
  }

  closeSheet(): void {
    this.sheets = this.sheets.slice(0, -1);
    this.editorClosedAt = Date.now();
  }

  /** False, with the sheets still open, if what is being typed in one cannot be saved. */
  async leaveSheets(): Promise<boolean> {
    for (const sheet of this.sheets) if ((await sheet.finish?.()) === false) return false;
    this.sheets = [];
    return true;
  }

  hasSheetOf(document: Document): boolean {
    return this.sheets.some((sheet) => sheet.document === document);
  }

  /** Closes the sheets of a document that is about to be locked or closed, without saving. */
  dropSheetsOf(document: Document): void {
    if (this.hasSheetOf(document)) this.sheets = [];
  }

  isEditing(document: Document, id: NoteId): boolean {
    return this.editor?.editing.document === document && this.editor.editing.id === id;
  }

  unsavedText(document: Document, id: NoteId): string | undefined {
    const other = this.pair.otherThan(this);
    return other.isEditing(document, id) ? other.editor?.textSoFar : undefined;
  }
}
