import { type ChangeDesc, ChangeSet, type Text } from '@codemirror/state';
import { diffArrays } from 'diff';
import type { TextChange } from '../../model/text/text-change.js';

const MOST_DIFFERING_LINES = 400;

/** Where `offset` is after `changes`. Inside replaced text it keeps its distance from the start, as far as it can. */
export function mapNearby(changes: ChangeDesc, offset: number): number {
  let mapped = changes.mapPos(offset, -1);
  changes.iterChangedRanges((from, to, newFrom, newTo) => {
    if (from < offset && offset < to) mapped = Math.min(newFrom + offset - from, newTo);
  });
  return mapped;
}

function isInsidePair(text: string, offset: number): boolean {
  return (text.codePointAt(offset - 1) ?? 0) > 0xffff;
}

/** The change from `old`, which starts at `from`, to `text`, without what both start and end with. */
function trimmedChange(from: number, old: string, text: string): TextChange {
  const shorter = Math.min(old.length, text.length);
  let head = 0;
  while (head < shorter && old.charCodeAt(head) === text.charCodeAt(head)) head++;
  if (isInsidePair(text, head)) head--;
  let tail = 0;
  while (head + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  if (isInsidePair(text, text.length - tail)) tail--;
  return { from: from + head, to: from + old.length - tail, insert: text.slice(head, text.length - tail) };
}

/** Small changes that turn `old` into `text`; a single one when the two have little in common. */
export function changesBetween(old: string, text: string): TextChange[] {
  const parts = diffArrays(old.split(/(?<=\n)/), text.split(/(?<=\n)/), { maxEditLength: MOST_DIFFERING_LINES });
  if (!parts) return [trimmedChange(0, old, text)];

  const changes: TextChange[] = [];
  let from = 0;
  let removed = '';
  let added = '';
  for (const part of parts) {
    const lines = part.value.join('');
    if (part.removed) removed += lines;
    else if (part.added) added += lines;
    else {
      changes.push(trimmedChange(from, removed, added));
      from += removed.length + lines.length;
      removed = added = '';
    }
  }
  changes.push(trimmedChange(from, removed, added));
  return changes.filter((change) => change.to > change.from || change.insert !== '');
}

/** What has happened to a text since it was saved. */
export class UnsavedChanges {
  private steps: ChangeSet[] = [];

  constructor(private readonly saved: Text) {}

  get exist(): boolean {
    return this.steps.length > 0;
  }

  add(changes: ChangeSet, result: Text): void {
    // Quick, as the two texts share all of their tree that was never edited.
    if (result.eq(this.saved)) this.steps = [];
    else this.steps.push(changes);
  }

  list(): TextChange[] {
    const [earlier = ChangeSet.empty(this.saved.length), ...later] = this.steps;
    // The first can be huge and the others are mostly keystrokes, so those are joined first.
    const all = later.length > 0 ? earlier.compose(later.reduce((sum, step) => sum.compose(step))) : earlier;
    if (this.exist) this.steps = [all];

    const changes: TextChange[] = [];
    all.iterChanges((from, to, _newFrom, _newTo, inserted) => changes.push({ from, to, insert: inserted.toString() }));
    return changes;
  }
}
