import type { SyntaxNodeRef } from '@lezer/common';
import type { Text } from '@codemirror/state';
import { readingParser } from '../../markdown/dialect.js';
import { isBlockTag, readTag } from '../../markdown/html.js';
import { LEAD, type Mark, type Marks, STYLE_OF_NODE, styleOfTag, type StyleName } from '../../markdown/marks.js';
import type { Range } from '../../model/text/fold.js';
import { snapOutward, splitGraphemes } from '../text-area/boundaries.js';
import { eachOf, type Line, linesIn } from './lines.js';

/** What is styled as one: a character, or a mention, an address or a piece of code. */
export interface Atom extends Range {
  /** No style reaches over a `barrier`, such as the edge of a cell, or over a `break` between lines. */
  readonly kind: 'character' | 'blank' | 'whole' | 'barrier' | 'break';
  readonly text: string;
  marks: Marks;
}

/** Lines that styles tie together, or usually one line, without the marks that start it. */
export interface Stretch extends Range {
  readonly atoms: Atom[];
}

/** A part of the source that is not plain text. */
type Token = Range & ({ kind: Atom['kind'] } | { kind: 'open' | 'close'; mark: Mark });

/** How far from the selection a style may start or end, and still be seen. */
const CONTEXT = { characters: 1024, lines: 20 };

const WHOLE = new Set(['InlineCode', 'Wikilink', 'Hashtag', 'Address', 'URL', 'Autolink', 'Image', 'Escape', 'Entity']);

/** In `text`, which starts at `start`. A link is styled as a whole, unless `selection` or a style is within its label. */
function tokensOf(text: string, start: number, selection?: Range): Token[] {
  const tokens: Token[] = [];
  const base = start - LEAD.length;
  const source = ({ from, to }: Range) => text.slice(from - start, to - start);
  const placed = ({ from, to }: Range): Range => ({ from: from + base, to: to + base });
  const openTags: (Range & { name: string })[] = [];
  const pair = (style: StyleName, open: Range, close: Range) => {
    const mark = { style, open: source(open), close: source(close) };
    tokens.push({ ...open, kind: 'open', mark }, { ...close, kind: 'close', mark });
  };

  const addTag = (range: Range) => {
    const tag = readTag(source(range));
    const style = styleOfTag(tag.name);
    const index = tag.closing ? openTags.findLastIndex(({ name }) => name === tag.name) : -1;
    const [opener] = index < 0 ? [] : openTags.splice(index, 1);
    if (style && opener) pair(style, opener, range);
    else if (style && !tag.closing) openTags.push({ ...range, name: tag.name });
    else tokens.push({ ...range, kind: tag.name === 'br' || isBlockTag(tag) ? 'barrier' : 'whole' });
  };

  const addLink = ({ node }: SyntaxNodeRef): boolean => {
    const [open, close] = node.getChildren('LinkMark').map(placed);
    const { from, to } = placed(node);
    const hasStyles = ['HTMLTag', ...STYLE_OF_NODE.keys()].some((name) => node.getChild(name));
    const isWithin = selection && selection.from < selection.to && selection.from > from && selection.to < to;
    if (!open || !close || !(hasStyles || isWithin)) {
      tokens.push({ from, to, kind: 'whole' });
      return false;
    }
    tokens.push({ ...open, kind: 'barrier' }, { from: close.from, to, kind: 'barrier' });
    return true;
  };

  const enter = (reference: SyntaxNodeRef): boolean => {
    const { name, node } = reference;
    const style = STYLE_OF_NODE.get(name);
    if (name === 'Link') return addLink(reference);
    if (style && node.firstChild && node.lastChild) pair(style, placed(node.firstChild), placed(node.lastChild));
    else if (name === 'HTMLTag') addTag(placed(node));
    else if (name === 'Comment' || name === 'HardBreak') tokens.push({ ...placed(node), kind: 'barrier' });
    else if (WHOLE.has(name)) tokens.push({ ...placed(node), kind: 'whole' });
    return !WHOLE.has(name);
  };

  readingParser(false)
    .parse(LEAD + text)
    .iterate({ enter });
  return [...tokens, ...openTags.map(({ from, to }): Token => ({ from, to, kind: 'whole' }))];
}

