import type { EditorState } from '@codemirror/state';
import { LEAD } from '../../markdown/marks.js';
import type { Range } from '../../model/text/fold.js';
import type { LinkTarget } from '../markdown/passage.js';
import { Rendering } from '../markdown/rendering.js';
import { stretchesAt } from './atoms.js';

const LINK = /!?\[[^[\]]*\]\([^()]*(?:\([^()]*\)[^()]*)*\)/g;

/** Where the view would lead from this piece of Markdown. */
function linkIn(source: string): LinkTarget | undefined {
  return new Rendering({ header: [], body: LEAD + source, mentionTitle: () => null }).passage(0).links[0]?.target;
}

/** The mention, address or hashtag that the cursor is in, or at either end of. */
export function linkAtCursor({ doc, selection }: EditorState): LinkTarget | undefined {
  const { head } = selection.main;
  const [stretch] = stretchesAt(doc, { from: head, to: head });
  if (!stretch) return undefined;
  const wholes = stretch.atoms.filter(({ kind }) => kind === 'whole').reverse();
  // A link with a styled label is not one atom.
  const links = Array.from(doc.sliceString(stretch.from, stretch.to).matchAll(LINK), ({ 0: text, index }) => {
    return { text, from: stretch.from + index, to: stretch.from + index + text.length };
  });
  const isAtCursor = ({ from, to }: Range) => from <= head && head <= to;
  const atCursor = wholes.some(isAtCursor) ? wholes : links;
  return atCursor
    .filter(isAtCursor)
    .map(({ text }) => linkIn(text))
    .find(Boolean);
}
