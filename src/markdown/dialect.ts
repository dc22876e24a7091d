import type { BlockParser, InlineContext, InlineParser, Line, MarkdownParser } from '@lezer/markdown';
import { markdownParser } from './syntax.js';

export const CONFLICT_MARKER = /^(?:<{7}|>{7}|\|{7}|={7})(?: .*)?$/;
const FOOTNOTE = /^\[\^[^\s\]]{1,40}\]:[ \t]*/;
const DEFINITION = /^\[[^\]]+\]:/;
const DEEPEST_BLOCK = 40;
const MOST_DELIMITERS = 1000;
const LONGEST_EMPHASIS = 6;
// No markup or address starts with one of these: anything but ASCII, a space, or a whole plain word.
const PROSE = /(?:[\x80-\uffff ,]|[A-Za-z\d]{1,40}\.?(?=[ ,]))+/y;
const DELIMITERS = new Set(Array.from('*_~[<', (character) => character.charCodeAt(0)));

/** A block that is the rest of a line, and is not parsed further. */
function wholeLine(name: string, applies: (line: Line, depth: number) => boolean): BlockParser {
  return {
    name,
    before: 'LinkReference',
    parse(context, line) {
      if (!applies(line, context.depth)) return false;
      context.addElement(context.elt(name, context.lineStart + line.pos, context.lineStart + line.text.length));
      context.nextLine();
      return true;
    },
  };
}

const footnote: BlockParser = {
  name: 'Footnote',
  before: 'FencedCode',
  parse(context, line) {
    const mark = FOOTNOTE.exec(line.text.slice(line.pos))?.[0];
    if (mark === undefined) return false;
    const from = context.lineStart + line.pos;
    context.startComposite('Footnote', line.pos);
    context.addElement(context.elt('FootnoteMark', from, from + mark.trimEnd().length));
    line.moveBase(line.pos + mark.length);
    return null;
  },
  endLeaf: (context, line) =>
    (context.parentType().name === 'Footnote' ? DEFINITION : FOOTNOTE).test(line.text.slice(line.pos)),
};

function continuesFootnote(_: unknown, line: Line): boolean {
  if (line.next >= 0 && line.indent < line.baseIndent + 4) return false;
  line.moveBaseColumn(line.baseIndent + 4);
  return true;
}

/** Passes plain text in one step. Otherwise each of its characters is offered to every parser. */
const prose: InlineParser = {
  name: 'Prose',
  before: 'Escape',
  parse(context, _, position) {
    PROSE.lastIndex = position - context.offset;
    return PROSE.test(context.text) ? context.offset + PROSE.lastIndex : -1;
  },
};

const delimiterCounts = new WeakMap<InlineContext, number>();

/** Matching delimiters takes quadratic time and nests without limit, so an excess of them is left as text. */
const excessDelimiters: InlineParser = {
  name: 'ExcessDelimiters',
  before: 'Escape',
  parse(context, next, position) {
    if (!DELIMITERS.has(next)) return -1;
    let end = position + 1;
    while (context.char(end) === next) end++;
    const count = (delimiterCounts.get(context) ?? 0) + 1;
    delimiterCounts.set(context, count);
    return count > MOST_DELIMITERS || end - position > LONGEST_EMPHASIS ? end : -1;
  },
};

/** Every line break is kept, so trailing spaces need no rule. The standard one is quadratic in a run of spaces. */
const backslashBreak: InlineParser = {
  name: 'HardBreak',
  parse: (context, next, position) =>
    next === 92 && context.char(position + 1) === 10
      ? context.addElement(context.elt('HardBreak', position, position + 1))
      : -1,
};

function configure(inConflict: boolean): MarkdownParser {
  const isMarker = ({ text }: Line) => inConflict && CONFLICT_MARKER.test(text);
  return markdownParser.configure({
    // Markdown inside HTML is still rendered, so tags are only ever inline.
    remove: ['HTMLBlock'],
    defineNodes: [
      { name: 'ConflictMarker', block: true },
      { name: 'TooDeep', block: true },
      { name: 'Footnote', block: true, composite: continuesFootnote },
      'FootnoteMark',
    ],
    parseBlock: [
      { ...wholeLine('ConflictMarker', isMarker), endLeaf: (_, line) => isMarker(line) },
      wholeLine('TooDeep', (_, depth) => depth > DEEPEST_BLOCK),
      footnote,
    ],
    parseInline: [prose, excessDelimiters, backslashBreak],
  });
}

const parsers = new Map<boolean, MarkdownParser>();

/** The parser for reading. Away from a merge conflict, `=======` underlines a heading as usual. */
export function readingParser(inConflict: boolean): MarkdownParser {
  const parser = parsers.get(inConflict) ?? configure(inConflict);
  parsers.set(inConflict, parser);
  return parser;
}
