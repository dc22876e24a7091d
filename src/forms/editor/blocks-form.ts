import { redo, undo } from '@codemirror/commands';
import { t } from '../../i18n/translate.js';
import { bind, type BoundCommand, type Command, type CommandGroup } from '../../keymap/command.js';
import type { Canvas } from '../../terminal/canvas.js';
import type { MouseEvent } from '../../terminal/events.js';
import { textWidth, truncate } from '../../terminal/width.js';
import { isClick, wheelRows } from '../../widgets/overlay.js';
import { drawCentred, wrapWords } from '../../widgets/paragraph.js';
import { theme } from '../../widgets/theme.js';
import { moveByKey, VirtualList, type Direction } from '../../widgets/virtual-list.js';
import { Attached } from '../attachments/attached.js';
import { BlockList, type Entry, type Rearranged } from '../attachments/block-list.js';
import { insertBlocks } from '../attachments/blocks.js';
import { droppedPaths } from '../attachments/dropped.js';
import { figureOf } from '../attachments/pictures.js';
import type { Form } from '../form.js';
import { formatBytes } from '../wording.js';
import { editorCommands } from './commands.js';
import type { Editor } from './editor.js';

const LONGEST_EXCERPT = 2000;
const LIST_SHARE = 0.4;

/** The blocks editor: the note as a list of paragraphs, pictures and attachments, above a preview of the current one. */
export class BlocksForm implements Form {
  private known: { readonly from: readonly unknown[]; readonly list: BlockList } | null = null;
  private readonly cursor = new VirtualList<number>({
    beyond: (from, direction, count) => {
      const { length } = this.list.entries;
      const start = from ?? (direction > 0 ? -1 : length);
      const indexes = Array.from({ length: count }, (_, step) => start + (step + 1) * direction);
      return indexes.filter((index) => index >= 0 && index < length);
    },
    refresh: (index) => (index < this.list.entries.length ? index : null),
  });

  constructor(readonly editor: Editor) {}

  get name(): string {
    return this.editor.markIfChanged(t('Edit blocks'));
  }

  get heading(): string {
    return this.editor.heading;
  }

  get footer(): string {
    return this.current ? `${this.index + 1}/${this.list.entries.length}` : '';
  }

  get status(): string {
    const { host } = this.editor.slot;
    const keys = { up: host.keyOf('blocks.moveUp'), down: host.keyOf('blocks.moveDown') };
    const { shown } = this.current ?? {};
    if (!shown) return t('{up} and {down} move a block. A pasted path is attached here.', keys);
    if (shown.isPicture) return t('{up} and {down} move it, Left and Right resize it, Enter opens it.', keys);
    return t('{up} and {down} move it, Enter opens it.', keys);
  }

  get current(): Entry | undefined {
    return this.list.entries[this.index];
  }

  get attached(): Attached {
    return new Attached(this.editor.slot.host, this.editor.editing.document, this.editor);
  }

  draw(canvas: Canvas, focused: boolean): void {
    const { entries } = this.list;
    if (entries.length === 0) {
      const key = this.editor.slot.host.keyOf('blocks.add');
      return drawCentred(canvas, t('{key} adds a picture or a file.', { key }), theme.muted);
    }
    const height = Math.min(entries.length, Math.ceil(canvas.height * LIST_SHARE));
    this.cursor.resize(height);
    this.cursor.rows.forEach((index, y) => {
      const cursor = focused ? theme.cursor : theme.idleCursor;
      this.drawEntry(canvas.row(y, index === this.index ? cursor : undefined).fill(), index);
    });
    canvas.row(height).fill(theme.border, '─');
    this.drawPreview(canvas.sub(1, height + 1, canvas.width - 2, canvas.height));
  }

  commands(): BoundCommand[] {
    return [...bind(blocksCommands, this), ...bind(editorCommands, this.editor)];
  }

