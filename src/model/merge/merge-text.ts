import { mergeFrontMatter, readFrontMatter } from './front-matter.js';
import { applyStretches, changedStretches, type Lines } from './hunks.js';
import { joinInsertions } from './insertions.js';
import { lineChanges } from './line-changes.js';
import { isFence, openFences } from './lines.js';
import { isMarked, keyOf, markVersions, readUnits, versionsIn, type Author, type Version } from './marks.js';
import { mergeWords } from './merge-words.js';

/** Shared among the stretches of one text that are merged by words. */
const MAX_WORD_EDITS = 2000;

export interface MergedText {
  readonly text: string;
  readonly collided: boolean;
}

/** Who wrote a passage of the first or of the second side. */
export type AuthorOf = (side: 0 | 1, passage: string) => Author | undefined;

class TextMerger {
  collided = false;

  constructor(private readonly authorOf: AuthorOf) {}

  text(base: Lines, first: Lines, second: Lines): Lines {
    const [was, one, other] = [base, first, second].map(readFrontMatter);
    if (!one || !other || (!was && base[0]?.trimEnd() === '---')) return this.lines(base, first, second, true);
    const front = mergeFrontMatter(was, one, other, {
      lines: (...sides) => this.lines(...sides, false),
      marks: (...sides) => this.marks(...sides),
    });
    return front.concat(this.lines(base.slice(was?.length), first.slice(one.length), second.slice(other.length), true));
  }

  /** One flat passage with the versions of both sides. One that was already marked goes if the other side has replaced it. */
  marks(base: Lines | null, first: Lines, second: Lines): Lines {
    const keysIn = (units: Lines | null) => new Set(units ? versionsIn(units).map(keyOf) : []);
    const old = keysIn(base);
    const versionsOf = (side: 0 | 1, units: Lines, rival: Lines): Version[] => {
      if (!units.some(isMarked)) return [{ lines: units, author: this.authorOf(side, units.join('\n')) }];
      const kept = keysIn(rival);
      return versionsIn(units).filter((version) => !old.has(keyOf(version)) || kept.has(keyOf(version)));
    };
    const [one, other] = [versionsOf(0, first, second), versionsOf(1, second, first)];
    // In the order of a disputed field's values, so that a side is one device's in both.
    const marked = markVersions([one.slice(0, 1), other.slice(0, 1), one.slice(1), other.slice(1)].flat());
    this.collided ||= marked.some(isMarked);
    return marked;
  }

  private lines(base: Lines, firstLines: Lines, secondLines: Lines, byWords: boolean): Lines {
    // Changes to neighbouring lines are independent.
    const stretches = changedStretches(
      lineChanges(base, firstLines),
      lineChanges(base, secondLines),
      (stretch, hunk) => hunk.from < stretch.to || hunk.to === stretch.from,
    );
    const shared = stretches.filter(({ sides }) => sides.every((hunks) => hunks.length > 0)).length;
    const maxEdits = Math.ceil(MAX_WORD_EDITS / Math.sqrt(shared + 1));
    const fences = shared > 0 ? openFences(base) : [];
    return applyStretches(base, stretches, ({ from, to }, first, second) => {
      const isCode = fences[from] === true;
      if (from === to) return joinInsertions(first, second, isCode);
      const older = base.slice(from, to);
      const isProse = !isCode && ![older, first, second].some((units) => units.some((u) => isMarked(u) || isFence(u)));
      const merged = byWords && isProse ? mergeWords(older, first, second, maxEdits) : undefined;
      return merged ?? this.marks(older, first, second);
    });
  }
}

/** Merges by lines, and where those collide, by words. What still collides is kept in all its versions, between marks. */
export function mergeText(
  base: string | null,
  first: string,
  second: string,
  authorOf: AuthorOf = () => undefined,
): MergedText {
  if (first === second || base === second) return { text: first, collided: false };
  if (base === first) return { text: second, collided: false };
  // The last line break is merged apart, or it would be a blank line in each insertion at the end.
  const [was, one, other] = [base ?? '', first, second].map((text) => text.endsWith('\n'));
  const unitsOf = (text: string) => readUnits(text.endsWith('\n') ? text.slice(0, -1) : text);
  const merger = new TextMerger(authorOf);
  const sides = [unitsOf(first), unitsOf(second)] as const;
  const merged = base === null ? merger.marks(null, ...sides) : merger.text(unitsOf(base), ...sides);
  return { text: merged.join('\n') + ((was === one ? other : one) ? '\n' : ''), collided: merger.collided };
}
