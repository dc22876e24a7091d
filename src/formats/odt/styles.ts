import { childElement, childElements, type XmlAttributes, type XmlElement } from '../xml.js';

export interface OdtStyle {
  /** Its own name and those that it inherits from, the nearest first. */
  readonly names: readonly string[];
  readonly text: XmlAttributes;
  readonly paragraph: XmlAttributes;
}

/** The named and automatic styles of a document. */
export class OdtStyles {
  private readonly styles = new Map<string, XmlElement>();
  private readonly lists = new Map<string, XmlElement>();

  constructor(roots: readonly XmlElement[]) {
    const groups = roots.flatMap((root) => [
      childElement(root, 'office:styles'),
      childElement(root, 'office:automatic-styles'),
    ]);
    for (const style of groups.flatMap((group) => childElements(group))) {
      (style.name === 'text:list-style' ? this.lists : this.styles).set(style.attributes['style:name'] ?? '', style);
    }
  }

  of({ attributes }: XmlElement): OdtStyle {
    const names = new Set([attributes['text:style-name']].filter((name) => name !== undefined));
    for (const name of names) names.add(this.styles.get(name)?.attributes['style:parent-style-name'] ?? name);
    const merged = (kind: string): XmlAttributes =>
      [...names].reduceRight((sum, name) => ({ ...sum, ...childElement(this.styles.get(name), kind)?.attributes }), {});
    return {
      names: [...names],
      text: merged('style:text-properties'),
      paragraph: merged('style:paragraph-properties'),
    };
  }

  /** Undefined for a level with bullets. */
  numberingOf(list: string, level: number): XmlAttributes | undefined {
    const levels = childElements(this.lists.get(list), 'text:list-level-style-number');
    return levels.find(({ attributes }) => attributes['text:level'] === String(level) && attributes['style:num-format'])
      ?.attributes;
  }
}

const isSet = (value: string | undefined) => value !== undefined && value !== 'none';

/** The HTML tags that give the same look. */
export function tagsOf({ text, names }: OdtStyle): string[] {
  const weight = text['fo:font-weight'] ?? '';
  const looks = {
    b: weight === 'bold' || Number(weight) >= 600,
    i: /italic|oblique/.test(text['fo:font-style'] ?? ''),
    u: isSet(text['style:text-underline-style']) && !names.some((name) => /link/i.test(name)),
    s: isSet(text['style:text-line-through-style']),
    code: names.some((name) => /^(Source_20_Text|Teletype)$/.test(name)),
  };
  return Object.entries(looks).flatMap(([tag, isOn]) => (isOn ? [tag] : []));
}

export function colorsOf({ text, names }: OdtStyle): string {
  if (names.some((name) => /link/i.test(name))) return '';
  const colors = { color: text['fo:color'], 'background-color': text['fo:background-color'] };
  return Object.entries(colors)
    .flatMap(([name, value]) => (value?.startsWith('#') ? [`${name}:${value}`] : []))
    .join(';');
}

/** A centimetre of indentation or more is how a quotation is often made. */
export function isQuotation({ names, paragraph }: OdtStyle): boolean {
  const [, amount, unit = ''] = /^([\d.]+)(cm|mm|in|pt)$/.exec(paragraph['fo:margin-left'] ?? '') ?? [];
  const centimetres = Number(amount) * ({ cm: 1, mm: 0.1, in: 2.54, pt: 0.0353 }[unit] ?? 0);
  return names.includes('Quotations') || centimetres >= 0.95;
}
