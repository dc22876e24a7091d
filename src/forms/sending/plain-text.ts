import {
  fitColumns,
  readRichText,
  type Block,
  type Line,
  type List,
  type NoteSources,
  type PlainNote,
  type Table,
} from '../../api/transfer/rendering.js';
import type { Alignment } from '../../markdown/html.js';
import { sanitize } from '../../terminal/sanitize.js';
import { textWidth } from '../../terminal/width.js';
import { wrapWords } from '../../widgets/paragraph.js';

const NARROWEST = 20;
const COLUMN_GAP = '  ';
/** The width of rules and alignment where lines are not wrapped. */
const USUAL_WIDTH = 72;

const readable = (text: string) => sanitize(text).replaceAll('\t', '    ');

/** An address follows the text of its link, unless the text says it. */
function textOf(runs: Line): string {
  const parts = runs.map((run, index) => {
    if (run.kind === 'footnote') return `[${run.number}]`;
    const { address, strike } = run.marks;
    const text = run.kind === 'picture' ? `[${run.text}]` : strike ? `~~${run.text}~~` : run.text;
    const next = runs[index + 1];
    const goesOn = next && next.kind !== 'footnote' && next.marks.address === address;
    const isSaid = [address, address?.replace(/^(?:mailto:|https?:\/\/)/, '')].includes(run.text);
    return address && !goesOn && !isSaid ? `${text} <${address}>` : text;
  });
  return readable(parts.join(''));
}

function indented(text: string, alignment: Alignment, width: number): string {
  const spare = Math.max(0, width - textWidth(text));
  return ' '.repeat({ left: 0, justify: 0, center: spare >> 1, right: spare }[alignment]) + text;
}

const widest = (lines: readonly string[]) => lines.reduce((most, line) => Math.max(most, textWidth(line)), 0);
const ruled = (width: number) => (width === Infinity ? USUAL_WIDTH : width);

function underlined(lines: readonly string[], sign: string, width: number): string[] {
  const wrapped = lines.flatMap((line) => wrapWords(line, width));
  return [...wrapped, sign.repeat(widest(wrapped))];
}

/** Blocks with `first` before their first line, and `others` before the rest. */
function inside(blocks: readonly Block[], width: number, first: string, others = ' '.repeat(first.length)): string[] {
  const [head = '', ...rest] = linesOf(blocks, Math.max(NARROWEST, width - first.length), true);
  return [first + head, ...rest.map((line) => others + line)];
}

function listLines({ items }: List, width: number): string[] {
  return items.flatMap(({ marker, done, blocks }) => {
    const box = done === null ? '' : done ? '[x]' : '[ ]';
    return inside(blocks, width, `${[marker, box].filter(Boolean).join(' ') || '-'} `);
  });
}

function tableLines({ alignments, rows }: Table, width: number): string[] {
  const texts = rows.map((cells) => cells.map((lines) => lines.map(textOf)));
  const columns = alignments.map((_, column) => texts.flatMap((cells) => cells[column] ?? []));
  const widths = fitColumns(columns.map(widest), width - COLUMN_GAP.length * (columns.length - 1));
  const [heads = [], ...body] = texts;
  const cutsWords = columns.some((lines, column) => widest(lines.join(' ').split(' ')) > (widths[column] ?? 0));
  if (cutsWords && body.length > 0) return records(heads, body, width);
  const [head = [], ...others] = texts.map((cells) => {
    const wrapped = cells.map((lines, column) => wrapWords(lines.join('\n'), widths[column] ?? 1));
    return Array.from({ length: Math.max(...wrapped.map(({ length }) => length)) }, (_, row) => {
      const parts = widths.map((room, column) => {
        const text = indented(wrapped[column]?.[row] ?? '', alignments[column] ?? 'left', room);
        return text + ' '.repeat(Math.max(0, room - textWidth(text)));
      });
      return parts.join(COLUMN_GAP);
    });
  });
  return [...head, widths.map((room) => '-'.repeat(room)).join(COLUMN_GAP), ...others.flat()];
}

/** A table that is too wide for the page: each row as a paragraph that names its cells. */
function records(heads: readonly string[][], rows: readonly string[][][], width: number): string[] {
  return rows.flatMap((cells, index) => {
    const named = cells.flatMap((lines, column) =>
      lines.join('') === '' ? [] : [[heads[column]?.join(' '), lines.join(' ')].filter(Boolean).join(': ')],
    );
    return [...(index > 0 ? [''] : []), ...wrapWords(named.join('; '), width)];
  });
}

function blockLines(block: Block, width: number): string[] {
  switch (block.kind) {
    case 'paragraph':
      return block.lines
        .flatMap((runs) => wrapWords(textOf(runs), width))
        .map((line) => indented(line, block.alignment, ruled(width)));
    case 'heading':
      return underlined(block.lines.map(textOf), block.level <= 2 ? '-' : '.', width).map((line) =>
        indented(line, block.alignment, ruled(width)),
      );
    case 'quote':
      return inside(block.blocks, width, '> ', '> ');
    case 'code':
      return block.lines.flatMap((line) => wrapWords(readable(line), width - 4)).map((line) => `    ${line}`);
    case 'rule':
      return ['-'.repeat(ruled(width))];
    case 'list':
      return listLines(block, width);
    case 'table':
      return tableLines(block, ruled(width));
  }
}

function linesOf(blocks: readonly Block[], width: number, isNested = false): string[] {
  return blocks.flatMap((block, index) => {
    const isClose = index === 0 || (isNested && block.kind === 'list');
    return [...(isClose ? [] : ['']), ...blockLines(block, width)];
  });
}

/** A note for paper or e-mail. With a width of `Infinity`, paragraphs are not wrapped. */
export function plainText(note: PlainNote, sources: NoteSources, width: number): string {
  const { title, facts, blocks, footnotes } = readRichText(note, sources);
  const parts = [
    [...underlined([readable(title)], '=', width), ...(facts === '' ? [] : wrapWords(readable(facts), width))],
    linesOf(blocks, width),
    footnotes.flatMap((footnote, index) => inside(footnote, width, `[${index + 1}] `)),
  ];
  const texts = parts.map((lines) => lines.map((line) => line.trimEnd()).join('\n'));
  return `${texts.filter(Boolean).join('\n\n')}\n`;
}
