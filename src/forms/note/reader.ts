import { pathOf } from '../../api/lists.js';
import { readNote } from '../../api/notes.js';
import { t } from '../../i18n/translate.js';
import { bind, type BoundCommand, type CommandGroup } from '../../keymap/command.js';
import { escapeMarkdown } from '../../markdown/escape.js';
import { findHeading } from '../../markdown/headings.js';
import { ROOT, type NoteId } from '../../model/note/note.js';
import { fold } from '../../model/text/fold.js';
import type { Canvas } from '../../terminal/canvas.js';
import type { MouseEvent } from '../../terminal/events.js';
import { FindBar } from '../../widgets/find-bar.js';
import { viewCommands } from '../../widgets/markdown/commands.js';
import { MarkdownView, type LinkTarget } from '../../widgets/markdown/view.js';
import { relativeTo } from '../../widgets/overlay.js';
import { drawCentred } from '../../widgets/paragraph.js';
import { theme } from '../../widgets/theme.js';
import { describeFailure } from '../failure.js';
import type { Form, ListRow, Slot } from '../form.js';
import { formatCharacters, noteStatus, shortTitle, titleById } from '../wording.js';
import { followLink, noteMeant, targetOf, type LinkSource } from './follow.js';
import { contentOf, NOTE_FORMS, type NoteFormKind, type Reading } from './note-forms.js';

interface Shown extends Reading {
  readonly kind: NoteFormKind;
  readonly terms: string;
}

/** The note under the cursor, rendered. It reads the note only when it is needed, so a held key skips the rest. */
export class Reader implements Form {
  private readonly markdown = new MarkdownView((link) => this.slot.host.run(() => this.follow(link)));
  kind: NoteFormKind = 'text';
  private shown: Shown | null = null;
  readonly findBar = new FindBar({
    search: (text) => {
      this.view.highlight(text === '' ? this.slot.navigator.terms : [fold(text)]);
      return text !== '' && this.view.findNext(1);
    },
    findNext: (direction) => this.view.findNext(direction),
  });

  constructor(readonly slot: Slot) {}

  get name(): string {
    return t(NOTE_FORMS[this.kind].label);
  }

  get heading(): string {
    const { row } = this;
    return row ? shortTitle(row.document, row.note.id) : '';
  }

  get footer(): string {
    return this.row ? this.view.position : '';
  }

  get status(): string {
    if (this.findBar.isOpen) return this.findBar.status;
    const link = this.view.focusedLink;
    if (!link || !this.row) return noteStatus(this.row?.note);
    const id = this.resolve(targetOf(link));
    const isOwn = this.kind === 'card' && id === undefined;
    if (isOwn) return t('Enter goes there.');
    return id === undefined ? targetOf(link) : t('Enter goes to {path}', { path: pathOf(this.row.document, id) });
  }

  /** The view, brought up to date with the cursor. */
  get view(): MarkdownView {
    try {
      return this.currentView();
    } catch (error) {
      // Else the note before would stay on the screen, under this one's title.
      this.forget();
      this.markdown.show({ header: [], body: escapeMarkdown(describeFailure(error)), mentionTitle: () => null });
      return this.markdown;
    }
  }

  private currentView(): MarkdownView {
    const { row, shown, markdown, kind } = this;
    const unsaved = row ? this.slot.unsavedText(row.document, row.note.id) : undefined;
    const { terms } = this.slot.navigator;
    if (!row || (row === shown?.row && unsaved === shown.unsaved && kind === shown.kind)) return markdown;

    const isSameNote = row.document === shown?.row.document && row.note.id === shown.row.note.id;
    const head = readNote(row.document, row.note.id);
    // The earlier one has its text in memory already.
    const revision = isSameNote && head.id === shown.revision.id && !head.state.encrypted ? shown.revision : head;
    this.shown = { row, revision, unsaved, kind, terms: terms.join('\n') };
    const mentionTitle = (target: string) => {
      const id = this.resolve(target);
      return id === undefined ? null : titleById(row.document, id);
    };
    const content = { ...contentOf(kind, this.shown, this.slot.host), mentionTitle };
    const staysInPlace = isSameNote && kind === shown.kind && (terms.length === 0 || this.shown.terms === shown.terms);
    if (staysInPlace) markdown.update(content);
    else markdown.show(content);
    if (this.findBar.isOpen) return markdown;
    markdown.highlight(terms);
    if (!staysInPlace && terms.length > 0) markdown.findNext(1);
    return markdown;
  }

