import type { Alignment } from '../../markdown/html.js';
import type { AlignedLine } from './inline.js';
import type { Block, Line, List } from './rich-text.js';

interface Paragraph {
  readonly kind: 'paragraph';
  readonly lines: Line[];
  readonly alignment: Alignment;
}

const LETTERED_ITEM = /^[A-Za-z][.)] /;

/** Makes blocks of a paragraph's lines. Markdown knows neither alignment nor lettered lists, so these start here. */
export class Paragraphs {
  /** `b.` is an item only after an `a.`, which keeps `J. Smith` a name. */
  private readonly expected = new Set(['a', 'A'].map((letter) => letter.charCodeAt(0)));

  of(lines: readonly AlignedLine[]): Block[] {
    const blocks: Block[] = [];
    let paragraph: Paragraph | undefined;
    let list: (List & { items: List['items'][number][] }) | undefined;
    for (const { runs, alignment = paragraph?.alignment ?? 'left' } of lines) {
      const item = this.itemOf(runs);
      if (item) {
        const { marker, numbering, number } = item;
        if (list?.numbering !== numbering || list.start + list.items.length !== number) {
          blocks.push((list = { kind: 'list', numbering, start: number, items: [] }));
        }
        paragraph = { kind: 'paragraph', lines: [item.runs], alignment };
        list.items.push({ marker, done: null, blocks: [paragraph] });
      } else if (paragraph?.alignment === alignment) paragraph.lines.push(runs);
      else {
        blocks.push((paragraph = { kind: 'paragraph', lines: [runs], alignment }));
        list = undefined;
      }
    }
    return blocks;
  }

  private itemOf([first, ...rest]: Line) {
    if (first?.kind !== 'text' || !LETTERED_ITEM.test(first.text) || Object.values(first.marks).some(Boolean)) return;
    const code = first.text.charCodeAt(0);
    if (!this.expected.has(code)) return;
    this.expected.add(code + 1);
    return {
      marker: first.text.slice(0, 2),
      numbering: /^[a-z]/.test(first.text) ? 'a' : 'A',
      number: parseInt(first.text.charAt(0), 36) - 9,
      runs: [{ ...first, text: first.text.slice(2).trimStart() }, ...rest],
    } as const;
  }
}
