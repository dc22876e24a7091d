import type { SyntaxNodeRef } from '@lezer/common';
import { readingParser } from './dialect.js';
import { escapeMarkdown } from './escape.js';
import { withScheme } from './links.js';
import { asTag, colorMark, LEAD, type Mark, MARKS, STYLE_OF_NODE } from './marks.js';

export interface TextStyle {
  readonly bold?: boolean;
  readonly italic?: boolean;
  readonly underline?: boolean;
  readonly strike?: boolean;
  readonly highlight?: boolean;
  readonly code?: boolean;
  /** `#rrggbb`. */
  readonly color?: string;
  readonly background?: string;
  /** The address that the text leads to. */
  readonly link?: string;
}

export interface StyledRun extends TextStyle {
  readonly text: string;
  /** The text is Markdown already, such as a picture, a mention or a footnote's mark. */
  readonly verbatim?: boolean;
}

/** What is written round text: a style's mark, or the brackets of a link. */
type Wrap = Mark | { readonly style: 'link'; readonly open: string; readonly close: string };

interface Piece {
  readonly text: string;
  readonly wraps: readonly Wrap[];
}

/** A wrap round the pieces from `first` to `last`. */
interface Span {
  wrap: Wrap;
  readonly first: number;
  readonly last: number;
}

// Only what could be read as markup is escaped, so that prose stays easy to edit.
const MARKUP = /[\\`*[\]<~|]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|&(?=#?\w+;)/gu;
const ADDRESS = /((?<![A-Za-z\d])(?:(?:https?|mnt|file):\/\/|www\.)[^\s<>]*[^\s<>.,;:?!])/;
const ENDS_ADDRESS = /^[.,:?!)]*(?:\s|$)/;
const BLOCK_START = /^(?:#{1,6}(?=\s|$)|[-+](?=\s|$)|>|[-=:](?=[-=:\s]*$)|\d{1,9}[.)](?=\s|$))/;
const NO_BREAK_SPACE = '\u00a0';
const RESPELLINGS = 2;

const escapeText = (text: string) => text.replace(MARKUP, escapeMarkdown);
/** For text in which no address may start, as one would take in the backslashes after it. */
const escapeProse = (text: string) => escapeText(text).replace(/(?<=https?|mnt|file):(?=\/\/)|(?<=www)\./g, '\\$&');
const isSame = (a: Wrap, b: Wrap) => a.open === b.open && a.close === b.close;
const isDelimited = ({ wrap }: Span) => /^[*~]/.test(wrap.open);

function destination(address: string): string {
  const spaceless = address.replace(/[\s<>|\p{Cc}]/gu, encodeURIComponent);
  return spaceless.replace(/[\\()]|&(?=#?\w+;)/g, '\\$&');
}

/** A bare address knows no backslashes, and takes in whatever touches it. One that would suffer becomes a link. */
function plainText(text: string, following: string): string {
  const parts = text.split(ADDRESS);
  const written = parts.map((part, index) => {
    if (index % 2 === 0) return escapeProse(part);
    const after = (parts[index + 1] ?? '') + (parts[index + 2] ?? following);
    if (escapeText(part) === part && ENDS_ADDRESS.test(after)) return part;
    return part.startsWith('www.') ? `[${escapeProse(part)}](${destination(withScheme(part))})` : `<${part}>`;
  });
  return written.map((part, index) => beforeBracket(part, written[index + 1])).join('');
}

function codeSpan(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 0);
  const [fence, padding] = ['`'.repeat(longest + 1), longest > 0 ? ' ' : ''];
  return fence + padding + text + padding + fence;
}

/** Keeps an exclamation mark from making a picture of the link after it. */
function beforeBracket(text: string, next = ''): string {
  return next.startsWith('[') && text.endsWith('!') ? `${text.slice(0, -1)}\\!` : text;
}

function colorsMark({ color, background }: TextStyle): Mark | undefined {
  if (!background) return color ? colorMark(color) : undefined;
  const open = `<span style="${color ? `color:${color};` : ''}background:${background}">`;
  return { style: 'color', open, close: '</span>' };
}

/** The outermost first: tags go outside, where they keep no star from working. */
function wrapsOf(run: StyledRun): Wrap[] {
  const colors = colorsMark(run);
  const styles = (['highlight', 'underline', 'strike', 'italic', 'bold'] as const).filter((style) => run[style]);
  const link: Wrap[] = run.link ? [{ style: 'link', open: '[', close: `](${destination(run.link)})` }] : [];
  return [...(colors ? [colors] : []), ...styles.map((style) => MARKS[style]), ...link];
}

/** Neighbours that look the same become one run, so that nothing is overlooked at their seam. */
function joinRuns(runs: readonly StyledRun[]): { run: StyledRun; wraps: Wrap[] }[] {
  const joined: { run: StyledRun; wraps: Wrap[]; look: string }[] = [];
  for (const run of runs.filter(({ text }) => text !== '')) {
    const wraps = wrapsOf(run);
    const look = [!run.code, !run.verbatim, ...wraps.map(({ open, close }) => open + close)].join();
    const last = joined.at(-1);
    if (last?.look === look) last.run = { ...run, text: last.run.text + run.text };
    else joined.push({ run, wraps, look });
  }
  return joined;
}

