import { GFM, type InlineContext, type InlineParser, parser } from '@lezer/markdown';

const WIKILINK = /!?\[\[[^[\]\n]{1,1100}\]\]/y;
const HASHTAG = /#[\p{L}\p{N}_][\p{L}\p{N}\p{M}_]*(?:[-/][\p{L}\p{N}\p{M}_]+)*/uy;
const ADDRESS = /(?:mnt|file):\/\/[^\s<>[\]]+/y;
const ENDS_IN_WORD = /[\p{L}\p{N}\p{M}]$/u;
const LETTER = /\p{L}/u;

function matchAt(pattern: RegExp, context: InlineContext, position: number): string {
  pattern.lastIndex = position - context.offset;
  return pattern.exec(context.text)?.[0] ?? '';
}

function followsWord(context: InlineContext, position: number): boolean {
  return ENDS_IN_WORD.test(context.slice(Math.max(context.offset, position - 2), position));
}

/** An address without the punctuation of the sentence around it. */
function trimAddress(address: string): string {
  let unopened = address.split(')').length - address.split('(').length;
  let end = address.length;
  while ('?!.,:;*_~\'"'.includes(address.charAt(end - 1)) || (address[end - 1] === ')' && unopened-- > 0)) end--;
  return address.slice(0, end);
}

/** A node without children that starts with one of the characters in `starts`. `read` gives its text, or `''`. */
function token(name: string, starts: string, read: (context: InlineContext, position: number) => string): InlineParser {
  const codes = Array.from(starts, (start) => start.charCodeAt(0));
  return {
    name,
    before: 'Link',
    parse(context, next, position) {
      const text = codes.includes(next) ? read(context, position) : '';
      return text === '' ? -1 : context.addElement(context.elt(name, position, position + text.length));
    },
  };
}

const TOKENS = [
  token('Wikilink', '![', (context, position) => matchAt(WIKILINK, context, position)),
  token('Hashtag', '#', (context, position) => {
    if (followsWord(context, position) || /[#&/]/.test(String.fromCharCode(context.char(position - 1)))) return '';
    const tag = matchAt(HASHTAG, context, position);
    return LETTER.test(tag) ? tag : '';
  }),
  token('Address', 'mf', (context, position) => {
    const address = matchAt(ADDRESS, context, position);
    if (address === '' || followsWord(context, position)) return '';
    const trimmed = trimAddress(address);
    return trimmed.endsWith('://') ? '' : trimmed;
  }),
];

/**
 * GitHub's Markdown with three more inline nodes, none of which has children: `Wikilink` (`[[Target#Heading|label]]`,
 * also after `!`), `Hashtag` (`#word`) and `Address` (a bare `mnt://…` or `file://…`).
 */
export const markdownParser = parser.configure([
  GFM,
  { defineNodes: TOKENS.map(({ name }) => name), parseInline: TOKENS },
]);
