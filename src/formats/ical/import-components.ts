/** From the bytes of a calendar file to its components, so that a fault spoils one line or one component at most. */

import ICAL from 'ical.js';
import { UserError } from '../../model/errors.js';
import { decodeText, type DecodedText } from '../text/decode.js';

export interface Property {
  /** In lower case, as are the names of the parameters. */
  readonly name: string;
  readonly parameters: Readonly<Partial<Record<string, string>>>;
  readonly values: readonly string[];
}

export class Component {
  readonly properties: Property[] = [];
  readonly children: Component[] = [];
  readonly badLines: string[] = [];

  constructor(readonly name: string) {}

  /** Those that are not empty. */
  all(name: string): Property[] {
    return this.properties.filter((each) => each.name === name && each.values.some((value) => value !== ''));
  }

  values(name: string): string[] {
    return this.all(name).flatMap(({ values }) => values.filter((value) => value !== ''));
  }

  value(name: string): string {
    return this.values(name)[0] ?? '';
  }

  /** A value from a fixed set, in capitals. */
  keyword(name: string): string {
    return this.value(name).toUpperCase();
  }
}

/** A component that is still text, which takes far less room. */
export interface Part {
  readonly name: string;
  readonly text: string;
  readonly isWhole: boolean;
}

export interface CalendarText {
  /** The calendar's own properties. */
  readonly head: Component;
  readonly parts: Part[];
}

const LIST = { defaultType: 'text', multiValue: ',' };
const ADDRESS = { defaultType: 'uri' };
const { text: TEXT } = ICAL.design.icalendar.value as { text: object };

/** Times and rules stay as they are written: the library's own design garbles a broken one, or drops its line. */
const DESIGN = {
  value: { text: TEXT, unknown: TEXT },
  param: {},
  property: { categories: LIST, resources: LIST, exdate: LIST, rdate: LIST, url: ADDRESS, attach: ADDRESS },
  propertyGroups: false,
};

const [TAB, LF, CR, SPACE] = [0x09, 0x0a, 0x0d, 0x20];
const BOUNDARY = /^(BEGIN|END):[ \t]*([\w-]+)[ \t]*$/i;
const NEVER_NESTED = new Set(['vcalendar', 'vevent', 'vtodo', 'vjournal', 'vfreebusy', 'vtimezone']);

/** In place. A fold may fall between the bytes of one character, so it has to go before they are decoded. */
function unfoldBytes(bytes: Buffer): Buffer {
  let [length, lineEnd] = [0, 0];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    if (length > lineEnd && (byte === SPACE || byte === TAB)) length = lineEnd;
    else {
      bytes[length++] = byte;
      if (byte !== CR && byte !== LF) lineEnd = length;
    }
  }
  return bytes.subarray(0, length);
}

/** The text with its folded lines joined. `bytes` is overwritten. */
export function decodeCalendar(bytes: Buffer, encoding: string | undefined): DecodedText {
  if (!bytes.includes(0)) return decodeText(unfoldBytes(bytes), encoding);
  const wide = decodeText(bytes, encoding);
  return { ...wide, text: unfoldBytes(Buffer.from(wide.text)).toString() };
}

function readProperty(line: string): Property | undefined {
  try {
    const read = ICAL.parse.property(line, DESIGN) as [string, Property['parameters'], string, ...string[]];
    const [name, parameters, , ...values] = read;
    return /^[\w-]+$/.test(name) ? { name, parameters, values: values.map((value) => value.trim()) } : undefined;
  } catch {
    return undefined;
  }
}

function addLine(component: Component, line: string): void {
  const property = readProperty(line);
  if (property) component.properties.push(property);
  else if (line.trim() !== '') component.badLines.push(line);
}

export function readComponent({ name, text }: Part): Component {
  const top = new Component(name);
  const open = [top];
  for (const line of text.split('\n')) {
    const current = open.at(-1) ?? top;
    const [, edge, inner] = BOUNDARY.exec(line) ?? [];
    if (inner === undefined) addLine(current, line);
    else if (edge?.toUpperCase() === 'END') open.pop();
    else {
      const child = new Component(inner.toLowerCase());
      current.children.push(child);
      open.push(child);
    }
  }
  return top;
}

/** A file can hold several calendars, one after another. */
export function splitCalendars(text: string): CalendarText[] {
  const calendars: CalendarText[] = [];
  let open: { name: string; from: number } | undefined;
  const close = (to: number, isWhole: boolean) => {
    if (open) calendars.at(-1)?.parts.push({ name: open.name, text: text.slice(open.from, to), isWhole });
    open = undefined;
  };
  for (const { 0: line, index } of text.matchAll(/[^\n]+/g)) {
    // Files that were joined keep their byte-order marks, which `trim` takes for spaces.
    const [, edge, written] = BOUNDARY.exec(line.trim()) ?? [];
    const name = written?.toLowerCase();
    if (name === undefined) {
      const head = calendars.at(-1)?.head;
      if (head && !open) addLine(head, line);
    } else if (edge?.toUpperCase() === 'END') {
      if (name === open?.name) close(index, true);
    } else if (NEVER_NESTED.has(name) || (!open && calendars.length > 0)) {
      close(index, false);
      if (name === 'vcalendar' || calendars.length === 0) calendars.push({ head: new Component(name), parts: [] });
      if (name !== 'vcalendar') open = { name, from: index + line.length };
    }
  }
  close(text.length, false);
  if (calendars.length === 0) throw new UserError('This is not an iCalendar file: it has no line BEGIN:VCALENDAR.');
  return calendars;
}
