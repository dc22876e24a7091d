import { countTags } from '../../api/notes.js';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { bind, type BoundCommand, type CommandGroup } from '../../keymap/command.js';
import { cleanTags } from '../../model/note/note.js';
import { fold } from '../../model/text/fold.js';
import type { Canvas } from '../../terminal/canvas.js';
import type { MouseEvent } from '../../terminal/events.js';
import type { Span } from '../../terminal/style.js';
import { textWidth } from '../../terminal/width.js';
import { fieldCommands, type Field } from '../../widgets/field.js';
import { Hotspots, isClick, relativeTo } from '../../widgets/overlay.js';
import { wrapWords } from '../../widgets/paragraph.js';
import { matching } from '../../widgets/picker.js';
import { Suggestions } from '../../widgets/suggestions.js';
import { theme } from '../../widgets/theme.js';
import type { Form } from '../form.js';
import { ATTRIBUTES, TAGS, type Attribute } from './attributes.js';
import { editorCommands } from './commands.js';
import type { Editor } from './editor.js';

interface Line {
  readonly label: string;
  readonly field: Field;
  readonly attribute?: Attribute;
}

/** The attributes editor: a field for each, and below it how its text was read. */
export class AttributesForm implements Form {
  private focus = 0;
  private readonly suggestions = new Suggestions();
  private readonly spots = new Hotspots<number>();
  private origin = { x: 0, y: 0 };
  readonly footer = '';

  constructor(readonly editor: Editor) {}

  get name(): string {
    return this.editor.markIfChanged(t('Attributes'));
  }

  get heading(): string {
    return this.editor.heading;
  }

  get status(): string {
    return this.suggestions.isOpen
      ? t('Tab takes the tag.')
      : t('Up and Down choose a field. {key} is the next editor.', { key: this.editor.slot.host.keyOf('editor.next') });
  }

  get field(): Field {
    return this.lines[this.focus]?.field ?? this.editor.editing.title;
  }

  step(direction: 1 | -1): void {
    const { length } = this.lines;
    this.focus = (this.focus + direction + length) % length;
  }

  draw(canvas: Canvas, focused: boolean): void {
    const inner = canvas.sub(1, 0, canvas.width - 2, canvas.height);
    const { lines } = this;
    const indent = Math.max(...lines.map(({ label }) => textWidth(label))) + 1;
    const remarks = lines.map((line) => this.remarkOn(line, Math.max(1, inner.width - indent)));
    const gap = lines.length * 2 <= inner.height ? 1 : 0;
    const tops = [0];
    for (const remark of remarks) tops.push((tops.at(-1) ?? 0) + 1 + Math.max(gap, remark.length));
    const scrolled = Math.min(tops[this.focus] ?? 0, Math.max(0, (tops[this.focus + 1] ?? 0) - inner.height));

    this.spots.clear();
    this.origin = canvas.bounds;
    lines.forEach(({ label, field, attribute }, index) => {
      const y = (tops[index] ?? 0) - scrolled;
      const hasFocus = focused && index === this.focus;
      inner.text(0, y, label, hasFocus ? theme.activeTitle : theme.muted);
      field.draw(this.spots.add(inner.sub(indent, y, inner.width, 1), index), hasFocus, { hint: attribute?.hint() });
      remarks[index]?.forEach(({ text, style }, below) => inner.text(indent, y + 1 + below, text, style));
    });
    if (focused) this.suggestions.draw(inner, { x: indent, y: (tops[this.focus] ?? 0) - scrolled });
  }

  commands(): BoundCommand[] {
    const own = [
      ...bind(attributesCommands, this),
      ...bind(editorCommands, this.editor),
      ...bind(fieldCommands, this.field),
    ];
    const closing = (bound: BoundCommand) => ({ ...bound, run: () => (this.suggestions.close(), bound.run()) });
    return [...this.suggestions.commands(), ...own.map(closing)];
  }

  type(text: string): void {
    this.field.type(text);
    if (this.lines[this.focus]?.attribute === TAGS) this.suggestTags();
  }

  paste(text: string): void {
    this.field.paste(text);
  }

  mouse(event: MouseEvent): void {
    const onScreen = relativeTo({ x: -this.origin.x, y: -this.origin.y }, event);
    const spot = this.spots.at(onScreen);
    if (!spot) return;
    if (isClick(event)) this.focus = spot.value;
    if (spot.value === this.focus) this.field.mouse(relativeTo(spot.bounds, onScreen));
  }

  private get lines(): Line[] {
    const { editing } = this.editor;
    const others = ATTRIBUTES.map((attribute) => ({
      label: attribute.label(),
      field: editing.attributes.fieldOf(attribute),
      attribute,
    }));
    return [{ label: t('Title'), field: editing.title }, ...others];
  }

  private remarkOn({ attribute, field }: Line, width: number): Span[] {
    const { settings } = this.editor.slot.host;
    const wrapped = (text: string, style: Span['style']) =>
      wrapWords(text, width).map((part) => ({ text: part, style }));
    try {
      const edit = attribute && this.editor.editing.attributes.readOne(attribute, settings);
      const reading = (edit && attribute.describe?.(edit, settings)) ?? '';
      return reading === '' || reading === field.text.trim() ? [] : wrapped(`→ ${reading}`, theme.good);
    } catch (error) {
      return wrapped(describeError(error), theme.warning);
    }
  }

  private suggestTags(): void {
    const { field } = this;
    const cut = field.text.lastIndexOf(',') + 1;
    const [earlier, begun] = [cleanTags([field.text.slice(0, cut)]), field.text.slice(cut).trim().replace(/^#/, '')];
    const taken = new Set([...earlier, begun].map(fold));
    const known =
      begun === '' ? [] : countTags(this.editor.editing.document).filter(({ name }) => !taken.has(fold(name)));
    const offers = known.map(({ name }) => ({
      label: name,
      take: () => field.selectAll().type(`${[...earlier, name].join(', ')}, `),
    }));
    this.suggestions.offer(matching(offers, begun));
  }
}

export const attributesCommands: CommandGroup<AttributesForm> = {
  title: 'In the attributes editor',
  commands: [
    { id: 'attributes.next', label: 'Next field', keys: ['Down', 'Tab', 'Enter'], run: (form) => form.step(1) },
    { id: 'attributes.previous', label: 'Previous field', keys: ['Up', 'Shift-Tab'], run: (form) => form.step(-1) },
    {
      id: 'attributes.paste',
      label: 'Paste',
      keys: ['Ctrl-V'],
      menu: 'Edit',
      run: (form) => form.paste(form.editor.slot.host.clipboard.read()),
    },
  ],
};
