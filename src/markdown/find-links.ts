/** Finds links in one pass. A full Markdown parse costs many times more, and is not linear on every text. */

export interface FoundLink {
  readonly syntax: 'wikilink' | 'markdown' | 'html';
  readonly embed: boolean;
  /** The inside of a wikilink, or a destination without its `<>` and escapes. */
  readonly target: string;
  /** What to replace in the body: a whole wikilink, or only a destination. */
  readonly from: number;
  readonly to: number;
}

interface Fence {
  readonly marker: string;
  readonly indent: number;
  readonly quotes: number;
}

const MAY_HAVE_LINKS = /\][(:\]]|<(?:img|video|audio|source)\s/i;
/** Quote marks and indentation, list markers, and then a fence, a heading or table row, or the end of the line. */
const LINE_START = /([ \t>]*)((?:(?:[-*+]|\d{1,9}[.)])[ \t][ \t>]*){0,9})(?:(```+|~~~+)([^\n]*)|(#{1,6} |\||\n|$))?/y;

const WIKILINK = /\[\[([^[\]\n]{1,1100})\]\]/y;
const POINTED = String.raw`<[^<>\n]*>`;
const CHARACTER = String.raw`[^ \t\n()\\]|\\\S`;
const BARE = String.raw`(?:${CHARACTER}|\((?:${CHARACTER}|\([^ \t\n()]*\)){0,255}\)){1,2048}`;
const TITLE = String.raw`(?:"(?:[^"\\]|\\.){0,1000}"|'[^']*'|\([^()]*\))`;
const DESTINATION = new RegExp(String.raw`(\([ \t\n]*)(${POINTED}|${BARE})(?:[ \t\n]+${TITLE})?[ \t\n]*\)`, 'y');
/** Not CommonMark, but Typora and others write file names with their spaces. */
const SPACED_DESTINATION = /(\()([^()<>"\n]{1,1000}\.\w{2,8})\)/y;
const DEFINITION = new RegExp(
  String.raw`(\[(?!\^)[^[\]\n]{1,999}\]:[ \t\n]*)(${POINTED}|\S+)(?:[ \t]+${TITLE})?[ \t]*(?=\n|$)`,
  'y',
);
const HTML_SOURCE = /(<(?:img|video|audio|source)(?=\s)[^<>]*?\ssrc ?= ?)("[^"<>]*"|'[^'<>]*'|[^\s"'<>]+)/iy;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function countQuotes(prefix: string): number {
  return prefix.includes('>') ? prefix.replace(/[^>]+/g, '').length : 0;
}

/** Calls `visit` for each paragraph, list item, heading and table row outside fenced code. */
function forEachBlock(body: string, visit: (from: number, to: number) => void): void {
  let fence: Fence | undefined;
  let blockStart = 0;
  for (let at = 0, next; at < body.length; at = next) {
    next = body.indexOf('\n', at) + 1 || body.length;
    const [, indent = '', bullets = '', marker, info = '', boundary] = matchAt(LINE_START, body, at) ?? [];
    if (fence && countQuotes(indent) >= fence.quotes) {
      const isAligned = bullets === '' && indent.length < fence.indent + 4 && countQuotes(indent) === fence.quotes;
      if (isAligned && marker?.startsWith(fence.marker) && info.trim() === '') fence = undefined;
      blockStart = next;
      continue;
    }
    const opens = marker !== undefined && !(marker.startsWith('`') && info.includes('`'));
    fence = opens ? { marker, indent: indent.length + bullets.length, quotes: countQuotes(indent) } : undefined;
    if (!opens && bullets === '' && boundary === undefined) continue;
    if (at > blockStart) visit(blockStart, at);
    if (boundary !== undefined && boundary.trim() !== '') visit(at, next);
    blockStart = opens || boundary !== undefined ? next : at;
  }
  visit(blockStart, body.length);
}

/** For each run of backticks, by its start, where the next run of the same length ends. */
function codeSpanEnds(block: string): Map<number, number> {
  const ends = new Map<number, number>();
  const lastOfLength = new Map<number, number>();
  for (const { 0: run, index } of block.matchAll(/`+/g)) {
    const opening = lastOfLength.get(run.length);
    if (opening !== undefined) ends.set(opening, index + run.length);
    lastOfLength.set(run.length, index);
  }
  return ends;
}

function startsLine(block: string, at: number): boolean {
  let before = at - 1;
  while (block[before] === ' ' || block[before] === '\t' || block[before] === '>') before--;
  return before < 0 || block[before] === '\n';
}

/** The link in a match whose first group leads up to the destination and whose second group is that destination. */
function linkIn(match: RegExpExecArray, offset: number, syntax: 'markdown' | 'html', embed: boolean): FoundLink {
  const [, lead = '', written = ''] = match;
  const from = offset + match.index + lead.length;
  const to = from + written.length;
  if (syntax === 'markdown') {
    const target = written.replace(/^<(.*)>$/, '$1').replace(/\\([!-/:-@[-`{-~])/g, '$1');
    return { syntax, embed, target, from, to };
  }
  const quote = /^["']/.test(written) ? 1 : 0;
  return { syntax, embed, target: written.slice(quote, written.length - quote), from: from + quote, to: to - quote };
}

function scanBlock(block: string, offset: number, visit: (link: FoundLink) => void): void {
  const tokens = /\\[^\n]|`+|[[\]<]/g;
  const openBrackets: boolean[] = [];
  let spanEnds: Map<number, number> | undefined;
  for (let token = tokens.exec(block); token; token = tokens.exec(block)) {
    const at = token.index;
    let match: RegExpExecArray | null = null;
    if (token[0].startsWith('`')) {
      spanEnds ??= codeSpanEnds(block);
      tokens.lastIndex = spanEnds.get(at) ?? tokens.lastIndex;
    } else if (token[0] === '<') {
      match = matchAt(HTML_SOURCE, block, at);
      if (match) visit(linkIn(match, offset, 'html', true));
    } else if (token[0] === ']') {
      const embed = openBrackets.pop();
      if (embed === undefined || block[at + 1] !== '(') continue;
      match = matchAt(DESTINATION, block, at + 1) ?? matchAt(SPACED_DESTINATION, block, at + 1);
      if (match) visit(linkIn(match, offset, 'markdown', embed));
    } else if (token[0] === '[') {
      const embed = block[at - 1] === '!';
      const wikilink = matchAt(WIKILINK, block, at);
      if (wikilink) {
        const to = at + wikilink[0].length;
        const from = offset + at - (embed ? 1 : 0);
        visit({ syntax: 'wikilink', embed, target: wikilink[1] ?? '', from, to: offset + to });
        // The last bracket is looked at again, for a link such as `[[1]](paper.pdf)`.
        tokens.lastIndex = to - 1;
      } else if (startsLine(block, at)) {
        match = matchAt(DEFINITION, block, at);
      }
      if (match) visit(linkIn(match, offset, 'markdown', false));
      else openBrackets.push(embed);
    }
    if (match) tokens.lastIndex = match.index + match[0].length;
  }
}

/** Calls `visit` for each link outside code spans and fences, in the order of the text. */
export function forEachLink(body: string, visit: (link: FoundLink) => void): void {
  if (!MAY_HAVE_LINKS.test(body)) return;
  forEachBlock(body, (from, to) => {
    const block = body.slice(from, to);
    if (block.includes('[') || block.includes('<')) scanBlock(block, from, visit);
  });
}

/** The body with each link replaced by what `replace` gives for it, if it gives anything. */
export function replaceLinks(body: string, replace: (link: FoundLink, written: string) => string | undefined): string {
  let result = '';
  let copied = 0;
  forEachLink(body, (link) => {
    const replacement = replace(link, body.slice(link.from, link.to));
    if (replacement === undefined) return;
    result += body.slice(copied, link.from) + replacement;
    copied = link.to;
  });
  return result + body.slice(copied);
}