function atomsOf(source: string, start: number, tokens: Token[]): Atom[] {
  const atoms: Atom[] = [];
  let open: Marks = [];
  let marks: Marks = [];
  let at = start;
  const add = (kind: Atom['kind'], text: string) =>
    atoms.push({ kind, text, marks, from: at, to: (at += text.length) });
  const addPlain = (to: number) => {
    for (const text of splitGraphemes(source.slice(at - start, to - start))) {
      add(text === '|' ? 'barrier' : /^\s+$/.test(text) ? 'blank' : 'character', text);
    }
  };
  for (const token of tokens.sort((a, b) => a.from - b.from)) {
    if (token.from < at) continue;
    addPlain(token.from);
    if ('mark' in token) {
      open = token.kind === 'open' ? [...open, token.mark] : open.filter((mark) => mark !== token.mark);
      marks = open.filter((mark) => open.findLast(({ style }) => style === mark.style) === mark);
      at = token.to;
    } else add(token.kind, source.slice(at - start, token.to - start));
  }
  addPlain(start + source.length);
  return atoms;
}

export function readAtoms(text: string): Atom[] {
  return atomsOf(text, 0, tokensOf(text, 0));
}

/** `parts` are the texts of the lines of one paragraph. */
function stretchesOf(doc: Text, parts: readonly Range[], selection: Range): Stretch[] {
  const [start, end] = [parts[0]?.from ?? 0, parts.at(-1)?.to ?? 0];
  const breaks = parts.slice(1).map(({ from }, index): Token => {
    return { from: parts[index]?.to ?? from, to: from, kind: 'break' };
  });
  const withoutPrefixes = parts.map(({ from, to }, index) => {
    const gap = from - (parts[index - 1]?.to ?? from);
    return (gap > 0 ? '\n'.padEnd(gap) : '') + doc.sliceString(from, to);
  });
  const tokens = [...tokensOf(withoutPrefixes.join(''), start, selection), ...breaks];

  const stretches: Stretch[] = [];
  let stretch = { from: start, atoms: new Array<Atom>() };
  for (const atom of atomsOf(doc.sliceString(start, end), start, tokens)) {
    if (atom.kind !== 'break' || atom.marks.length > 0) stretch.atoms.push(atom);
    else {
      stretches.push({ ...stretch, to: atom.from });
      stretch = { from: atom.to, atoms: [] };
    }
  }
  return [...stretches, { ...stretch, to: end }];
}

/** The text of each paragraph that `range` touches, line by line, as far as it lies near. Code is left out. */
function paragraphsAt(doc: Text, range: Range): Range[][] {
  const near = snapOutward(doc, { from: range.from - CONTEXT.characters, to: range.to + CONTEXT.characters });
  const selected = linesIn(doc, range);
  const first = selected.first.farthest(-1, (line, last) => line.to > near.from && last.continues(line), CONTEXT.lines);
  const last = selected.last.farthest(1, (line, above) => line.from < near.to && line.continues(above), CONTEXT.lines);
  const paragraphs: Range[][] = [];
  let above: Line | undefined;
  for (const line of eachOf({ first, last })) {
    const to = Math.min(line.to, near.to);
    const part = { from: Math.min(to, Math.max(line.textFrom, near.from)), to };
    if (above && line.continues(above)) paragraphs.at(-1)?.push(part);
    else if (!line.isVerbatim) paragraphs.push([part]);
    above = line;
  }
  return paragraphs;
}

export function stretchesAt(doc: Text, range: Range): Stretch[] {
  return paragraphsAt(doc, range)
    .flatMap((parts) => stretchesOf(doc, parts, range))
    .filter(({ from, to }) => to >= range.from && doc.lineAt(from).from <= range.to);
}

export function isVisible({ kind }: Atom): boolean {
  return kind === 'character' || kind === 'whole';
}
