/** From the bytes of a calendar file to its components, so that a fault spoils one line or one component at most. */

import { isUtf8 } from 'node:buffer';
import ICAL from 'ical.js';
import { NotexError } from '../../model/errors.js';
import { decodeText } from '../../system/text/decode.js';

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

/** A component that is still UTF-8, which takes far less room. */
export interface Part {
  readonly name: string;
  readonly bytes: Buffer;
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

/** In place, leaving LF for each line end. A fold may fall between the bytes of a character, so it goes before decoding. */
function unfoldBytes(bytes: Buffer): Buffer {
  let [length, isAfterLineEnd] = [0, false];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    const isLineEnd = byte === CR || byte === LF;
    if (!isAfterLineEnd) bytes[length++] = isLineEnd ? LF : byte;
    else if (byte === SPACE || byte === TAB) length--;
    else if (!isLineEnd) bytes[length++] = byte;
    isAfterLineEnd = isLineEnd;
  }
  return bytes.subarray(0, length);
}

/** UTF-8 with its folded lines joined, and the encoding if that was a guess. `bytes` is overwritten. */
export function recodeCalendar(bytes: Buffer, named: string | undefined): { utf8: Buffer; guess?: string } {
  const isWide = bytes.includes(0);
  const source = isWide ? bytes : unfoldBytes(bytes);
  if (!isWide && named === undefined && isUtf8(source)) return { utf8: source };
  const { text, encoding, guessed } = decodeText(source, named);
  const utf8 = Buffer.from(text);
  return { utf8: isWide ? unfoldBytes(utf8) : utf8, guess: guessed ? encoding : undefined };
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
  if (line.trim() === '') return;
  const property = readProperty(line);
  if (property) component.properties.push(property);
  else component.badLines.push(line);
}

export function readComponent({ name, bytes }: Part): Component {
  const top = new Component(name);
  const open = [top];
  for (const line of bytes.toString().split('\n')) {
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
export function splitCalendars(utf8: Buffer): CalendarText[] {
  const calendars: CalendarText[] = [];
  let open: { name: string; from: number } | undefined;
  const close = (to: number, isWhole: boolean) => {
    if (open) calendars.at(-1)?.parts.push({ name: open.name, bytes: utf8.subarray(open.from, to), isWhole });
    open = undefined;
  };
  for (let index = 0, next: number; index < utf8.length; index = next) {
    next = utf8.indexOf(LF, index) + 1 || utf8.length;
    const line = utf8.toString('utf8', index, next).trimEnd();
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
      if (name !== 'vcalendar') open = { name, from: next };
    }
  }
  close(utf8.length, false);
  if (calendars.length === 0)
    throw new NotexError('unreadable', 'This is not an iCalendar file: it has no line BEGIN:VCALENDAR.');
  return calendars;
}
