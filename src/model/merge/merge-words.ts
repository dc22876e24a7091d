import { applyStretches, changedStretches, diffLines, sameLines, type Lines } from './hunks.js';
import { boxOf, unticked, withBox } from './lines.js';
import { isSpace, tokenize } from './tokens.js';

const MAX_STEPS = 2e7;

const endsSentence = (text: string) => /[.!?…。！？]["')»”]?$/.test(text.trimEnd().slice(-2));

/** Whole sentences that were added at one place both stay. Single words there are rivals, as `oat` and `soy` before `milk`. */
function joinSentences(before: string, first: string, second: string): string | undefined {
  const [one, other] = first < second ? [first, second] : [second, first];
  if (![one, other].every(endsSentence) || !(before === '' || endsSentence(before))) return undefined;
  if (other.includes(one) || one.includes(other)) return one.length > other.length ? one : other;
  return [/^ /, / $/, /[。！？]$/].some((gap) => gap.test(one) && gap.test(other)) ? one + other : undefined;
}

function mergeTokens(baseText: string, firstText: string, secondText: string, maxEdits: number): string | undefined {
  if (baseText === firstText) return secondText;
  if (baseText === secondText || firstText === secondText) return firstText;
  const base = tokenize(baseText);
  const limit = Math.min(maxEdits, Math.ceil(MAX_STEPS / (base.length + 1)));
  const changesIn = (text: string) => diffLines(base, tokenize(text), limit);
  // Two edits with no unchanged word between them would make a phrase that nobody wrote.
  const stretches = changedStretches(changesIn(firstText), changesIn(secondText), ({ to }, { from }) =>
    base.slice(to, Math.min(from, to + 2)).every(isSpace),
  );
  let isClean = true;
  const merged = applyStretches(base, stretches, ({ from, to }, first, second) => {
    const before = base.slice(Math.max(0, from - 2), from).join('');
    const joined = from === to ? joinSentences(before, first.join(''), second.join('')) : undefined;
    isClean &&= joined !== undefined;
    return [joined ?? ''];
  });
  return isClean ? merged.join('') : undefined;
}

/** Merges lines that both sides changed. Undefined if their words collide too. */
export function mergeWords(base: Lines, first: Lines, second: Lines, maxEdits: number): Lines | undefined {
  if (first.length === 0 || second.length === 0) {
    // Whoever removes an item is done with it too, so a tick is nothing to keep it for.
    return sameLines(base.map(unticked), first.concat(second).map(unticked)) ? [] : undefined;
  }
  const [was, one, other] = [base, first, second].map((lines) => boxOf(lines[0]));
  const box = was && one && other && (one === was ? other : other === was || one > other ? one : other);
  const textOf = (lines: Lines) => (box ? unticked(lines.join('\n')) : lines.join('\n'));
  const merged = mergeTokens(textOf(base), textOf(first), textOf(second), maxEdits);
  return merged === undefined ? undefined : (box ? withBox(merged, box) : merged).split('\n');
}
