import type { SyntaxNode } from '@lezer/common';
import { characterEntitiesHtml4 } from 'character-entities-html4';

export type Alignment = 'left' | 'center' | 'right' | 'justify';

export type Emphasis = 'bold' | 'italic' | 'underline' | 'strike' | 'highlight' | 'code';

export interface Tag {
  readonly name: string;
  readonly closing: boolean;
  readonly attributes: ReadonlyMap<string, string>;
}

const MORE_ENTITIES: Readonly<Record<string, string>> = { apos: "'", check: '✓', cross: '✗', star: '☆', vert: '|' };
const ATTRIBUTE = /\s([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/g;

/** The inline tags of the supported subset, and what each does besides giving colours. */
export const INLINE_TAGS = new Map<string, readonly Emphasis[]>([
  ['b', ['bold']],
  ['strong', ['bold']],
  ['i', ['italic']],
  ['em', ['italic']],
  ['u', ['underline']],
  ['s', ['strike']],
  ['del', ['strike']],
  ['mark', ['highlight']],
  ['code', ['code']],
  ['kbd', ['code', 'bold']],
  ['a', []],
  ['span', []],
  ['font', []],
]);

const COLOR_NAMES =
  'aqua:0ff beige:f5f5dc black:000 blue:00f brown:a52a2a coral:ff7f50 crimson:dc143c cyan:0ff darkblue:00008b ' +
  'darkgray:a9a9a9 darkgreen:006400 darkorange:ff8c00 darkred:8b0000 fuchsia:f0f gold:ffd700 gray:808080 ' +
  'green:008000 grey:808080 indigo:4b0082 khaki:f0e68c lightblue:add8e6 lightgray:d3d3d3 lightgreen:90ee90 ' +
  'lightyellow:ffffe0 lime:0f0 magenta:f0f maroon:800000 navy:000080 olive:808000 orange:ffa500 pink:ffc0cb ' +
  'purple:800080 red:f00 salmon:fa8072 silver:c0c0c0 skyblue:87ceeb teal:008080 tomato:ff6347 turquoise:40e0d0 ' +
  'violet:ee82ee white:fff yellow:ff0';

/** The character that `&name;` or `&#number;` stands for; an unknown name stays as written. */
export function decodeEntity(entity: string): string {
  const name = entity.slice(1, -1);
  if (!name.startsWith('#')) {
    return [characterEntitiesHtml4, MORE_ENTITIES].find((names) => Object.hasOwn(names, name))?.[name] ?? entity;
  }
  const code = Number(`0${name.slice(1)}`);
  if (code === 10 || code === 13) return ' ';
  return code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? String.fromCodePoint(code) : '\ufffd';
}

export function decodeEntities(text: string): string {
  return text.replace(/&(?:#\d+|#x[\da-f]+|\w+);/gi, decodeEntity);
}

export function readTag(source: string): Tag {
  const [, slash, name = ''] = /^<(\/?)([\w-]*)/.exec(source) ?? [];
  const attributes = new Map<string, string>();
  for (const [, key = '', ...values] of source.matchAll(ATTRIBUTE)) {
    attributes.set(key.toLowerCase(), decodeEntities(values.join('')));
  }
  return { name: name.toLowerCase(), closing: slash === '/', attributes };
}

function declared(tag: Tag, property: string): string | undefined {
  return new RegExp(`(?:^|;)\\s*${property}\\s*:([^;]*)`, 'i').exec(tag.attributes.get('style') ?? '')?.[1];
}

/** Red, green and blue. */
function readColor(written = ''): number[] | null {
  const value = written.trim().toLowerCase();
  const decimal = /^rgba?\(\s*(\d+)[\s,]+(\d+)[\s,]+(\d+)(?![\s,/]+0\s*\))\b/.exec(value);
  if (decimal) return decimal.slice(1).map((part) => Math.min(255, Number(part)));
  const named = COLOR_NAMES.split(' ').find((entry) => entry.startsWith(`${value}:`));
  const hex = named?.slice(value.length + 1) ?? /^#([\da-f]{3}|[\da-f]{6})$/.exec(value)?.[1];
  if (hex === undefined) return null;
  return (hex.length === 3 ? hex.replace(/./g, '$&$&') : hex).match(/../g)?.map((part) => parseInt(part, 16)) ?? null;
}

function hexOf(color: readonly number[]): string {
  return `#${color.map((part) => part.toString(16).padStart(2, '0')).join('')}`;
}

/** As `#rrggbb`. A background always comes with a colour that can be read on it. */
export function colorsOf(tag: Tag): { color?: string; background?: string } {
  const text = readColor(declared(tag, 'color') ?? tag.attributes.get('color'));
  const background = readColor(declared(tag, 'background(?:-color)?'));
  if (background) {
    const [red = 0, green = 0, blue = 0] = background;
    const readable = red * 0.3 + green * 0.59 + blue * 0.11 > 128 ? '#000000' : '#ffffff';
    return { color: text ? hexOf(text) : readable, background: hexOf(background) };
  }
  // Black or white may be the very colour of the terminal or the paper.
  return text && Math.max(...text) > 56 && Math.min(...text) < 232 ? { color: hexOf(text) } : {};
}

/** The offsets of the tags in `leaf` that have a partner. A lone one, as in `Box<U>`, is text. */
export function pairedTags(leaf: SyntaxNode, text: string): Set<number> {
  const paired = new Set<number>();
  const waiting = new Map<string, number[]>();
  leaf.cursor().iterate(({ name: kind, from, to }) => {
    if (kind !== 'HTMLTag') return;
    const { name, closing } = readTag(text.slice(from, to));
    const openers = waiting.get(name) ?? [];
    waiting.set(name, openers);
    const opener = closing ? openers.pop() : undefined;
    if (opener !== undefined) paired.add(opener).add(from);
    else if (!closing) openers.push(from);
  });
  return paired;
}

export function isBlockTag({ name }: Tag): boolean {
  return name === 'p' || name === 'div';
}

/** Follows `<p>` and `<div>` from block to block, for the alignment that they give. */
export class Alignments {
  private readonly open: { name: string; alignment: Alignment; hidden: boolean }[] = [];

  get current(): Alignment {
    return this.open.at(-1)?.alignment ?? 'left';
  }

  /** Takes in a block tag, and tells whether it is markup and not text. */
  pass(tag: Tag, paired: boolean): boolean {
    if (tag.closing) {
      const index = this.open.findLastIndex(({ name }) => name === tag.name);
      return index >= 0 && this.open.splice(index)[0]?.hidden === true;
    }
    if (this.open.at(-1)?.name === 'p') this.open.pop();
    const written = (tag.attributes.get('align') ?? declared(tag, 'text-align'))?.trim().toLowerCase();
    const alignment = (['left', 'center', 'right', 'justify'] as const).find((known) => known === written);
    const hidden = paired || alignment !== undefined;
    this.open.push({ name: tag.name, alignment: alignment ?? this.current, hidden });
    return hidden;
  }
}