  type(text: string): void {
    const { host } = this.editor.slot;
    if (text === '+' || text === '-') this.resize(text === '+' ? 1 : -1);
    else host.say(t('Text is typed in the text editor. {key} leads there.', { key: host.keyOf('editor.next') }));
  }

  paste(text: string): void {
    const { host } = this.editor.slot;
    const paths = droppedPaths(text);
    if (paths.length > 0) host.run(() => this.add(paths));
    else host.say(t('Only the full path of a file can be pasted here.'), 'warning');
  }

  mouse(event: MouseEvent): unknown {
    if (wheelRows(event) !== 0) return this.cursor.moveBy(wheelRows(event));
    return isClick(event) && this.cursor.pointAt(event.y) && event.double && this.enter();
  }

  moveCursor(key: string): void {
    if (this.current) moveByKey(this.cursor, key);
  }

  /** Attaches files, and shows them after the current block. */
  async add(paths: readonly string[]): Promise<void> {
    const index = Math.min(this.index + 1, this.list.blocks.length);
    const added = await this.attached.add(paths, (body, files) => insertBlocks(body, index, files));
    if (added.length > 0) this.select(index);
  }

  move(direction: Direction): void {
    this.apply(this.list.moved(this.index, direction));
  }

  resize(direction: Direction): void {
    if (this.current?.shown?.isPicture) this.apply(this.list.resized(this.index, direction));
  }

  async remove(): Promise<void> {
    const { attachment } = this.current ?? {};
    const rest = this.list.withoutBlock(this.index);
    if (rest) this.apply(rest);
    else if (attachment) await this.attached.remove(attachment.name);
  }

  enter(): unknown {
    const { shown, block } = this.current ?? {};
    if (shown) return this.attached.open(shown.name);
    this.editor.editing.text.moveTo(block?.from ?? 0);
    return this.editor.slot.host.runNamed('editor.next');
  }

  private get index(): number {
    return this.cursor.current ?? 0;
  }

  /** Brought up to date with the editor's text and the stored attachments. */
  private get list(): BlockList {
    const { editing } = this.editor;
    const from = [editing, editing.text.state.doc, editing.base];
    const earlier = this.known;
    if (earlier?.from.every((part, index) => part === from[index])) return earlier.list;
    const list = new BlockList(editing.text.text, editing.base?.state.attachments ?? []);
    this.known = { from, list };
    this.select(earlier?.from[0] === editing ? this.index : 0);
    return list;
  }

  private select(wanted: number): void {
    const index = Math.min(wanted, this.list.entries.length - 1);
    this.cursor.select(index < 0 ? null : index, (other) => other === index);
  }

  private apply(change: Rearranged | null): void {
    if (!change || change.body === this.list.body) return;
    this.editor.editing.text.replaceText(change.body);
    this.select(change.index);
  }

  private excerptOf({ block }: Entry): string {
    return block ? this.list.body.slice(block.from, Math.min(block.to, block.from + LONGEST_EXCERPT)) : '';
  }

  private drawEntry(line: Canvas, index: number): void {
    const entry = this.list.entries[index] ?? {};
    const { block, shown, attachment } = entry;
    const size = attachment ? formatBytes(attachment.size) : t('not attached');
    const detail = shown ? [block ? shown.width : t('not placed'), size].filter(Boolean).join(' · ') : '';
    const label = shown
      ? `${shown.isPicture ? '▣' : '▪'} ${shown.name}`
      : `¶ ${this.excerptOf(entry).replace(/\s+/g, ' ')}`;
    line.text(1, 0, truncate(label, line.width - textWidth(detail) - 3));
    line.text(line.width - 1 - textWidth(detail), 0, detail, index === this.index ? undefined : theme.muted);
  }

