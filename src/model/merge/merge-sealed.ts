// Nothing of an encrypted text can be merged without its password. So a merge only gathers the envelopes, with a plan
// of how they are related, and whoever opens them carries that out.
import type { Snapshot } from '../note/note.js';
import { BASE, PLAN, plainLine, versionLines } from '../note/sealed.js';
import { isObject } from '../shapes.js';
import { hasConflictMarks, type Author } from './marks.js';
import { mergeText, type AuthorOf, type MergedText } from './merge-text.js';

/** A version by its line, which is stored as that line's number. */
interface Leaf<Line> {
  readonly line: Line;
  readonly author?: Author | undefined;
}
type Plan<Line = string> = Leaf<Line> | readonly [base: Plan<Line> | null, first: Plan<Line>, second: Plan<Line>];

const MOST_PLAN_LENGTH = 16_000;

function leavesOf<Line>(plan: Plan<Line> | null): Leaf<Line>[] {
  return plan === null ? [] : 'line' in plan ? [plan] : plan.flatMap(leavesOf);
}

/** Without a base, all of them stay. */
function sideBySide([first = { line: '' }, ...others]: readonly Leaf<string>[]): Plan {
  return others.reduce<Plan>((sum, other) => [null, sum, other], first);
}

function parsePlan(stored: unknown, lines: readonly string[]): Plan {
  if (Array.isArray(stored))
    return [
      stored[0] === null ? null : parsePlan(stored[0], lines),
      parsePlan(stored[1], lines),
      parsePlan(stored[2], lines),
    ];
  const { line: number, author } = stored as Leaf<number>;
  const line = lines[number];
  if (typeof line !== 'string') throw new RangeError('No such line');
  const isAuthor = isObject(author) && typeof author.time === 'number' && typeof (author.device ?? '') === 'string';
  return { line, author: isAuthor ? author : undefined };
}

/** A body that has no plan, or one that leaves out a version, has its versions side by side. */
function readPlan(text: string): Plan {
  const [all, versions] = [text.split('\n'), versionLines(text)];
  const bases = all.filter((line) => line.startsWith(BASE)).map((line) => line.slice(BASE.length));
  const stored = all.find((line) => line.startsWith(PLAN) && line.length <= MOST_PLAN_LENGTH);
  const plain = sideBySide(versions.map((line) => ({ line })));
  try {
    const plan = stored ? parsePlan(JSON.parse(stored.slice(PLAN.length)), [...versions, ...bases]) : plain;
    const sidesOf = (part: Plan): string[] =>
      'line' in part ? [part.line] : [...sidesOf(part[1]), ...sidesOf(part[2])];
    return versions.every((line) => sidesOf(plan).includes(line)) ? plan : plain;
  } catch {
    return plain;
  }
}

/** Undefined if the plan has grown too long. */
function writePlan(versions: readonly string[], plan: Plan): string | undefined {
  const lines = [...new Set([...versions, ...leavesOf(plan).map(({ line }) => line)])];
  const numbered = JSON.stringify(plan, (key, value: unknown) =>
    key === 'line' ? lines.indexOf(value as string) : value,
  );
  if (PLAN.length + numbered.length > MOST_PLAN_LENGTH) return undefined;
  return [...versions, ...lines.slice(versions.length).map((line) => BASE + line), PLAN + numbered].join('\n');
}

/** An envelope's start names its key. */
const keyNameOf = (line: string) => (line.startsWith('notex1:') ? line.slice(0, line.lastIndexOf(':')) : undefined);

/** What either side had replaced is no version any more. It stays as a base, but only under the key of all the rest. */
export function joinSealed(base: Snapshot | null, first: Snapshot, second: Snapshot, authorOf: AuthorOf): MergedText {
  const textOf = (side: Snapshot) => (side.state.encrypted ? side.body.text() : plainLine(side));
  const [older, firstText, secondText] = [base && textOf(base), textOf(first), textOf(second)];
  const [was, one, other] = [
    older === null ? [] : versionLines(older),
    versionLines(firstText),
    versionLines(secondText),
  ];
  const all = [...new Set([...one, ...other])];
  // The same edits, which two devices have gathered in different orders.
  if (all.length === one.length && all.length === other.length) return { text: firstText, collided: false };
  const kept = all.filter((line) => !was.includes(line) || (one.includes(line) && other.includes(line)));
  const versions = kept.length > 0 ? kept : one;

  const planOf = (side: 0 | 1, text: string): Plan =>
    text.includes('\n') ? readPlan(text) : { line: text, author: authorOf(side, '') };
  const sides = [planOf(0, firstText), planOf(1, secondText)] as const;
  const plan: Plan = [older === null ? null : readPlan(older), ...sides];
  const keys = new Set(leavesOf(plan).map(({ line }) => keyNameOf(line)));
  const text = older !== null && keys.size === 1 && !keys.has(undefined) ? writePlan(versions, plan) : undefined;
  if (text !== undefined) return { text, collided: false };

  const known = sides.flatMap(leavesOf);
  const apart = sideBySide(versions.map((line) => known.find((leaf) => leaf.line === line && leaf.author) ?? { line }));
  return { text: (versions.length > 1 && writePlan(versions, apart)) || versions.join('\n'), collided: true };
}

/** Carries out the merges that a body waits for. A line that `open` has no text for takes no part. */
export function mergeSealed(body: string, open: (line: string) => string | undefined): MergedText {
  let collided = false;
  const textOf = (plan: Plan | null): string | undefined => {
    if (plan === null || 'line' in plan) return plan ? open(plan.line) : undefined;
    const [base = null, first, second] = plan.map(textOf);
    if (first === undefined || second === undefined) return first ?? second;
    const merged = mergeText(base, first, second, (side, passage) => {
      const signed = leavesOf(side === 0 ? plan[1] : plan[2]).filter(({ author }) => author);
      return (signed.find(({ line }) => open(line)?.includes(passage)) ?? signed.at(-1))?.author;
    });
    collided ||= merged.collided;
    return merged.text;
  };
  const text = textOf(readPlan(body)) ?? '';
  // A base may hold a collision that both sides have settled since.
  return { text, collided: collided && hasConflictMarks(text) };
}
