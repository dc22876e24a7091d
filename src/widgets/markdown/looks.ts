import { colorsOf, type Emphasis, INLINE_TAGS, type Tag } from '../../markdown/html.js';
import type { Look } from './passage.js';

const LOOKS: Readonly<Record<Emphasis, Look[number]>> = {
  bold: { bold: true },
  italic: { italic: true },
  underline: { underline: true },
  strike: { strike: true },
  highlight: 'highlight',
  code: 'code',
};

/** How text inside the tag looks, or undefined for a tag that is not part of the supported subset. */
export function lookOf(tag: Tag): Look | undefined {
  const look = INLINE_TAGS.get(tag.name)?.map((emphasis) => LOOKS[emphasis]);
  if (!look || tag.attributes.size === 0) return look;
  const { color, background } = colorsOf(tag);
  return [...look, { ...(color && { fg: color }), ...(background && { bg: background }) }];
}
