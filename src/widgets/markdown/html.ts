import { characterEntitiesHtml4 } from 'character-entities-html4';
import type { Style } from '../../terminal/style.js';
import type { Alignment, Look } from './passage.js';

export interface Tag {
  readonly name: string;
  readonly closing: boolean;
  readonly attributes: ReadonlyMap<string, string>;
}

const MORE_ENTITIES: Readonly<Record<string, string>> = { apos: "'", check: '✓', cross: '✗', star: '☆', vert: '|' };
const ATTRIBUTE = /\s([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/g;

const LOOKS = new Map<string, Look>([
  ['b', [{ bold: true }]],
  ['strong', [{ bold: true }]],
  ['i', [{ italic: true }]],
  ['em', [{ italic: true }]],
  ['u', [{ underline: true }]],
  ['s', [{ strike: true }]],
  ['del', [{ strike: true }]],
  ['mark', ['highlight']],
  ['code', ['code']],
  ['kbd', ['code', { bold: true }]],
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

function colorsOf(tag: Tag): Style {
  const text = readColor(declared(tag, 'color') ?? tag.attributes.get('color'));
  const background = readColor(declared(tag, 'background(?:-color)?'));
  if (background) {
    const [red = 0, green = 0, blue = 0] = background;
    const readable = red * 0.3 + green * 0.59 + blue * 0.11 > 128 ? '#000000' : '#ffffff';
    return { fg: text ? hexOf(text) : readable, bg: hexOf(background) };
  }
  // Black or white was chosen for paper, and may be the terminal's own background.
  return text && Math.max(...text) > 56 && Math.min(...text) < 232 ? { fg: hexOf(text) } : {};
}

/** How text inside the tag looks, or undefined for a tag that is not part of the supported subset. */
export function lookOf(tag: Tag): Look | undefined {
  const look = LOOKS.get(tag.name);
  return look && tag.attributes.size > 0 ? [...look, colorsOf(tag)] : look;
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
