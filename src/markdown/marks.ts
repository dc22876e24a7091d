import { INLINE_TAGS } from './html.js';

const STYLES = ['bold', 'italic', 'underline', 'strike', 'highlight', 'color'] as const;
export type StyleName = (typeof STYLES)[number];

/** A style, with the marks that are written round its text. */
export interface Mark {
  readonly style: StyleName;
  readonly open: string;
  readonly close: string;
}

/** The styles of a character, the outermost first. */
export type Marks = readonly Mark[];

/** Styles to set, or with null to take away. */
export type Restyling = ReadonlyMap<StyleName, Mark | null>;

const tag = (style: StyleName, name: string): Mark => ({ style, open: `<${name}>`, close: `</${name}>` });

export const MARKS = {
  bold: { style: 'bold', open: '**', close: '**' },
  italic: { style: 'italic', open: '*', close: '*' },
  strike: { style: 'strike', open: '~~', close: '~~' },
  underline: tag('underline', 'u'),
  highlight: tag('highlight', 'mark'),
} satisfies Record<string, Mark>;

/** The nodes of the syntax tree that Markdown's own marks make. */
export const STYLE_OF_NODE = new Map<string, StyleName>([
  ['StrongEmphasis', 'bold'],
  ['Emphasis', 'italic'],
  ['Strikethrough', 'strike'],
]);

/** Keeps the text from being read as the start of a block. */
export const LEAD = 'x ';

export const NO_STYLES: Restyling = new Map(STYLES.map((style) => [style, null]));

export function styleOfTag(name: string): StyleName | undefined {
  if (name === 'span' || name === 'font') return 'color';
  return STYLES.find((style) => style === INLINE_TAGS.get(name)?.join());
}

export function colorMark(color: string): Mark {
  return { style: 'color', open: `<span style="color:${color}">`, close: '</span>' };
}

const isTag = ({ open }: Mark) => open.startsWith('<');

/** Tags work anywhere. Markdown's own marks do not, as between a letter and a comma. */
export function asTag(mark: Mark): Mark {
  return isTag(mark) ? mark : tag(mark.style, mark.style.charAt(0));
}

/** With stars, since underscores do not work within a word. */
export function asStars(mark: Mark): Mark {
  return mark.open.startsWith('_') ? MARKS[mark.style === 'bold' ? 'bold' : 'italic'] : mark;
}

/** The same for marks that look the same. */
export function lookOfMark({ style, open }: Mark): string {
  return style === 'color' ? open : style;
}

export function hasMark(marks: Marks, mark: Mark): boolean {
  return marks.some((other) => lookOfMark(other) === lookOfMark(mark));
}

/** A new tag goes outside and a new star inside, where neither keeps the other from working. */
export function restyled(marks: Marks, restyling: Restyling): Marks {
  for (const [style, mark] of restyling) {
    if (mark && hasMark(marks, mark)) continue;
    marks = marks.filter((other) => other.style !== style);
    if (mark) marks = isTag(mark) ? [mark, ...marks] : [...marks, mark];
  }
  return marks;
}
