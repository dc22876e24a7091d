// The marks around the versions of a passage. They are stored in English and UTC, so that every device writes the same.
import type { Lines } from './hunks.js';

/** Where and when something was written. Release 1 recorded no device. */
export interface Author {
  readonly device: string | null;
  readonly time: number;
}

export interface Version {
  readonly lines: Lines;
  readonly author?: Author | undefined;
}

const [OPENING, DIVIDER, CLOSING] = ['<<<<<<< ', '======= ', '>>>>>>> end of versions'];
const UNSIGNED = 'earlier version';
const SIGNED = /^version (?:from (.{1,200}), |of )(\d{4}-\d\d-\d\d) (\d\d:\d\d) UTC$/;
const RELEASE_1 = { opening: '<<<<<<< one version', divider: '=======', closing: '>>>>>>> another version' };
const YEAR_10000 = 253402300800000;
const NAME_LENGTH = 60;

/** A device's name is anyone's text, and must stay within its line. */
export function cleanDeviceName(name: string): string | null {
  const line = name.replace(/[^!-~\u00a1-\u2027\u2030-\u2065\u206a-\uffff]+/g, ' ').trim();
  return line.slice(0, NAME_LENGTH).toWellFormed().trim() || null;
}

function labelOf(author: Author | undefined): string {
  if (!author || !(author.time >= 0 && author.time < YEAR_10000)) return UNSIGNED;
  const time = `${new Date(author.time).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
  const device = cleanDeviceName(author.device ?? '');
  return device === null ? `version of ${time}` : `version from ${device}, ${time}`;
}

export interface Mark {
  readonly kind: 'opening' | 'divider' | 'closing';
  readonly author?: Author | undefined;
  readonly isOld?: true;
}

/** Undefined for any other line, such as one of git's marks. */
export function readMark(text: string): Mark | undefined {
  if (!/^[<=>]{7}/.test(text)) return undefined;
  const line = text.trimEnd();
  if (line === CLOSING) return { kind: 'closing' };
  const old = (['opening', 'divider', 'closing'] as const).find((kind) => RELEASE_1[kind] === line);
  if (old) return { kind: old, isOld: true };
  const kind = line.startsWith(OPENING) ? 'opening' : line.startsWith(DIVIDER) ? 'divider' : undefined;
  const label = line.slice(OPENING.length);
  const [, device = null, day, minute] = SIGNED.exec(label) ?? [];
  const time = Date.parse(`${day}T${minute}Z`);
  if (kind && day && !Number.isNaN(time)) return { kind, author: { device, time } };
  return kind && label === UNSIGNED ? { kind } : undefined;
}

/** A unit is a line, or a whole marked passage, which alone has line breaks. So no merge can cut into marks. */
export const isMarked = (unit: string): boolean => unit.includes('\n');

/** The units for some versions: each distinct one once, and without marks if that leaves one. */
export function markVersions(versions: readonly Version[]): Lines {
  const distinct = new Map<string, Version>();
  for (const version of versions) if (!distinct.has(keyOf(version))) distinct.set(keyOf(version), version);
  if (distinct.size < 2) return versions[0]?.lines ?? [];
  const sections = [...distinct.values()].flatMap(({ lines, author }, index) =>
    [(index === 0 ? OPENING : DIVIDER) + labelOf(author)].concat(lines),
  );
  return [`${sections.join('\n')}\n${CLOSING}`];
}

export const keyOf = ({ lines }: Version): string => `${lines.length} ${lines.join('\n')}`;

/** Marks that have been opened, with what has followed. */
interface Passage {
  readonly isOld: boolean;
  readonly units: string[];
  readonly sections: { readonly author: Author | undefined; readonly lines: string[] }[];
}

function passageAt(line: string, { isOld, author }: Mark): Passage {
  return { isOld: isOld ?? false, units: [line], sections: [{ author, lines: [] }] };
}

/** In release 1's marks only the first `=======` divides: a later one underlines a heading. */
function belongsTo({ isOld, sections }: Passage, mark: Mark): boolean {
  if (isOld !== (mark.isOld ?? false)) return false;
  return mark.kind === 'closing' ? sections.length > 1 : !isOld || sections.length === 1;
}

function sectionsOf(unit: string): Version[] {
  const [opening = '', ...lines] = unit.split('\n').slice(0, -1);
  const passage = passageAt(opening, readMark(opening) ?? { kind: 'opening' });
  for (const line of lines) {
    const mark = readMark(line);
    if (mark?.kind === 'divider' && belongsTo(passage, mark)) passage.sections.push({ author: mark.author, lines: [] });
    else passage.sections.at(-1)?.lines.push(line);
  }
  return passage.sections;
}

/** The ways to read some units: with the first version of each marked passage, with the second, and so on. */
export function versionsIn(units: Lines): Version[] {
  if (!units.some(isMarked)) return [{ lines: units }];
  const parts = units.map((unit): Version[] => (isMarked(unit) ? sectionsOf(unit) : [{ lines: [unit] }]));
  const count = parts.reduce((most, { length }) => Math.max(most, length), 1);
  return Array.from({ length: count }, (_, index) => ({
    lines: parts.flatMap((part) => (part[index] ?? part.at(-1))?.lines ?? []),
    author: parts.find((part) => part[index]?.author)?.[index]?.author,
  }));
}

/** Marks within marks, which release 1 wrote, come out flat. Marks that are not complete are ordinary lines. */
export function readUnits(text: string): string[] {
  const lines = text === '' ? [] : text.split('\n');
  if (!text.includes(OPENING)) return lines;
  const units: string[] = [];
  const open: Passage[] = [];
  const add = (unit: string) => {
    (open.at(-1)?.units ?? units).push(unit);
    open.at(-1)?.sections.at(-1)?.lines.push(unit);
  };
  for (const line of lines) {
    const [mark, passage] = [readMark(line), open.at(-1)];
    if (mark?.kind === 'opening') open.push(passageAt(line, mark));
    else if (!mark || !passage || !belongsTo(passage, mark)) add(line);
    else if (mark.kind === 'divider') {
      passage.units.push(line);
      passage.sections.push({ author: mark.author, lines: [] });
    } else {
      open.pop();
      if (passage.units.some(isMarked)) markVersions(passage.sections.flatMap(flattened)).forEach(add);
      else add(`${passage.units.join('\n')}\n${line}`);
    }
  }
  return units.concat(open.flatMap((passage) => passage.units));
}

function flattened({ lines, author }: Version): Version[] {
  return versionsIn(lines).map((version) => ({ ...version, author: version.author ?? author }));
}

/** The versions of each marked passage of a text. */
export function markedPassages(text: string): Version[][] {
  return text.includes(OPENING) ? readUnits(text).filter(isMarked).map(sectionsOf) : [];
}

export function hasConflictMarks(text: string): boolean {
  return text.includes(OPENING) && readUnits(text).some(isMarked);
}

/** The text with all versions of each passage, or with its first or second. One with further versions stays marked, against those. */
export function chooseSide(text: string, side: 'first' | 'second' | 'both'): string {
  const choose = (versions: readonly Version[]) =>
    side === 'both'
      ? versions.flatMap(({ lines }) => lines)
      : markVersions(versions.toSpliced(side === 'first' ? 1 : 0, 1));
  return readUnits(text)
    .flatMap((unit) => (isMarked(unit) ? choose(sectionsOf(unit)) : unit))
    .join('\n');
}

/** The text as it reads with the first or the second version of each passage. */
export function readSide(text: string, index: 0 | 1): string {
  return readUnits(text)
    .flatMap((unit) => (isMarked(unit) ? (sectionsOf(unit)[index]?.lines ?? []) : unit))
    .join('\n');
}