  draw(canvas: Canvas, focused: boolean): void {
    const area = this.findBar.draw(canvas.sub(1, 0, canvas.width - 2, canvas.height), focused);
    if (this.row) this.view.draw(area, focused);
    else drawCentred(area, t('The note under the cursor is shown here.'), theme.muted);
  }

  commands(): BoundCommand[] {
    const inText = this.row ? bind(viewCommands, this.view) : [];
    return [...this.findBar.commands(), ...bind(readerCommands, this), ...inText];
  }

  type(text: string): void {
    if (this.findBar.isOpen) this.findBar.field.type(text);
    else this.slot.host.say(t('{key} edits this note.', { key: this.slot.host.keyOf('note.edit') }));
  }

  paste(text: string): void {
    this.type(text.replace(/\s+/g, ' '));
  }

  mouse(event: MouseEvent): void {
    if (this.row) this.view.mouse(relativeTo({ x: 1, y: 0 }, event));
  }

  /** Lets go of the text that it has shown. */
  forget(): void {
    this.shown = null;
    this.markdown.show({ header: [], body: '', mentionTitle: () => null });
    this.findBar.close();
  }

  copy(): void {
    const { host } = this.slot;
    const text = this.view.hasSelection ? this.view.selectedText() : (this.shown?.revision.body.text() ?? '');
    host.clipboard.write(text);
    host.say(t('Copied {amount}.', { amount: formatCharacters(text.length) }));
  }

  get row(): ListRow | null {
    const { current } = this.slot.navigator;
    return current?.note.id === ROOT ? null : current;
  }

  private get source(): LinkSource | null {
    const { shown } = this;
    return shown && { document: shown.row.document, revision: shown.revision, isOwn: shown.kind === 'card' };
  }

  private resolve(target: string): NoteId | undefined {
    return this.source ? noteMeant(this.source, target) : undefined;
  }

  private follow(link: LinkTarget): unknown {
    const { source } = this;
    const heading =
      link.kind === 'address' && !source?.isOwn
        ? findHeading(source?.revision?.body.text() ?? '', link.address)
        : undefined;
    if (heading === undefined) return source && followLink(this.slot, source, link);
    return (this.view.place = heading);
  }
}

const hasNote = (reader: Reader) => reader.row !== null;

export const readerCommands: CommandGroup<Reader> = {
  title: viewCommands.title,
  commands: [
    {
      id: 'view.copy',
      label: 'Copy the selection, or the note',
      keys: ['Ctrl-C', 'Ctrl-Insert'],
      menu: 'Edit',
      contextual: true,
      applies: hasNote,
      run: (reader) => reader.copy(),
    },
    {
      id: 'view.find',
      label: 'Find in the note',
      keys: ['Ctrl-F', 'Ctrl-3', 'Alt-3'],
      menu: 'Edit',
      contextual: true,
      applies: hasNote,
      run: (reader) => reader.findBar.open('find'),
    },
    {
      id: 'view.previousNote',
      label: 'Previous note',
      keys: ['Ctrl-PageUp', 'Alt-P'],
      menu: 'Go',
      run: ({ slot }) => slot.navigator.step(-1),
    },
    {
      id: 'view.nextNote',
      label: 'Next note',
      keys: ['Ctrl-PageDown', 'Alt-N'],
      menu: 'Go',
      run: ({ slot }) => slot.navigator.step(1),
    },
    {
      id: 'view.close',
      label: 'Back to the list',
      keys: ['Esc'],
      menu: 'Go',
      run: ({ view, slot }) => (view.hasSelection ? view.clearSelection() : slot.showList()),
    },
  ],
};
