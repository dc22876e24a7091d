import { htmlElement, markdownNode } from '../html/to-markdown.js';
import { childElement, childElements, textOf, type XmlElement, type XmlNode } from '../xml.js';
import { colorsOf, isQuotation, tagsOf, type OdtStyle, type OdtStyles } from './styles.js';

const NOT_TEXT =
  /^(text:tracked-changes|office:forms|svg:(title|desc)|text:[\w-]+-(decls|source)|table:covered-table-cell|text:number)$/;
const ALIGNMENTS: Readonly<Partial<Record<string, string>>> = {
  center: 'center',
  end: 'right',
  right: 'right',
  justify: 'justify',
};
const MOST_REPEATS = 100;

const repeats = (count: string | undefined) => Math.max(1, Math.min(Number(count) || 1, MOST_REPEATS));

function styled(style: OdtStyle, children: XmlNode[]): XmlNode[] {
  const colors = colorsOf(style);
  const inner = colors === '' ? children : [htmlElement('span', { style: colors }, ...children)];
  return tagsOf(style).reduce((nodes, tag) => [htmlElement(tag, {}, ...nodes)], inner);
}

/** A document's text as HTML, which the converter of HTML then makes Markdown of. */
export class OdtReader {
  /** Footnotes, endnotes and comments, in the order of their marks. */
  readonly notes: XmlElement[] = [];
  private readonly lists: string[] = [];
  /** How far each numbered list has counted, for one that goes on after a break. */
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly styles: OdtStyles,
    /** Returns what stands for a picture or an embedded object. */
    private readonly embed: (frame: XmlElement) => XmlNode[],
  ) {}

  contentOf({ children }: XmlElement): XmlNode[] {
    return children.flatMap((child) => (typeof child === 'string' ? [child] : this.convert(child)));
  }

  private convert(element: XmlElement): XmlNode[] {
    const { name, attributes } = element;
    const as = (tag: string, own = {}) => [htmlElement(tag, own, ...this.contentOf(element))];
    switch (name) {
      case 'text:h':
        return as(`h${Math.min(6, repeats(attributes['text:outline-level']))}`);
      case 'text:p':
        return [this.paragraph(element)];
      case 'text:span':
        return styled(this.styles.of(element), this.contentOf(element));
      case 'text:a':
        return as('a', { href: attributes['xlink:href'] });
      case 'text:s':
      case 'text:tab':
        return [' '];
      case 'text:line-break':
        return [htmlElement('br', {})];
      case 'text:list':
        return [this.list(element)];
      case 'text:list-item':
      case 'text:list-header':
        return as('li');
      case 'text:note':
      case 'office:annotation':
        return [
          markdownNode(
            `[^${this.notes.push(childElement(element, 'text:note-body') ?? { ...element, children: childElements(element, 'text:p') })}]`,
          ),
        ];
      case 'table:table':
        return as('table');
      case 'table:table-row':
        return as('tr');
      case 'table:table-cell':
        return Array.from({ length: repeats(attributes['table:number-columns-repeated']) }, () =>
          as('td', {
            colspan: attributes['table:number-columns-spanned'],
            rowspan: attributes['table:number-rows-spanned'],
          }),
        ).flat();
      case 'draw:frame':
        return childElement(element, 'draw:text-box') ? this.contentOf(element) : this.embed(element);
      default:
        return NOT_TEXT.test(name) ? [] : this.contentOf(element);
    }
  }

  private paragraph(element: XmlElement): XmlElement {
    const style = this.styles.of(element);
    if (style.names.includes('Preformatted_20_Text')) return htmlElement('pre', {}, spacedText(element));
    if (style.names.includes('Title')) return htmlElement('h1', {}, ...this.contentOf(element));
    const align = ALIGNMENTS[style.paragraph['fo:text-align'] ?? ''];
    const isHeaderCell = style.names.includes('Table_20_Heading');
    const paragraph = isHeaderCell
      ? htmlElement('p', {}, ...this.contentOf(element))
      : htmlElement('p', { align }, ...styled(style, this.contentOf(element)));
    return this.lists.length === 0 && isQuotation(style) ? htmlElement('blockquote', {}, paragraph) : paragraph;
  }

  private list(element: XmlElement): XmlElement {
    const { attributes } = element;
    const style = attributes['text:style-name'] ?? this.lists.at(-1) ?? '';
    const level = this.lists.push(style);
    const items = this.contentOf(element);
    this.lists.pop();
    const numbering = this.styles.numberingOf(style, level);
    if (!numbering) return htmlElement('ul', {}, ...items);
    const own = childElements(element, 'text:list-item');
    const goesOn = attributes['text:continue-numbering'] === 'true' || 'text:continue-list' in attributes;
    const next = (goesOn && this.counts.get(`${level} ${style}`)) || Number(numbering['text:start-value'] ?? 1);
    const start = Number(own[0]?.attributes['text:start-value'] ?? next) || 1;
    this.counts.set(`${level} ${style}`, start + own.length);
    return htmlElement('ol', { start: String(start), type: numbering['style:num-format'] }, ...items);
  }
}

/** Code keeps the spaces that prose does without. */
function spacedText(node: XmlNode): string {
  if (typeof node === 'string') return textOf(node);
  const blank = { 'text:s': ' '.repeat(repeats(node.attributes['text:c'])), 'text:tab': '\t', 'text:line-break': '\n' }[
    node.name
  ];
  return typeof blank === 'string' ? blank : node.children.map(spacedText).join('');
}
