import { t } from '../../i18n/translate.js';
import { bind, type BoundCommand, type CommandGroup } from '../../keymap/command.js';
import { Canvas, type Grid, type Point } from '../../terminal/canvas.js';
import type { MouseEvent } from '../../terminal/events.js';
import { textWidth } from '../../terminal/width.js';
import { Field, fieldCommands } from '../../widgets/field.js';
import { FindBar } from '../../widgets/find-bar.js';
import { Typist } from '../../widgets/formatting/typist.js';
import { isClick, NOWHERE, relativeTo } from '../../widgets/overlay.js';
import { textCommands, textMotions } from '../../widgets/text-area/commands.js';
import type { TextArea } from '../../widgets/text-area/text-area.js';
import { theme } from '../../widgets/theme.js';
import type { Form } from '../form.js';
import { withLength } from '../wording.js';
import { editorCommands } from './commands.js';
import { Completion } from './completion.js';
import type { Editing } from './editing.js';
import type { Editor } from './editor.js';
import { formattingCommands, serializeStyles } from './formatting-commands.js';

const TEXT_CORNER = { x: 1, y: 2 };

/** Where the cursor of `area` is, on a canvas of that size. */
function cursorIn(area: TextArea, { width, height }: Canvas): Point | null {
  const grid: Grid = { lines: [], styleId: () => 0, cursor: null };
  area.draw(new Canvas(grid, { x: 0, y: 0, width, height }), true);
  return grid.cursor;
}

/** The text editor: the title on its first line, and the body below. */
export class TextForm implements Form {
  /** The note whose title has the cursor. A new note starts there, and any other in its text. */
  private titleFocus = new WeakMap<Editing, boolean>();
  private aids: { readonly typist: Typist; readonly completion: Completion } | undefined;
  /** Where a small menu opens. */
  corner: Point = NOWHERE;
  readonly findBar = new FindBar({
    search: (text) => {
      this.area.highlight(text);
      return text !== '' && this.area.findNext(1, true);
    },
    findNext: (direction) => this.area.findNext(direction),
    replacing: {
      current: (replacement) => this.area.replaceCurrent(replacement),
      all: (replacement) => this.area.replaceAll(replacement),
    },
  });

  constructor(readonly editor: Editor) {}

  get name(): string {
    return this.editor.markIfChanged(t('Edit'));
  }

  get heading(): string {
    return this.editor.heading;
  }

  get footer(): string {
    return this.isInTitle ? '' : this.area.position;
  }

  get status(): string {
    if (this.findBar.isOpen) return this.findBar.status;
    if (this.isInTitle) return t('Type the title. Enter goes on to the text.');
    if (this.completion.box.isOpen) return t('Tab takes the completion. Esc hides it.');
    const styles = serializeStyles(this.typist.pen);
    if (styles !== '') return t('Style of what you type: {styles}', { styles });
    return withLength(this.editor.editing.isChanged ? t('Not saved yet') : t('No changes'), this.area.length);
  }

  get area(): TextArea {
    return this.editor.editing.text;
  }

  get typist(): Typist {
    return this.aidsOfNote.typist;
  }

  get isInTitle(): boolean {
    const { editing } = this.editor;
    return this.titleFocus.get(editing) ?? (editing.id === null && editing.text.length === 0);
  }

  set isInTitle(isInTitle: boolean) {
    this.titleFocus.set(this.editor.editing, isInTitle);
  }

  /** Whatever has the cursor. */
  get input(): Field | TextArea {
    if (this.findBar.isOpen) return this.findBar.field;
    return this.isInTitle ? this.editor.editing.title : this.area;
  }

  draw(canvas: Canvas, focused: boolean): void {
    const { title } = this.editor.editing;
    const body = this.findBar.draw(canvas.sub(TEXT_CORNER.x, 0, canvas.width - 2, canvas.height), focused);
    title.draw(body.row(0), focused && this.input === title, { style: { bold: true }, hint: t('Title') });
    body.row(1).fill(theme.border, '─');
    const text = body.sub(0, TEXT_CORNER.y, body.width, body.height - TEXT_CORNER.y);
    const hasCursor = focused && this.input === this.area;
    this.area.draw(text, hasCursor);
    this.corner = text.bounds;
    this.typist.markSeen();
    this.drawCompletions(text, hasCursor);
  }