/** The blanks at either end of a run are pieces of their own, which can stay outside the marks. */
function piecesOf(runs: readonly StyledRun[]): Piece[] {
  return joinRuns(runs).flatMap(({ run: { text, verbatim, code, link }, wraps }, index, all) => {
    const core = text.trim();
    if (core === '') return [{ text, wraps }];
    const start = text.length - text.trimStart().length;
    const end = text.slice(start + core.length);
    const next = all[index + 1]?.run;
    // `LEAD` stands for markup, and for whatever lies further on.
    const following = end + (next?.code || next?.link ? LEAD : (next?.text ?? '')) + (all[index + 2] ? LEAD : '');
    const written = verbatim ? core : code ? codeSpan(core) : link ? escapeProse(core) : plainText(core, following);
    const parts = [text.slice(0, start), written, end];
    return parts.filter((part) => part !== '').map((part) => ({ text: part, wraps }));
  });
}

/** In the order in which they open. Of those that start at one place, the one that lasts longest goes outside. */
function spansOf(pieces: readonly Piece[]): Span[] {
  const spans: Span[] = [];
  let open: Span[] = [];
  const lastOf = (wrap: Wrap, first: number, limit: number) => {
    let last = first;
    for (let at = first; at <= limit && pieces[at]?.wraps.some((other) => isSame(other, wrap)); at++) {
      if (pieces[at]?.text.trim()) last = at;
    }
    return last;
  };
  pieces.forEach(({ text, wraps }, first) => {
    open = open.filter(({ last }) => last >= first);
    if (text.trim() === '') return;
    const limit = open.at(-1)?.last ?? pieces.length;
    const starting = wraps
      .filter((wrap) => !open.some((span) => isSame(span.wrap, wrap)))
      .map((wrap) => ({ wrap, first, last: lastOf(wrap, first, limit) }))
      .sort((a, b) => b.last - a.last);
    open.push(...starting);
    spans.push(...starting);
  });
  return spans;
}

/** The line, and for each span its style and place in that line. */
function spell(pieces: readonly Piece[], spans: readonly Span[]): { text: string; places: Map<Span, string> } {
  const places = new Map<Span, string>();
  const open: { span: Span; from: number }[] = [];
  const parts: string[] = [];
  let [length, next] = [0, 0];
  const add = (more: string) => {
    const last = parts.pop() ?? '';
    const guarded = beforeBracket(last, more);
    parts.push(guarded, more);
    length += guarded.length - last.length + more.length;
  };
  pieces.forEach(({ text }, at) => {
    for (let span = spans[next]; span?.first === at; span = spans[++next]) {
      open.push({ span, from: length });
      add(span.wrap.open);
    }
    add(text);
    for (let inner = open.at(-1); inner?.span.last === at; inner = open.at(-1)) {
      add(inner.span.wrap.close);
      places.set(inner.span, [inner.span.wrap.style, inner.from, length].join());
      open.pop();
    }
  });
  return { text: parts.join(''), places };
}

function placesRead(text: string): Set<string> {
  const places = new Set<string>();
  const enter = ({ name, from, to }: SyntaxNodeRef) => {
    const style = STYLE_OF_NODE.get(name);
    if (style) places.add([style, from - LEAD.length, to - LEAD.length].join());
  };
  readingParser(false)
    .parse(LEAD + text)
    .iterate({ enter });
  return places;
}

/** Stars and tildes that would not be read back as they were meant give way to tags. */
function formatReadably(pieces: readonly Piece[]): string {
  const spans = spansOf(pieces);
  for (let attempt = 0; ; attempt++) {
    const { text, places } = spell(pieces, spans);
    const delimited = spans.filter(isDelimited);
    if (delimited.length === 0) return text;
    const read = placesRead(text);
    const misread = delimited.filter((span) => !read.has(places.get(span) ?? ''));
    if (misread.length === 0) return text;
    for (const span of attempt < RESPELLINGS ? misread : delimited) {
      if (span.wrap.style !== 'link') span.wrap = asTag(span.wrap);
    }
  }
}

/** Runs without line breaks, as one line of Markdown. Its indent becomes no-break spaces, which start no code block. */
export function writeLine(runs: readonly StyledRun[]): string {
  const line = formatReadably(piecesOf(runs)).trimEnd();
  if (runs.find(({ text }) => text !== '')?.verbatim) return line;
  return line
    .replace(/^\s+/, (indent) => NO_BREAK_SPACE.repeat(indent.replaceAll('\t', '    ').length))
    .replace(BLOCK_START, (start) => (/^\d/.test(start) ? start.replace(/.$/, '\\$&') : `\\${start}`));
}
