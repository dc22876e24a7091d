import { plural, t } from '../i18n/translate.js';
import { bind, type BoundCommand, type CommandGroup } from '../keymap/command.js';
import type { Canvas } from '../terminal/canvas.js';
import { textWidth } from '../terminal/width.js';
import { Field, fieldCommands } from './field.js';
import { theme } from './theme.js';

/** A text that can be searched. Each search returns whether there was a hit. */
export interface Findable {
  /** Marks every hit, and goes to the nearest. `''` clears the marks. */
  search(text: string): boolean;
  findNext(direction: 1 | -1): boolean;
  readonly replacing?: {
    current(replacement: string): void;
    all(replacement: string): number;
  };
}

/** Find, and replace, in the last lines of a panel. */
export class FindBar {
  private mode: 'closed' | 'find' | 'replace' = 'closed';
  private readonly query = new Field('', () => this.report(this.target.search(this.query.text)));
  private readonly replacement = new Field();
  private outcome = '';
  field = this.query;

  constructor(private readonly target: Findable) {}

  get isOpen(): boolean {
    return this.mode !== 'closed';
  }

  get isReplacing(): boolean {
    return this.mode === 'replace';
  }

  get status(): string {
    if (this.outcome !== '') return this.outcome;
    if (this.isReplacing && this.field === this.query)
      return t('Type what to find, in any case. Enter goes on to the replacement.');
    return this.isReplacing
      ? t('Enter replaces · Down skips · Alt-A replaces all · Esc closes')
      : t('Enter or Down: next · Up: previous · Esc closes');
  }

  open(mode: 'find' | 'replace', text = ''): void {
    this.mode = mode;
    this.field = this.query;
    if (text !== '' && !text.includes('\n')) this.query.text = text;
    this.query.selectAll();
    this.report(this.target.search(this.query.text));
  }

  close(): void {
    if (this.isOpen) this.target.search('');
    this.mode = 'closed';
  }

  step(direction: 1 | -1): void {
    this.report(this.target.findNext(direction));
  }

  switchField(): void {
    this.field = this.field === this.query ? this.replacement : this.query;
    this.outcome = '';
  }

  enter(): void {
    if (!this.isReplacing) this.step(1);
    else if (this.field === this.query) this.switchField();
    else this.target.replacing?.current(this.replacement.text);
  }

  replaceAll(): void {
    const count = this.target.replacing?.all(this.replacement.text) ?? 0;
    this.outcome = plural(count, 'Replaced {count} hit.', 'Replaced {count} hits.');
  }

  commands(): BoundCommand[] {
    return this.isOpen ? [...bind(findCommands, this), ...bind(fieldCommands, this.field)] : [];
  }

  /** Returns the room that it leaves. */
  draw(canvas: Canvas, focused: boolean): Canvas {
    const all = [[t('Find'), this.query] as const, [t('Replace'), this.replacement] as const];
    const lines = all.slice(0, { closed: 0, find: 1, replace: 2 }[this.mode]);
    const top = canvas.height - lines.length;
    const indent = Math.max(0, ...lines.map(([label]) => textWidth(label))) + 1;
    lines.forEach(([label, field], index) => {
      canvas.text(0, top + index, label, theme.accent);
      field.draw(canvas.sub(indent, top + index, canvas.width - indent, 1), focused && field === this.field);
    });
    return canvas.sub(0, 0, canvas.width, top);
  }

  private report(isFound: boolean): void {
    this.outcome =
      isFound || this.query.text === '' ? '' : t('"{text}" is not in this note.', { text: this.query.text });
  }
}

const isReplacing = (bar: FindBar) => bar.isReplacing;

export const findCommands: CommandGroup<FindBar> = {
  title: 'Finding in a note',
  commands: [
    { id: 'find.enter', label: 'Next hit, or replace this one', keys: ['Enter'], run: (bar) => bar.enter() },
    { id: 'find.next', label: 'Next hit', keys: ['Down'], menu: 'Edit', run: (bar) => bar.step(1) },
    {
      id: 'find.previous',
      label: 'Previous hit',
      keys: ['Up', 'Shift-Enter'],
      menu: 'Edit',
      run: (bar) => bar.step(-1),
    },
    {
      id: 'find.otherField',
      label: 'Other field',
      keys: ['Tab', 'Shift-Tab'],
      applies: isReplacing,
      run: (bar) => bar.switchField(),
    },
    {
      id: 'find.replaceAll',
      label: 'Replace all',
      keys: ['Alt-A'],
      menu: 'Edit',
      applies: isReplacing,
      run: (bar) => bar.replaceAll(),
    },
    { id: 'find.close', label: 'Stop finding', keys: ['Esc'], menu: 'Edit', run: (bar) => bar.close() },
  ],
};
