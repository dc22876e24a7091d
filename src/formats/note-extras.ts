/** What the notes of Evernote and Joplin have in common besides their text. */

import { t } from '../i18n/translate.js';
import { writeRuns } from '../markdown/writer.js';
import type { ImportItem, IncomingAttachment, IncomingNote } from '../model/note/incoming.js';
import { mentionTarget } from '../model/note/mentions.js';
import { detach } from '../model/text/detach.js';
import { type DateOrder, readDate } from '../model/time/dates.js';
import { instantOccurrence, localZone, MINUTE, wallAt, wallText } from '../model/time/event-time.js';
import { AttachmentNames } from './attachment-names.js';
import { appendLeftover } from './markdown/note-text.js';
import { attachmentUrl } from './markdown/own-links.js';

export interface LinkedNote {
  readonly title: string;
  readonly source: string;
}

/** Gathers the mentions, attachments and warnings of one note while its text is converted. */
export class NoteExtras {
  readonly mentions = new Map<string, string>();
  private readonly attachments: IncomingAttachment[] = [];
  private readonly warnings = new Set<string>();
  private readonly names = new AttachmentNames();

  /** `place` names the note in warnings. */
  constructor(
    private readonly place: string,
    private readonly dateOrder: DateOrder,
  ) {}

  warn(message: string): void {
    this.warnings.add(`${this.place}: ${message}`);
  }

  /** Undefined for an empty value, and with a warning for one that is no date. */
  timeOf(written: string): number | undefined {
    if (written === '') return undefined;
    const read = readDate(written, this.dateOrder);
    const value = written.slice(0, 100);
    if (!read) this.warn(t('"{value}" is not a date, and was left out.', { value }));
    if (read?.ambiguous)
      this.warn(t('the date "{value}" is ambiguous and was read as {date}.', { value, date: read.date }));
    return read?.time;
  }

  /** Gives the name that the file goes by in the note, and its address. */
  attach(wanted: string, read: IncomingAttachment['read']): { name: string; address: string } {
    const name = this.names.take(wanted.replace(/[/\\\p{Cc}]/gu, '_').normalize('NFC'));
    this.attachments.push({ name, read });
    return { name, address: attachmentUrl(name) };
  }

  /** `[[Title|label]]`. Undefined where a wikilink cannot say it, and an ordinary link has to be bound instead. */
  wikilink({ title, source }: LinkedNote, label: string, heading = ''): string | undefined {
    const inside = title + heading + (label === title || label === '' ? '' : `|${label}`);
    const isTaken = (this.mentions.get(title) ?? source) !== source;
    if (title === '' || isTaken || mentionTarget(inside) !== title || !/^[^[\]`\n]{1,1000}$/.test(inside))
      return undefined;
    this.mentions.set(title, source);
    return `[[${inside}]]`;
  }

  items(note: IncomingNote): ImportItem[] {
    return [
      { kind: 'note', note: { ...note, mentions: this.mentions, attachments: this.attachments } },
      ...Array.from(this.warnings, (message): ImportItem => ({ kind: 'warning', message: detach(message) })),
    ];
  }
}

export function placeOf(file: string, title: string): string {
  return `${file}, "${title.slice(0, 100)}"`;
}

/** Ends a body with the address that it was clipped from, and a `yaml` block of what notex has no field for. */
export function withDetails(body: string, address: string, details: readonly (readonly [string, string])[]): string {
  const link = address && writeRuns([{ text: t('Source: {address}', { address }) }]);
  const spelled = (text: string) => (/^[\p{L}\d-][\p{L}\d ,.@_-]*$/u.test(text) ? text : JSON.stringify(text));
  return appendLeftover(
    [body, link].filter((part) => part !== '').join('\n\n'),
    details.filter(([, value]) => value !== '').map(([key, value]) => `${spelled(key)}: ${spelled(value)}`),
  );
}

/** An event that takes place once, on the clock of this machine. */
export function reminderAt(time: number | undefined, isDone: boolean): IncomingNote['fields'] {
  if (time === undefined) return { event: null, released: [] };
  const minute = Math.floor(time / MINUTE) * MINUTE;
  const zone = localZone();
  return {
    event: { start: wallText(wallAt(zone, minute)), zone, repeat: null, lead: 0, except: [], also: [] },
    released: isDone ? [instantOccurrence(minute)] : [],
  };
}
