import type { EditorState, StateCommand } from '@codemirror/state';
import { hasMark, type Mark, type Marks, restyled, type Restyling } from '../../markdown/marks.js';
import { type Atom, isVisible, type Stretch, stretchesAt } from './atoms.js';
import { type Edit, editCommand } from './edit.js';
import { rewrite } from './serialize.js';

const LETTER = /^[\p{L}\p{N}_]/u;

function isInWord(atoms: readonly Atom[], at: number): boolean {
  const isLetter = (index: number) => LETTER.test(atoms[index]?.text ?? '');
  const { kind, text = '' } = atoms[at] ?? {};
  return kind === 'whole' || isLetter(at) || (/^['’]$/.test(text) && isLetter(at - 1) && isLetter(at + 1));
}

/** The index of the first atom that ends after the cursor. */
function indexAt(atoms: readonly Atom[], cursor: number): number {
  return atoms.findLastIndex(({ to }) => to <= cursor) + 1;
}

function wordAt({ atoms, from }: Stretch, cursor: number): Atom[] {
  if (cursor < from && !isInWord(atoms, 0)) return [];
  let start = indexAt(atoms, cursor);
  let end = start;
  while (isInWord(atoms, start - 1)) start--;
  while (isInWord(atoms, end)) end++;
  return atoms.slice(start, end);
}

/** The selection without the blanks round it, or else the word at the cursor. */
function targetOf({ doc, selection }: Edit): { stretches: Stretch[]; atoms: Atom[] } {
  const { from, to } = selection;
  const stretches = stretchesAt(doc, selection);
  const atoms = stretches.flatMap((stretch) =>
    from === to ? wordAt(stretch, from) : stretch.atoms.filter((atom) => atom.to > from && atom.from < to),
  );
  const trimmed = atoms.slice(Math.max(0, atoms.findIndex(isVisible)), atoms.findLastIndex(isVisible) + 1);
  const [start, end] = [trimmed[0]?.from ?? 0, trimmed.at(-1)?.to ?? 0];
  return { stretches: stretches.filter((stretch) => stretch.to > start && stretch.from < end), atoms: trimmed };
}

function restyleTarget(choose: (atoms: readonly Atom[]) => Restyling): StateCommand {
  return editCommand((edit) => {
    const { anchor, head } = edit.selection;
    const { stretches, atoms } = targetOf(edit);
    const [first, last] = [atoms[0], atoms.at(-1)];
    if (!first || !last) return;
    const restyling = choose(atoms.filter(isVisible));
    for (const atom of atoms) atom.marks = restyled(atom.marks, restyling);
    const offsets = rewrite(edit, stretches, atoms);
    const startOf = (atom: Atom) => offsets.get(atom) ?? atom.from;
    const [from, to] = [startOf(first), startOf(last) + last.text.length];
    const under = atoms.find((atom) => atom.to > head);
    if (anchor < head) edit.select(from, to);
    else if (anchor > head) edit.select(to, from);
    else if (under) edit.select(startOf(under) + Math.max(0, head - under.from));
    else {
      // Behind the closing marks, where a space can be typed without breaking them.
      const next = stretches[0]?.atoms.find((atom) => atom.from >= last.to);
      edit.select(next ? startOf(next) : edit.changes.mapPos(stretches[0]?.to ?? head, 1));
    }
  });
}

/** Takes the style away if all of the selection or the word has it, and otherwise gives it to all. */
export function toggleStyle(mark: Mark): StateCommand {
  return restyleTarget(
    (atoms) => new Map([[mark.style, atoms.every(({ marks }) => hasMark(marks, mark)) ? null : mark]]),
  );
}

export function restyle(restyling: Restyling): StateCommand {
  return restyleTarget(() => restyling);
}

function marksBetween(atoms: readonly Atom[], index: number): Marks {
  return atoms[index - 1]?.marks.filter((mark) => atoms[index]?.marks.includes(mark)) ?? [];
}

/** The styles at a cursor that is in text but at no word; null anywhere else. */
export function marksBetweenWords({ doc, selection: { main: selection } }: EditorState): Marks | null {
  const [stretch] = selection.empty ? stretchesAt(doc, selection) : [];
  if (!stretch || wordAt(stretch, selection.head).length > 0) return null;
  return marksBetween(stretch.atoms, indexAt(stretch.atoms, selection.head));
}

/** Whether the cursor is after styled text, and before the marks that close it. */
export function isWithinStyle({ doc, selection: { main: selection } }: EditorState): boolean {
  const atoms = (selection.empty && stretchesAt(doc, selection)[0]?.atoms) || [];
  const before = atoms[indexAt(atoms, selection.head) - 1];
  return before?.to === selection.head && before.marks.length > 0;
}

function insertAtom(edit: Edit, atom: Pick<Atom, 'kind' | 'text'>, restyling: Restyling, since: number): void {
  const { head } = edit.selection;
  const [stretch] = stretchesAt(edit.doc, edit.selection);
  const atoms = stretch?.atoms ?? [];
  const index = indexAt(atoms, head);
  const isInsideAtom = (atoms[index]?.from ?? head) < head;
  const isPlain = restyling.size === 0 && !atoms[index - 1]?.marks.length;
  if (!stretch || head < stretch.from || isInsideAtom || isPlain) return edit.change({ from: head, insert: atom.text });

  const added = { ...atom, from: head, to: head, marks: marksBetween(atoms, index) };
  const changed = [...atoms.slice(indexAt(atoms, since), index), added];
  atoms.splice(index, 0, added);
  for (const one of changed) one.marks = restyled(one.marks, restyling);
  edit.select((rewrite(edit, [stretch], changed).get(added) ?? head) + atom.text.length);
}

/** Types at the cursor, and restyles all from the offset `since` to there. */
export function typeStyled(text: string, restyling: Restyling, since: number): StateCommand {
  const kind = text === '|' ? 'barrier' : text.trim() === '' ? 'blank' : 'character';
  return editCommand((edit) => insertAtom(edit, { kind, text }, restyling, since), true);
}

/** Inserts a line break and what starts the new line. Styles end before it, and start again after it. */
export function breakLine(edit: Edit, prefix: string): void {
  insertAtom(edit, { kind: 'break', text: `\n${prefix}` }, new Map(), edit.selection.head);
}
