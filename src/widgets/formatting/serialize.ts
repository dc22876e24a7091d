import { asStars, asTag, hasMark, lookOfMark, type Mark, type Marks } from '../../markdown/marks.js';
import { changesBetween } from '../text-area/changes.js';
import { type Atom, isVisible, readAtoms, type Stretch } from './atoms.js';
import type { Edit } from './edit.js';

type Spelling = (mark: Mark) => Mark;

/** Markdown, with the place in it of each atom. */
class Written {
  text = '';
  readonly offsets = new Map<Atom, number>();

  constructor(
    private readonly atoms: readonly Atom[],
    private readonly spelling: Spelling,
  ) {
    this.write(0, atoms.length, []);
  }

  /** Of the styles that start at one place, the one that lasts longest goes outside. */
  private write(from: number, to: number, open: Marks): void {
    for (let at = from, atom = this.atoms[at]; atom && at < to; atom = this.atoms[at]) {
      let outer: { mark: Mark; end: number } | undefined;
      for (const mark of isVisible(atom) ? atom.marks : []) {
        const end = hasMark(open, mark) ? at : this.endOf(mark, at, to);
        if (end > (outer?.end ?? at)) outer = { mark, end };
      }
      if (outer) {
        this.addMark(this.spelling(outer.mark).open, at);
        this.write(at, outer.end, [...open, outer.mark]);
        this.addMark(this.spelling(outer.mark).close, outer.end);
      } else {
        this.offsets.set(atom, this.text.length);
        this.text += atom.text;
      }
      at = outer?.end ?? at + 1;
    }
  }

  private addMark(text: string, at: number): void {
    // A backslash would make text of the mark.
    const isEscaped = this.atoms[at - 1]?.text === '\\' && this.text.endsWith('\\');
    this.text += isEscaped ? `\\${text}` : text;
  }

  /** Blanks at the end stay outside. */
  private endOf(mark: Mark, from: number, limit: number): number {
    let end = from;
    for (let at = from, atom = this.atoms[at]; atom && at < limit; atom = this.atoms[++at]) {
      if (atom.kind === 'barrier' || !hasMark(atom.marks, mark)) break;
      if (isVisible(atom)) end = at + 1;
    }
    return end;
  }
}

/** Equal for atoms that read the same. */
function reading(atoms: readonly Atom[]): string {
  let last = '';
  let result = '';
  for (const { text, marks } of atoms.filter((atom) => atom.kind !== 'blank' && !/^\\+$/.test(atom.text))) {
    const look = marks.map(lookOfMark).sort().join();
    result += look === last ? text : `\0${look}\0${text}`;
    last = look;
  }
  return result;
}

/** The first spelling that reads back as it was meant. Marks that are not `loose` change only as a last resort. */
function serializeLine(atoms: readonly Atom[], loose: ReadonlySet<Mark>): Written {
  const meant = reading(atoms.map((atom) => (atom.kind === 'barrier' ? { ...atom, marks: [] } : atom)));
  const spellings: Spelling[] = [
    (mark) => mark,
    (mark) => (loose.has(mark) ? asStars(mark) : mark),
    ...Array.from(loose, (one) => (mark: Mark) => (mark === one ? asTag(mark) : mark)).slice(0, 3),
    (mark) => (loose.has(mark) ? asTag(mark) : mark),
  ];
  for (const spelling of spellings) {
    const written = new Written(atoms, spelling);
    if (reading(readAtoms(written.text)) === meant) return written;
  }
  return new Written(atoms, asTag);
}

/** Writes the stretches as their atoms now are, and returns where each atom has come to start. */
export function rewrite(edit: Edit, stretches: readonly Stretch[], changed: readonly Atom[]): Map<Atom, number> {
  const isChanged = new Set(changed);
  const offsets = new Map<Atom, number>();
  let growth = 0;
  const changes = stretches.map(({ from, to, atoms }) => {
    const near = atoms.filter((_, at) => atoms.slice(Math.max(0, at - 1), at + 2).some((one) => isChanged.has(one)));
    const loose = new Set(near.flatMap(({ marks }) => marks).reverse());
    let text = '';
    let start = 0;
    for (let at = 0; at <= atoms.length; at++) {
      const atom = atoms[at];
      if (atom && atom.kind !== 'break') continue;
      const written = serializeLine(atoms.slice(start, at), loose);
      for (const [one, offset] of written.offsets) offsets.set(one, from + growth + text.length + offset);
      text += written.text;
      if (atom) offsets.set(atom, from + growth + text.length);
      text += atom?.text ?? '';
      start = at + 1;
    }
    growth += text.length - (to - from);
    return changeBetween(edit.doc.sliceString(from, to), text, from);
  });
  edit.change(changes);
  return offsets;
}

/** Without what stays the same at either end, so that undo and drafts keep little. */
function changeBetween(old: string, text: string, from: number) {
  return changesBetween(old, text).map((change) => ({ ...change, from: change.from + from, to: change.to + from }));
}
