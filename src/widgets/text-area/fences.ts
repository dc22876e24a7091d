import type { Text } from '@codemirror/state';
import type { Range } from '../../model/text/fold.js';
import { RopeText } from './rope-text.js';
import { breakOffset, type Rope, sliceOf } from './rope.js';

/** The open code fence: its marker, indented as in the text. Outside a fence it is `''`. */
export type Fence = string;

const FENCE_LINE = /^([ \t]*(?:(?:[-*+]|\d+[.)]) +)?)(`{3,}(?!.*`)|~{3,})(.*)/;
const LONGEST_FENCE_LINE = 200;

function fenceAfterText(line: string, open: Fence): Fence {
  const match = FENCE_LINE.exec(line.slice(0, LONGEST_FENCE_LINE));
  if (!match) return open;
  const [, indent = '', marker = '', rest = ''] = match;
  if (open === '') return ' '.repeat(indent.length) + marker;
  const opener = open.trimStart();
  const isAlone = (indent + rest).trim() === '' && indent.length < open.length - opener.length + 4;
  return isAlone && marker.startsWith(opener) ? '' : open;
}

export function fenceAfterLine(doc: Text, { from, to }: Range, open: Fence): Fence {
  return fenceAfterText(doc.sliceString(from, Math.min(to, from + LONGEST_FENCE_LINE)), open);
}

// An edit leaves most nodes of the text's tree as they are, so what is known about a node stays true.
const outcomesByNode = new WeakMap<Rope, Map<Fence, Fence>>();

function fenceAfterNode(node: Rope, open: Fence): Fence {
  const outcomes = outcomesByNode.get(node) ?? new Map<Fence, Fence>();
  let outcome = outcomes.get(open);
  if (outcome === undefined) {
    outcome = fenceAfterInnerLines(node, node.length, open);
    outcomesByNode.set(node, outcomes.set(open, outcome));
  }
  return outcome;
}

/** Reads the lines that lie between two line breaks of `node` before `end`. The others reach into its neighbours. */
function fenceAfterInnerLines(node: Rope, end: number, open: Fence): Fence {
  if ('text' in node) {
    const lines = node.text.slice(0, end).split('\n').slice(1, -1);
    return lines.reduce((fence, line) => fenceAfterText(line, fence), open);
  }
  let start = 0;
  let lineStart: number | undefined;
  for (const child of node.children) {
    if (child.breaks > 0) {
      const lineEnd = start + breakOffset(child, 0);
      if (lineEnd >= end) break;
      if (lineStart !== undefined) {
        open = fenceAfterText(sliceOf(node, lineStart, Math.min(lineEnd, lineStart + LONGEST_FENCE_LINE)), open);
      }
      open = start + child.length <= end ? fenceAfterNode(child, open) : fenceAfterInnerLines(child, end - start, open);
      lineStart = start + breakOffset(child, child.breaks - 1) + 1;
    }
    start += child.length;
  }
  return open;
}

/** The fence that is open where the line that holds `offset` starts. */
export function fenceBefore(doc: Text, offset: number): Fence {
  const first = doc.line(1);
  return offset <= first.to ? '' : fenceAfterInnerLines(RopeText.ropeIn(doc), offset, fenceAfterLine(doc, first, ''));
}
