// Front matter merges by key, without a YAML parser: an entry is a `key:` line with the lines up to the next one.
import { sameLines, type Lines } from './hunks.js';
import { joinInsertions } from './insertions.js';
import { versionsIn } from './marks.js';

const MOST_LINES = 2000;

export interface FrontMatter {
  readonly entries: ReadonlyMap<string, Lines>;
  readonly opening: string;
  readonly closing: string;
  /** In lines, with its dashes. */
  readonly length: number;
}

function keyOf(unit: string): string | undefined {
  const [line = ''] = versionsIn([unit]).flatMap(({ lines }) => lines);
  return /^([^ \t#:-][^:]{0,200}):(?:[ \t\r]|$)/.exec(line)?.[1];
}

/** Undefined if there is none, or if a key is repeated. */
export function readFrontMatter(lines: Lines): FrontMatter | undefined {
  const [opening = ''] = lines;
  if (opening.trimEnd() !== '---') return undefined;
  const entries = new Map<string, string[]>();
  let entry: string[] | undefined;
  for (const [index, line] of lines.slice(1, MOST_LINES).entries()) {
    if (/^(?:---|\.\.\.)\r?$/.test(line)) return { entries, opening, closing: line, length: index + 2 };
    const key = keyOf(line);
    if (key === undefined ? !/^(?:[ \t\r#-]|$)/.test(line) && !line.includes('\n') : entries.has(key)) return undefined;
    if (key !== undefined || !entry) entries.set(key ?? '', (entry = []));
    entry.push(line);
  }
  return undefined;
}

/** The order of the side that changed it, with the other's new keys after those that they followed. */
function keysInOrder(base: Lines, first: Lines, second: Lines): string[] {
  const firstLeads = sameLines(base, second) || (!sameLines(base, first) && first.join('\n') < second.join('\n'));
  const [keys, others] = firstLeads ? [[...first], second] : [[...second], first];
  others.forEach((key, index) => {
    if (!keys.includes(key)) keys.splice(index === 0 ? 0 : keys.indexOf(others[index - 1] ?? '') + 1, 0, key);
  });
  return keys;
}

/** `tags: [a, b]` merges by element, unless it has quotes or lists within. */
function mergeInlineLists(base: Lines, first: Lines, second: Lines): Lines | undefined {
  const read = (lines: Lines) => /^([^:\n]+: *)\[([^[\]{}"'\n]*)\](\r?)$/.exec(lines.join('\n'));
  const [was, one, other] = [read(base), read(first), read(second)];
  if (!one || !other || one[1] !== other[1] || one[3] !== other[3] || (!was && base.length > 0)) return undefined;
  const elementsOf = (list: string[] | null) => new Set(list?.[2]?.split(',').flatMap((each) => each.trim() || []));
  const [old, ours, theirs] = [elementsOf(was), elementsOf(one), elementsOf(other)];
  const addedTo = (side: Set<string>) => [...side].filter((each) => !old.has(each));
  const kept = [...old].filter((each) => ours.has(each) && theirs.has(each));
  const elements = new Set(kept.concat(joinInsertions(addedTo(ours), addedTo(theirs), false)));
  return [`${one[1]}[${[...elements].join(', ')}]${one[3]}`];
}

type Merge = (base: Lines, first: Lines, second: Lines) => Lines;

export function mergeFrontMatter(
  base: FrontMatter | undefined,
  first: FrontMatter,
  second: FrontMatter,
  by: { readonly lines: Merge; readonly marks: Merge },
): Lines {
  const keysOf = (side?: FrontMatter) => [...(side?.entries.keys() ?? [])];
  const merged = keysInOrder(keysOf(base), keysOf(first), keysOf(second)).flatMap((key) => {
    const [was = [], one = [], other = []] = [base, first, second].map((side) => side?.entries.get(key));
    if (sameLines(was, one)) return other;
    if (sameLines(was, other) || sameLines(one, other)) return one;
    // Under an equal first line lies a list or a longer text.
    if (one[0] === other[0]) return by.lines(was.length > 0 ? was : one.slice(0, 1), one, other);
    return mergeInlineLists(was, one, other) ?? by.marks(was, one, other);
  });
  const dashes = (which: 'opening' | 'closing') =>
    [first[which], second[which]].sort().find((line) => line !== base?.[which]) ?? first[which];
  return [dashes('opening'), ...merged, dashes('closing')];
}
