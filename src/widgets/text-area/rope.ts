interface Size {
  readonly length: number;
  /** The number of line feeds. */
  readonly breaks: number;
}

/** An immutable text as a tree of short strings, cut without regard to lines. An edit copies one path of the tree. */
export type Rope = Size & ({ readonly text: string } | { readonly children: readonly Rope[] });

const LONGEST_LEAF = 1024;
const MOST_CHILDREN = 16;

/** Parts of about equal length, so that one which has just been split has room to grow. */
function divide<Part>(whole: { length: number; slice(from: number, to: number): Part }, longest: number): Part[] {
  const count = Math.ceil(whole.length / longest);
  const edge = (index: number): number => Math.floor((index * whole.length) / count);
  return Array.from({ length: count }, (_, index) => whole.slice(edge(index), edge(index + 1)));
}

function countBreaks(text: string, end: number): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

function leaf(text: string): Rope {
  return { length: text.length, breaks: countBreaks(text, text.length), text };
}

function branch(children: readonly Rope[]): Rope {
  const sum = (field: keyof Size): number => children.reduce((total, child) => total + child[field], 0);
  return { length: sum('length'), breaks: sum('breaks'), children };
}

const leaves = (text: string): Rope[] => divide(text, LONGEST_LEAF).map(leaf);
const branches = (nodes: readonly Rope[]): Rope[] => divide(nodes, MOST_CHILDREN).map(branch);

function rootOf(nodes: readonly Rope[]): Rope {
  return nodes.length > 1 ? rootOf(branches(nodes)) : (nodes[0] ?? leaf(''));
}

export function ropeOf(text: string): Rope {
  return rootOf(leaves(text));
}

/** The nodes, of any number, that take the place of `node`. */
function splice(node: Rope, from: number, to: number, insert: string): Rope[] {
  if ('text' in node) return leaves(node.text.slice(0, from) + insert + node.text.slice(to));
  const children: Rope[] = [];
  let start = 0;
  for (const child of node.children) {
    const end = start + child.length;
    const takesInsert = from <= end && (from > start || start === 0);
    if (!takesInsert && (end <= from || start >= to)) children.push(child);
    else {
      const parts = splice(child, Math.max(0, from - start), to - start, takesInsert ? insert : '');
      for (const part of parts) children.push(part);
    }
    start = end;
  }
  return branches(children);
}

export function replaceIn(rope: Rope, from: number, to: number, insert: string): Rope {
  return rootOf(splice(rope, from, to, insert));
}

export function sliceOf(node: Rope, from: number, to: number): string {
  if ('text' in node) return node.text.slice(Math.max(0, from), Math.max(0, to));
  let text = '';
  for (const child of node.children) {
    if (to <= 0) break;
    if (from < child.length) text += sliceOf(child, from, to);
    from -= child.length;
    to -= child.length;
  }
  return text;
}

export function breaksBefore(node: Rope, offset: number): number {
  if ('text' in node) return countBreaks(node.text, offset);
  let count = 0;
  for (const child of node.children) {
    if (offset < child.length) return count + breaksBefore(child, offset);
    count += child.breaks;
    offset -= child.length;
  }
  return count;
}

/** Where a line feed is, counting them from 0. The one after the last is the end of the text. */
export function breakOffset(node: Rope, index: number): number {
  if (index >= node.breaks) return node.length;
  if ('text' in node) {
    if (index === node.breaks - 1) return node.text.lastIndexOf('\n');
    let at = -1;
    for (; index >= 0; index--) at = node.text.indexOf('\n', at + 1);
    return at;
  }
  let start = 0;
  for (const child of node.children) {
    if (index < child.breaks) return start + breakOffset(child, index);
    index -= child.breaks;
    start += child.length;
  }
  return start;
}

/** Whether `other` has the text of `node` at `offset`. Nodes that the two share are not read. */
export function occursIn(other: Rope, offset: number, node: Rope): boolean {
  if (other === node && offset === 0) return true;
  if ('children' in other) {
    let within = offset;
    for (const child of other.children) {
      if (within >= 0 && within + node.length <= child.length) return occursIn(child, within, node);
      within -= child.length;
    }
  }
  if ('text' in node) return node.text === sliceOf(other, offset, offset + node.length);
  return node.children.every((child) => occursIn(other, (offset += child.length) - child.length, child));
}