  commands(): BoundCommand[] {
    const { input, area, completion } = this;
    const own = [...this.findBar.commands(), ...bind(editorCommands, this.editor), ...bind(textFormCommands, this)];
    if (this.findBar.isOpen) return own;
    own.push(...bind(formattingCommands, this));
    if (input instanceof Field) return [...own, ...bind(fieldCommands, input)];
    // Only drawing opens the box, so that keys which were never meant for it pass it by.
    if (completion.box.isOpen) completion.update();
    return [...completion.box.commands(), ...own, ...bind(textCommands, area), ...bind(textMotions, area)];
  }

  type(text: string): void {
    (this.input === this.area ? this.typist : this.input).type(text);
  }

  paste(text: string): void {
    const [first = '', ...others] = text.split('\n');
    if (this.input !== this.editor.editing.title || others.join('') === '') return this.input.paste(text);
    // A title has one line, so the rest of a longer paste starts the text.
    this.input.paste(first);
    this.isInTitle = false;
    this.area.paste(others.join('\n'));
  }

  mouse(event: MouseEvent): void {
    if (isClick(event)) {
      this.findBar.close();
      this.isInTitle = event.y < TEXT_CORNER.y;
    }
    if (this.isInTitle && !event.action.startsWith('wheel')) {
      this.editor.editing.title.mouse(relativeTo({ x: TEXT_CORNER.x, y: 0 }, event));
    } else this.area.mouse(relativeTo(TEXT_CORNER, event));
  }

  copy(cuts: boolean): void {
    this.editor.slot.host.clipboard.write(this.input.selectedText());
    if (cuts) this.input.paste('');
  }

  find(mode: 'find' | 'replace'): void {
    this.isInTitle = false;
    this.findBar.open(mode, this.area.selectedText());
  }

  private get completion(): Completion {
    return this.aidsOfNote.completion;
  }

  private get aidsOfNote() {
    const { text, document } = this.editor.editing;
    if (this.aids?.typist.area !== text)
      this.aids = { typist: new Typist(text), completion: new Completion(text, document) };
    return this.aids;
  }

  private drawCompletions(canvas: Canvas, hasCursor: boolean): void {
    const { completion } = this;
    completion.update();
    if (!hasCursor) completion.box.close();
    const cursor = completion.box.isOpen ? cursorIn(this.area, canvas) : null;
    if (cursor)
      completion.box.draw(canvas, { x: Math.max(0, cursor.x - textWidth(completion.typed) - 1), y: cursor.y });
  }
}

const hasSelection = (form: TextForm) => form.input.hasSelection;

export const textFormCommands: CommandGroup<TextForm> = {
  title: textCommands.title,
  commands: [
    {
      id: 'text.toBody',
      label: 'From the title to the text',
      keys: ['Enter', 'Down', 'Tab'],
      applies: (form) => form.isInTitle,
      run: (form) => (form.isInTitle = false),
    },
    {
      id: 'text.toTitle',
      label: 'Edit the title',
      keys: ['Shift-Tab'],
      menu: 'Note',
      applies: (form) => !form.isInTitle,
      run: (form) => (form.isInTitle = true),
    },
    {
      id: 'text.upToTitle',
      label: 'From the first line to the title',
      keys: ['Up'],
      applies: (form) => !form.isInTitle && form.area.onFirstRow,
      run: (form) => (form.isInTitle = true),
    },
    {
      id: 'text.cut',
      label: 'Cut',
      keys: ['Ctrl-X', 'Shift-Delete'],
      menu: 'Edit',
      contextual: true,
      applies: hasSelection,
      run: (form) => form.copy(true),
    },
    {
      id: 'text.copy',
      label: 'Copy',
      keys: ['Ctrl-C', 'Ctrl-Insert'],
      menu: 'Edit',
      contextual: true,
      applies: hasSelection,
      run: (form) => form.copy(false),
    },
    {
      id: 'text.paste',
      label: 'Paste',
      keys: ['Ctrl-V', 'Shift-Insert'],
      menu: 'Edit',
      contextual: true,
      run: (form) => form.paste(form.editor.slot.host.clipboard.read()),
    },
    {
      id: 'text.find',
      label: 'Find in the note',
      keys: ['Ctrl-F', 'Ctrl-3', 'Alt-3'],
      menu: 'Edit',
      contextual: true,
      run: (form) => form.find('find'),
    },
    {
      id: 'text.replace',
      label: 'Replace',
      keys: ['Ctrl-R'],
      menu: 'Edit',
      contextual: true,
      run: (form) => form.find('replace'),
    },
  ],
};
