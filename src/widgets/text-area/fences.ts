import type { Text } from '@codemirror/state';

/** The open code fence: its marker, indented as in the text. Outside a fence it is `''`. */
export type Fence = string;

const FENCE_LINE = /^([ \t]*(?:(?:[-*+]|\d+[.)]) +)?)(`{3,}(?!.*`)|~{3,})(.*)/;
const LONGEST_FENCE_LINE = 200;

export function fenceAfterLine(line: string, open: Fence): Fence {
  const match = FENCE_LINE.exec(line.slice(0, LONGEST_FENCE_LINE));
  if (!match) return open;
  const [, indent = '', marker = '', rest = ''] = match;
  if (open === '') return ' '.repeat(indent.length) + marker;
  const opener = open.trimStart();
  const isAlone = (indent + rest).trim() === '' && indent.length < open.length - opener.length + 4;
  return isAlone && marker.startsWith(opener) ? '' : open;
}

// An edit leaves most nodes of the text's tree as they are, so what is known about a node stays true.
const outcomesByNode = new WeakMap<Text, Map<Fence, Fence>>();

function fenceAfterNode(node: Text, open: Fence): Fence {
  const outcomes = outcomesByNode.get(node) ?? new Map<Fence, Fence>();
  let outcome = outcomes.get(open);
  if (outcome === undefined) {
    outcome = fenceAfterLines(node, node.lines, open);
    outcomesByNode.set(node, outcomes.set(open, outcome));
  }
  return outcome;
}

/** The fence that is open after the first `count` lines. */
export function fenceAfterLines(node: Text, count: number, open: Fence = ''): Fence {
  if (!node.children) {
    return node
      .toJSON()
      .slice(0, count)
      .reduce((fence, line) => fenceAfterLine(line, fence), open);
  }
  for (const child of node.children) {
    if (count < child.lines) return fenceAfterLines(child, count, open);
    open = fenceAfterNode(child, open);
    count -= child.lines;
  }
  return open;
}
