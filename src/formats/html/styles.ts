import { type Alignment, colorsOf, INLINE_TAGS } from '../../markdown/html.js';
import type { TextStyle } from '../../markdown/writer.js';
import type { XmlElement } from '../xml.js';

const MORE_TAGS = new Map<string, TextStyle>([
  ['strike', { strike: true }],
  ['ins', { underline: true }],
  ['tt', { code: true }],
  ['samp', { code: true }],
  ['cite', { italic: true }],
  ['var', { italic: true }],
  ['dt', { bold: true }],
]);

/** The value that the `style` attribute gives a property, in lower case. `property` is a pattern. */
export function cssValue({ attributes: { style } }: XmlElement, property: string): string | undefined {
  if (style === undefined) return undefined;
  return new RegExp(`(?:^|;)\\s*(?:${property})\\s*:([^;]*)`, 'i').exec(style)?.[1]?.trim().toLowerCase();
}

export function alignmentOf(element: XmlElement): Alignment | undefined {
  const written =
    element.name === 'center' ? 'center' : (cssValue(element, 'text-align') ?? element.attributes.align?.toLowerCase());
  return written === 'start' ? 'left' : (['left', 'center', 'right', 'justify'] as const).find((is) => is === written);
}

function colorsIn({ name, attributes: { style = '', color = '' } }: XmlElement): TextStyle {
  const attributes = new Map(Object.entries({ style, color }));
  const colors = colorsOf({ name, closing: false, attributes });
  // Clipped pages paint their white paper behind every word.
  return colors.background === '#ffffff' ? {} : colors;
}

/** The style of the text inside an element. A block's colours are those of a page's design, and are left out. */
export function styleInside(element: XmlElement, outer: TextStyle, isBlock: boolean): TextStyle {
  const emphases = Object.fromEntries((INLINE_TAGS.get(element.name) ?? []).map((emphasis) => [emphasis, true]));
  const style = { ...outer, ...emphases, ...MORE_TAGS.get(element.name) };
  if (element.attributes.style === undefined && element.attributes.color === undefined) return style;

  const weight = cssValue(element, 'font-weight');
  const slant = cssValue(element, 'font-style');
  const lines = cssValue(element, 'text-decoration(?:-line)?') ?? '';
  if (weight) style.bold = weight.startsWith('bold') || parseInt(weight) >= 600;
  if (slant) style.italic = /^(?:italic|oblique)/.test(slant);
  if (lines.includes('underline') && element.name !== 'a') style.underline = true;
  if (lines.includes('line-through')) style.strike = true;
  return isBlock || element.name === 'a' ? style : { ...style, ...colorsIn(element) };
}
