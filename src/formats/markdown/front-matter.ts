import { isScalar, isSeq, parseDocument } from 'yaml';
import { OWN_KEY } from './own-fields.js';

/**
 * One top-level key with its lines. Each is parsed on its own and only on demand, so a broken one
 * does not take the others with it, and those that notex has no use for stay exactly as written.
 */
export interface Field {
  /** In lower case, without spaces, `_` and `-`. Empty for a comment. */
  readonly key: string;
  /** Everything after the colon. */
  readonly value: string;
  readonly text: string;
}

export const FRONT_MATTER_START = /^\s*---[ \t]*\n/;
const END = /\n(?:---|\.\.\.)[ \t]*(?:\n|$)/g;
const KEY = /^("[^"]+"|'[^']+'|[^\s#:"'[\]{}>*-][^:]{0,100}?)[ \t]?:(?!\/\/)/;
const LONGEST_FRONT_MATTER = 1024 * 1024;
/** The YAML parser is not linear on every input, so it only sees short values. */
const LONGEST_PARSED_VALUE = 8192;
const NOTHING = /^(?:~|null|Null|NULL|)$/;

function readFields(block: string): Field[] | undefined {
  const indent = /^\n*([ \t]*)/.exec(block)?.[1] ?? '';
  const fields: { key: string; value: string; text: string }[] = [];
  let afterBlank = false;
  for (const indented of block.split('\n')) {
    const line = indented.startsWith(indent) ? indented.slice(indent.length) : indented;
    const key = KEY.exec(line);
    const last = fields.at(-1);
    const isBlank = line.trim() === '';
    if (key) {
      const name = (key[1] ?? '').toLowerCase().replace(/[\s_"'-]/g, '');
      fields.push({ key: name, value: line.slice(key[0].length), text: line });
    } else if (last?.key && !(afterBlank && /^[^\s#\]}-]/.test(line))) {
      last.text += `\n${line}`;
      if (!line.startsWith('#')) last.value += `\n${line}`;
    } else if (line.trimStart().startsWith('#')) {
      fields.push({ key: '', value: '', text: line });
    } else if (!isBlank) {
      return undefined;
    }
    afterBlank = isBlank;
  }
  return fields.length === 0 || fields.some((field) => field.key) ? fields : undefined;
}

/** Whether a text starts with front matter that notex wrote. */
export function hasOwnKey(text: string): boolean {
  const start = FRONT_MATTER_START.exec(text.slice(0, 100).replace(/\r/g, ''));
  const end = start ? text.indexOf('\n---', start[0].length - 1) : -1;
  return end >= 0 && text.lastIndexOf(`\n${OWN_KEY}:`, end) >= 0;
}

/** Undefined when there is none: prose between two rules is not front matter. */
export function splitFrontMatter(text: string): { fields: Field[]; rest: string } | undefined {
  const start = FRONT_MATTER_START.exec(text)?.[0].length;
  if (start === undefined) return undefined;
  END.lastIndex = start - 1;
  const end = END.exec(text);
  if (!end || (end.index > LONGEST_FRONT_MATTER && !hasOwnKey(text))) return undefined;
  const fields = readFields(text.slice(start, end.index));
  return fields && { fields, rest: text.slice(end.index + end[0].length) };
}

/** The value as a string or a list of strings, if it is valid YAML for one of those. */
function parseValue(value: string): string | string[] | undefined {
  if (value.length > LONGEST_PARSED_VALUE) return undefined;
  // The failsafe schema keeps `001` and `no` as they are written.
  const parsed = parseDocument(`key: ${value}`, { schema: 'failsafe', prettyErrors: false, uniqueKeys: false });
  if (parsed.errors.length > 0) return undefined;
  const node = parsed.get('key', true);
  if (isScalar(node)) return String(node.value);
  return isSeq(node) && node.items.every(isScalar) ? node.items.map((item) => String(item.value)) : undefined;
}

function unquote(text: string): string {
  return /^(?:"[^"]*"|'[^']*')$/.test(text) ? text.slice(1, -1) : text;
}

/** A value as one line. What YAML would reject or cut short, such as `[WIP] Plan: part #2`, is taken as written. */
export function textOf(value: string): string {
  const written = value.trim();
  if (NOTHING.test(written)) return '';
  const needsParser = /^["'|>]/.test(written) && !/^(?:"[^"\\]*"|'[^']*')$/.test(written);
  const parsed = needsParser ? parseValue(value) : undefined;
  return (typeof parsed === 'string' ? parsed : unquote(written)).replace(/\s+/g, ' ').trim();
}

export function withoutComment(value: string): string {
  return /["']/.test(value) ? value : value.replace(/[ \t]#[ \t][^\n]*/g, '');
}

/** A list's items at any indentation, a string if the value is no list, and undefined if it is something else. */
export function listOf(value: string): string[] | string | undefined {
  const written = withoutComment(value).trim();
  if (/^-(?:\s|$)/.test(written)) {
    const lines = written.split('\n').map((line) => line.trim());
    const items = lines.filter((line) => line !== '' && !line.startsWith('#'));
    return items.every((line) => line.startsWith('-')) ? items.map((line) => textOf(line.slice(1))) : parseValue(value);
  }
  if (written.startsWith('[')) {
    const items = written.replace(/^\[|\]$/g, '').split(',');
    const isSimple = items.every((item) => !/["'[\]{}]/.test(unquote(item.trim())) && !item.includes('\\'));
    return isSimple ? items.map(textOf) : parseValue(value);
  }
  return /^\{|:(?:\s|$)/.test(written) ? parseValue(value) : textOf(written);
}