  private drawPreview(area: Canvas): void {
    const { document, id: note } = this.editor.editing;
    const { host } = this.editor.slot;
    const entry = this.current ?? {};
    const { shown, attachment } = entry;
    if (area.width < 1 || area.height < 1) return;
    if (shown?.isPicture && attachment && note !== null) {
      const figure = figureOf({ host, document, note }, attachment, shown.width, area);
      for (let y = 0; y < Math.min(area.height, figure.height); y++) area.spans(0, y, figure.row(y));
    } else {
      const text = shown ? (attachment?.name ?? t('It is not attached.')) : this.excerptOf(entry);
      wrapWords(text, area.width).forEach((line, y) => area.text(0, y, line));
    }
  }
}

const onAttachment = ({ current }: BlocksForm) => current?.shown !== undefined;
const onPicture = ({ current }: BlocksForm) => current?.shown?.isPicture === true;

function motion(name: string, label: string, key: string): Command<BlocksForm> {
  return { id: `blocks.${name}`, label, keys: [key], run: (form) => form.moveCursor(key) };
}

export const blocksCommands: CommandGroup<BlocksForm> = {
  title: 'In the blocks editor',
  commands: [
    {
      id: 'blocks.add',
      label: 'Add a picture or a file…',
      keys: ['F7', 'Insert'],
      menu: 'Edit',
      bar: 'Attach',
      contextual: true,
      run: (form) => form.add([]),
    },
    {
      id: 'blocks.paste',
      label: 'Attach the copied path',
      keys: ['Ctrl-V'],
      menu: 'Edit',
      run: (form) => form.paste(form.editor.slot.host.clipboard.read()),
    },
    {
      id: 'blocks.enter',
      label: 'Open the file, or edit the paragraph',
      keys: ['Enter'],
      menu: 'Edit',
      contextual: true,
      run: (form) => form.enter(),
    },
    {
      id: 'blocks.saveAs',
      label: 'Save the file as…',
      keys: ['F5'],
      menu: 'Edit',
      bar: 'Save as',
      contextual: true,
      applies: onAttachment,
      run: ({ attached, current }) => current?.shown && attached.saveAs(current.shown.name),
    },
    {
      id: 'blocks.remove',
      label: 'Remove the picture or file',
      keys: ['F8', 'Delete'],
      menu: 'Edit',
      bar: 'Remove',
      contextual: true,
      applies: onAttachment,
      run: (form) => form.remove(),
    },
    {
      id: 'blocks.moveUp',
      label: 'Move the block up',
      keys: ['Ctrl-U', 'Ctrl-Up', 'Alt-Up'],
      menu: 'Edit',
      run: (form) => form.move(-1),
    },
    {
      id: 'blocks.moveDown',
      label: 'Move the block down',
      keys: ['Ctrl-D', 'Ctrl-Down', 'Alt-Down'],
      menu: 'Edit',
      run: (form) => form.move(1),
    },
    {
      id: 'blocks.smaller',
      label: 'Make the picture smaller',
      keys: ['Left'],
      menu: 'Edit',
      applies: onPicture,
      run: (form) => form.resize(-1),
    },
    {
      id: 'blocks.larger',
      label: 'Make the picture larger',
      keys: ['Right'],
      menu: 'Edit',
      applies: onPicture,
      run: (form) => form.resize(1),
    },
    {
      id: 'blocks.undo',
      label: 'Undo a move or a size',
      keys: ['Ctrl-Z'],
      menu: 'Edit',
      run: ({ editor }) => editor.editing.text.run(undo),
    },
    {
      id: 'blocks.redo',
      label: 'Redo a move or a size',
      keys: ['Ctrl-Y'],
      menu: 'Edit',
      run: ({ editor }) => editor.editing.text.run(redo),
    },
    motion('previous', 'Previous block', 'Up'),
    motion('next', 'Next block', 'Down'),
    motion('pageUp', 'A page up', 'PageUp'),
    motion('pageDown', 'A page down', 'PageDown'),
    motion('first', 'First block', 'Home'),
    motion('last', 'Last block', 'End'),
  ],
};
