import { markdownLink } from '../escape.js';
import { type ListItem, type Paragraph, type StyledRun, writeMarkdown } from '../writer.js';
import { withLinks } from './links.js';
import { type Look, type MarkupLine, readMarkup, type Span } from './markup.js';

export interface Converted {
  readonly markdown: string;
  /** The files that its pictures name. */
  readonly pictures: ReadonlySet<string>;
  /** Its `mnt://` links, as the Markdown spells them. */
  readonly addresses: ReadonlySet<string>;
}

const DEFAULT_SIZE = 11;
const LONGEST_HEADING = 200;
const YELLOW = '#ffff00';
const [OPEN_BOX, DONE_BOX] = ['\ue470', '\ue531'];
const ITEM_START = /^[ \t]*(?:(•|\d{1,9}\.|[A-Za-z]\.)\t)?(?:([\ue470\ue531])[ \t]?)?/;
const FIXED_WIDTH = /mono(?!type)|courier|consol|menlo|monaco/i;

/** Without the note's UID, which an encrypted text keeps when a move gives the note and its files another. */
export function pictureNameOf(file: string): string {
  return /img\d{1,9}\.jpe?g$/i.exec(file)?.[0].toLowerCase() ?? file;
}

const textOf = (spans: readonly Span[]) => spans.map(({ text, isPicture }) => (isPicture ? '\ufffc' : text)).join('');
const visible = ({ spans }: MarkupLine) => spans.filter(({ text }) => text.trim() !== '');

function isAll(line: MarkupLine | undefined, has: (look: Look) => boolean | undefined): boolean {
  return line?.layout !== undefined && visible(line).every(({ look, isPicture }) => !isPicture && has(look));
}

const isTitleLike = (line: MarkupLine) => line.layout?.alignment === 'center' && isAll(line, ({ bold }) => bold);

/** The user's default font is not in the file, so the size that most of the text has stands for it. */
function usualSize(lines: readonly MarkupLine[]): number {
  const amounts = new Map<number, number>();
  for (const { look, text } of lines.filter((line) => !isTitleLike(line)).flatMap(visible)) {
    if (look.size) amounts.set(look.size, (amounts.get(look.size) ?? 0) + text.length);
  }
  return [...amounts].sort(([, a], [, b]) => b - a)[0]?.[0] ?? DEFAULT_SIZE;
}

function withoutStart(spans: readonly Span[], length: number): Span[] {
  let left = length;
  return spans.map((span) => {
    const text = span.text.slice(left);
    left = Math.max(0, left - span.text.length);
    return { ...span, text };
  });
}

function itemOf({ spans }: MarkupLine): { item: ListItem; spans: Span[] } | undefined {
  const [start = '', marker, box] = ITEM_START.exec(textOf(spans)) ?? [];
  if (!marker && !box) return undefined;
  // Only bullets and numbers can have a checkbox.
  const isKept = marker !== undefined && marker !== '•' && (!box || /^\d/.test(marker));
  const item = { depth: 0, marker: isKept ? marker : '-', done: box ? box === DONE_BOX : undefined };
  return { item, spans: withoutStart(spans, start.length) };
}

class Converter {
  readonly pictures = new Set<string>();
  readonly addresses = new Set<string>();
  private readonly size: number;
  /** False if all of the text has a fixed width, which is then only the user's font. */
  private readonly showsCode: boolean;

  constructor(private readonly lines: readonly MarkupLine[]) {
    this.size = usualSize(lines);
    this.showsCode = lines.some((line) => visible(line).some(({ look }) => !FIXED_WIDTH.test(look.face ?? '')));
  }

  paragraphs(): Paragraph[] {
    const paragraphs: Paragraph[] = [];
    let prose: (Paragraph & { runs: StyledRun[] }) | undefined;
    for (const [index, line] of this.lines.entries()) {
      prose?.runs.push({ text: '\n' });
      if (!line.layout) continue;
      const special = this.item(line) ?? this.heading(line, index);
      if (special) {
        paragraphs.push(special);
        prose = undefined;
        continue;
      }
      const [alignment, quote] = [line.layout.alignment, Number(line.layout.isIndented)];
      if (prose?.alignment !== alignment || prose.quote !== quote)
        paragraphs.push((prose = { runs: [], alignment, quote }));
      for (const run of this.runs(line.spans)) prose.runs.push(run);
    }
    return paragraphs;
  }

  private item(line: MarkupLine): Paragraph | undefined {
    const found = itemOf(line);
    return found && { item: found.item, runs: this.runs(found.spans), alignment: line.layout?.alignment };
  }

  /** Headings have no tag. A long line in their style is a passage, and so are several in a row. */
  private heading(line: MarkupLine, index: number): Paragraph | undefined {
    if (line.layout?.isIndented || textOf(line.spans).length > LONGEST_HEADING) return undefined;
    const without = (style: 'bold' | 'italic') => this.runs(line.spans).map((run) => ({ ...run, [style]: false }));
    if (this.isTitle(line)) return { heading: 1, runs: without('bold') };
    const style = (['bold', 'italic'] as const).find((each) => isAll(line, (look) => look[each]));
    if (!style) return undefined;
    const isAlike = (other: MarkupLine | undefined) =>
      other && !this.isTitle(other) && isAll(other, (look) => look[style]) && !itemOf(other);
    if (isAlike(this.lines[index - 1]) || isAlike(this.lines[index + 1])) return undefined;
    return { heading: style === 'bold' ? 2 : 3, runs: without(style), alignment: line.layout?.alignment };
  }

  private isTitle(line: MarkupLine): boolean {
    return isTitleLike(line) && isAll(line, ({ size = 0 }) => size > this.size);
  }

  private runs(spans: readonly Span[]): StyledRun[] {
    return spans.flatMap(({ look, text, isPicture }) => {
      if (isPicture) {
        this.pictures.add(text);
        return { text: `!${markdownLink('', 'attachment', pictureNameOf(text))}`, verbatim: true };
      }
      const highlight = look.background === YELLOW;
      const run = {
        ...look,
        text: text.replaceAll(OPEN_BOX, '☐').replaceAll(DONE_BOX, '☒'),
        code: this.showsCode && FIXED_WIDTH.test(look.face ?? ''),
        highlight,
        background: highlight ? undefined : look.background,
      };
      return withLinks(run, this.addresses);
    });
  }
}

/** The text of a MyNotex note as Markdown. */
export function convertMarkup(markup: string): Converted {
  const converter = new Converter(readMarkup(markup));
  return {
    markdown: writeMarkdown(converter.paragraphs()),
    pictures: converter.pictures,
    addresses: converter.addresses,
  };
}
