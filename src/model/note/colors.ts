import { NotexError } from '../errors.js';
import type { NoteState } from './note.js';

export type TitleColors = Pick<NoteState, 'color' | 'background'>;

/** Mid-tones, which read on dark and light backgrounds alike. */
const NAMED: Readonly<Record<string, string>> = {
  red: '#d70000',
  orange: '#d75f00',
  yellow: '#ffd700',
  green: '#00af00',
  cyan: '#00afaf',
  blue: '#0087d7',
  purple: '#af5faf',
  grey: '#808080',
  black: '#000000',
  white: '#ffffff',
};

/** By stem, because the ending changes: `белый на красном`. */
const RUSSIAN: ReadonlyMap<string, string> = new Map([
  ['красн', 'red'],
  ['оранжев', 'orange'],
  ['желт', 'yellow'],
  ['зелен', 'green'],
  ['голуб', 'cyan'],
  ['син', 'blue'],
  ['фиолетов', 'purple'],
  ['сер', 'grey'],
  ['черн', 'black'],
  ['бел', 'white'],
  ['нет', 'none'],
]);

function inEnglish(name: string): string {
  const stem = name.replaceAll('ё', 'е').replace(/(?:[ыио]й|[ое]м)$/, '');
  return RUSSIAN.get(stem) ?? name.replace('gray', 'grey');
}

/** `#rrggbb` for an English or Russian name, `#rgb` or `#rrggbb`; null for nothing. */
export function readColor(typed: string): string | null {
  const text = inEnglish(typed.trim().toLowerCase());
  if (text === '' || text === 'none') return null;
  if (Object.hasOwn(NAMED, text)) return NAMED[text] ?? null;
  const digits = /^#?([\da-f]{3}|[\da-f]{6})$/.exec(text)?.[1];
  if (digits === undefined)
    throw new NotexError('invalid', '"{text}" is not a colour. Use a name such as red, or #rrggbb.', {
      text: typed.trim(),
    });
  return `#${digits.length === 3 ? digits.replace(/./g, '$&$&') : digits}`;
}

/** `white on red`, `on yellow` or `green`. */
export function readColorPair(typed: string): TitleColors {
  const [color = '', ...background] = typed.split(/(?:^|\s)(?:on|на)\s/i);
  return { color: readColor(color), background: readColor(background.join(' on ')) };
}
