import type { Text } from '@codemirror/state';
import { markdownParser } from '../../markdown/syntax.js';
import type { Range } from '../../model/text/fold.js';
import type { Style } from '../../terminal/style.js';
import { theme, type Theme } from '../theme.js';
import { fenceAfterLine, fenceBefore } from './fences.js';

/** How much text before and after the window is read, to know what the window lies in. */
const CONTEXT = 1024;
const HTML_TAG = /<(\/?)([a-z][a-z\d]*)[^<>]*>/gi;

const NODE_STYLES: Readonly<Record<string, keyof Theme | Style>> = {
  ATXHeading1: 'heading1',
  ATXHeading2: 'heading2',
  ATXHeading3: 'heading3',
  ATXHeading4: 'heading3',
  ATXHeading5: 'heading3',
  ATXHeading6: 'heading3',
  SetextHeading1: 'heading1',
  SetextHeading2: 'heading2',
  StrongEmphasis: { bold: true },
  Emphasis: { italic: true },
  Strikethrough: { strike: true },
  TableHeader: { bold: true },
  InlineCode: 'code',
  CodeText: 'code',
  Blockquote: 'quote',
  ListMark: 'accent',
  TaskMarker: 'accent',
  Link: 'link',
  Image: 'link',
  URL: 'link',
  Address: 'link',
  Wikilink: 'link',
  Hashtag: 'tag',
};
const MARKUP = /Mark$|^(?:CodeInfo|HorizontalRule|TableDelimiter|LinkTitle|LinkLabel|Comment|CommentBlock)$/;

// Deep in a list whose start is out of reach, indented lines are not code.
const midListParser = markdownParser.configure({ remove: ['IndentedCode'] });

/** The style of each UTF-16 unit of a part of the text. What is set outside that part is dropped. */
export class StyleMap {
  private readonly styles: (Style | undefined)[];

  constructor(private readonly range: Range) {
    this.styles = new Array<Style | undefined>(range.to - range.from).fill(undefined);
  }

  at(offset: number): Style | undefined {
    return this.styles[offset - this.range.from];
  }

  set(from: number, to: number, style: Style): void {
    this.styles.fill(style, Math.max(0, from - this.range.from), Math.max(0, to - this.range.from));
  }

  /** Lays `style` over what is there. */
  add(from: number, to: number, style: Style): void {
    let under: Style | undefined;
    let merged = style;
    for (let offset = Math.max(from, this.range.from); offset < Math.min(to, this.range.to); offset++) {
      if (this.at(offset) !== under) {
        under = this.at(offset);
        merged = { ...under, ...style };
      }
      this.styles[offset - this.range.from] = merged;
    }
  }
}

/** Where to start reading: best at a paragraph, else at an unindented line, else wherever the context ends. */
function contextStart(doc: Text, offset: number): number {
  const earliest = offset - CONTEXT;
  if (earliest <= 0) return 0;
  const before = doc.sliceString(earliest, offset + 1);
  const found = /(?<=\n\r?\n)\S/.exec(before) ?? /(?<=\n)\S/.exec(before) ?? /(?<=\n)/.exec(before.slice(0, -1));
  if (found) return earliest + found.index;
  // In steps, so that scrolling by a row seldom changes how the rest is read.
  return Math.max(doc.lineAt(offset).from, earliest - (earliest % CONTEXT));
}

/** Styles the rest of the code fence that `from` lies in, if any, and returns where other text starts. */
function styleOpenFence(styles: StyleMap, doc: Text, from: number, to: number): number {
  let fence = fenceBefore(doc, from);
  while (fence !== '' && from < to) {
    const line = doc.lineAt(from);
    fence = fenceAfterLine(doc, line, fence);
    styles.set(from, line.to, fence === '' ? theme.muted : theme.code);
    from = line.to + 1;
  }
  return from;
}

/** Styles the Markdown in `window`, at a cost that does not depend on the size of the text. */
export function liveStyles(doc: Text, window: Range): StyleMap {
  const styles = new StyleMap(window);
  const start = styleOpenFence(styles, doc, contextStart(doc, window.from), window.to);
  if (start >= window.to) return styles;

  // The rest of a line must not pass for a heading or a list.
  const lead = doc.lineAt(start).from < start ? 'x' : '';
  const base = start - lead.length;
  // The parser knows only LF.
  const text = lead + doc.sliceString(start, window.to + CONTEXT).replaceAll('\r\n', ' \n');
  const parser = start > 0 && /^\s/.test(text) ? midListParser : markdownParser;
  const openTags = new Map<string, number>();

  const styleTags = (from: number, to: number): void => {
    for (const { 0: tag, 1: slash, 2: anyCaseName = '', index } of text.slice(from, to).matchAll(HTML_TAG)) {
      const name = anyCaseName.toLowerCase();
      const offset = base + from + index;
      const opened = openTags.get(name);
      styles.set(offset, offset + tag.length, theme.muted);
      if (slash && opened !== undefined) {
        styles.add(opened, offset, name === 'u' ? { underline: true } : theme.highlight);
        openTags.delete(name);
      } else if (!slash && (name === 'u' || name === 'mark')) openTags.set(name, offset + tag.length);
    }
  };

  parser.parse(text).iterate({
    enter: ({ name, from, to, node }) => {
      // Any text in square brackets parses as a link, though few have somewhere to lead.
      if (name === 'Link' && !node.getChild('URL') && !node.getChild('LinkLabel')) return;
      const style = NODE_STYLES[name];
      const isTarget = name === 'URL' && (node.matchContext(['Link']) || node.matchContext(['Image']));
      if (isTarget || (!style && MARKUP.test(name))) styles.set(base + from, base + to, theme.muted);
      else if (style) styles.add(base + from, base + to, typeof style === 'string' ? theme[style] : style);

      if (name === 'HTMLTag' || name === 'HTMLBlock') styleTags(from, to);
      else if (name === 'Escape') styles.set(base + from, base + from + 1, theme.muted);
      else if (name === 'Wikilink') {
        styles.set(base + from, base + from + 2, theme.muted);
        styles.set(base + to - 2, base + to, theme.muted);
      } else if (name === 'Paragraph') openTags.clear();
    },
  });
  return styles;
}
