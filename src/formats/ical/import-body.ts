/** The text of an entry's note: its description, and then a line for each fact that notex has no field for. */

import { t } from '../../i18n/translate.js';
import { escapeMarkdown } from '../../markdown/escape.js';
import { type StyledRun, writeRuns } from '../../markdown/writer.js';
import { DAY, MINUTE } from '../../model/time/event-time.js';
import { formatLead } from '../../model/time/recurrence-words.js';
import { fileNameOf } from '../attachment-names.js';
import { htmlToMarkdown } from '../html/to-markdown.js';
import type { NoteExtras } from '../note-extras.js';
import { readHtmlTree } from '../xml.js';
import type { Property } from './import-components.js';
import { type Entry, formatTime } from './import-entry.js';

/** Google and others put HTML where plain text belongs. */
const HTML = /<br ?\/?>|<\/(?:a|b|i|u|p|div|span|li|strong|em|html)>/i;
const FACTS = ['location', 'geo', 'url', 'conference', 'organizer', 'attendee', 'contact', 'comment'] as const;
const FILES = ['attach', 'image'];

/** The properties that a reader of the note sees. */
export const SHOWN = ['summary', 'description', 'categories', 'resources', 'status', ...FACTS, ...FILES];
const TIMES = ['dtstart', 'dtend', 'due', 'duration', 'completed', 'rrule', 'exrule', 'rdate', 'exdate'];
const BOOKKEEPING = ['uid', 'recurrence-id', 'related-to', 'sequence', 'dtstamp', 'created', 'last-modified'];
const KNOWN = new Set([...SHOWN, ...TIMES, ...BOOKKEEPING, 'priority', 'percent-complete', 'class', 'transp']);

const fact = (label: string, ...runs: StyledRun[]) => writeRuns([{ text: `${label}: ` }, ...runs]);

async function descriptionOf({ component, calendar }: Entry): Promise<string[]> {
  const texts = component.values('description');
  // What notex has exported is Markdown already.
  if (calendar.head.value('prodid').startsWith('-//notex//')) return texts;
  const fromHtml = async (html: string) => htmlToMarkdown(await readHtmlTree(html));
  if (texts.length === 0) return Promise.all(component.values('x-alt-desc').map(fromHtml));
  return Promise.all(
    texts.map(async (text) => (HTML.test(text) ? fromHtml(text.replace(/(?<!>)\n/g, '<br>')) : writeRuns([{ text }]))),
  );
}

function endLines(entry: Entry, isRepeating: boolean): string[] {
  const { start, end, length = 0 } = entry;
  if (!start || !end || length === 0 || (start.isDate && length === DAY)) return [];
  const lasts = isRepeating ? formatLead(Math.ceil(length / MINUTE)) : '';
  if (lasts !== '') return [fact(t('Lasts'), { text: lasts })];
  // The end of an all-day event is the day after its last.
  return [fact(t('Ends'), { text: formatTime(end.isDate ? { ...end, wall: end.wall - DAY } : end) })];
}

function timeLines(entry: Entry, isRepeating: boolean): string[] {
  const { component, start, end } = entry;
  const isEvent = component.name === 'vevent';
  const times = [
    // Elsewhere the note keeps only the day.
    [t('Starts'), (isEvent ? entry.isCancelled : !start?.isDate) ? start : undefined],
    [t('Due'), isEvent || end?.isDate ? undefined : end],
    [t('Completed'), entry.moment('completed')],
  ] as const;
  return [
    ...times.flatMap(([label, moment]) => (moment ? fact(label, { text: formatTime(moment) }) : [])),
    ...(isEvent ? endLines(entry, isRepeating) : []),
    ...(isRepeating ? [] : component.values('rrule').map((text) => fact(t('Repeats'), { text }))),
  ];
}

function formatFact({ name, parameters, values }: Property): string {
  const value = values.join();
  if (name === 'geo') return value.replace(';', ', ');
  if (name !== 'organizer' && name !== 'attendee') return value;
  const address = value.replace(/^mailto:/i, '');
  return parameters.cn && parameters.cn !== address ? `${parameters.cn} (${address})` : address;
}

function factLines({ component, isCancelled }: Entry): string[] {
  const labels: Record<(typeof FACTS)[number], string> = {
    location: t('Location'),
    geo: t('Coordinates'),
    url: t('Address'),
    conference: t('Conference'),
    organizer: t('Organizer'),
    attendee: t('Attendee'),
    contact: t('Contact'),
    comment: t('Comment'),
  };
  const states = new Map([
    ['TENTATIVE', t('tentative')],
    ['DRAFT', t('draft')],
  ]);
  const state = isCancelled ? t('cancelled') : states.get(component.keyword('status'));
  const resources = component.name === 'vtodo' ? [] : component.values('resources');
  return [
    ...(state === undefined ? [] : [fact(t('Status'), { text: state })]),
    ...FACTS.flatMap((name) => component.all(name).map((each) => fact(labels[name], { text: formatFact(each) }))),
    ...(resources.length === 0 ? [] : [fact(t('Resources'), { text: resources.join(', ') })]),
  ];
}

/** An embedded file is attached. Of any other, only the address is kept. */
function fileLines(entry: Entry, { name, parameters, values }: Property, extras: NoteExtras): string[] {
  const value = values.join();
  const [prefix = '', mediaType = parameters.fmttype ?? ''] = /^data:([^;,]*)[^,]*;base64,/i.exec(value) ?? [];
  if (prefix === '' && parameters.encoding?.toUpperCase() !== 'BASE64') return [fact(t('Attachment'), { text: value })];
  const content = value.slice(prefix.length);
  if (/[^A-Za-z\d+/=\s]/.test(content)) {
    entry.leaveOut(name, value);
    return [];
  }
  const written = Object.entries(parameters).find(([key]) => /filename$|^x-label$/.test(key))?.[1] ?? '';
  const file = extras.attach(fileNameOf(written, mediaType.toLowerCase()), () => [Buffer.from(content, 'base64')]);
  return [fact(t('Attachment'), { text: `[${escapeMarkdown(file.name)}](${file.address})`, verbatim: true })];
}

function nameLosses({ component, warnings }: Entry): void {
  for (const line of component.badLines) {
    warnings.add(t('the line "{line}" cannot be read, and was left out.', { line: line.slice(0, 100) }));
  }
  const unknown = [
    ...component.properties.filter(({ name }) => !KNOWN.has(name)),
    ...component.children.filter(({ name }) => name !== 'valarm' || component.name === 'vjournal'),
  ];
  for (const { name } of unknown.filter((each) => !each.name.startsWith('x-'))) {
    warnings.add(t('notex has no place for {name}, which was left out.', { name: name.toUpperCase() }));
  }
  for (const { name, parameters } of component.properties.filter((each) => !FILES.includes(each.name))) {
    if (!/^(?:QUOTED-PRINTABLE|BASE64)$/i.test(parameters.encoding ?? '') || name.startsWith('x-')) continue;
    warnings.add(t('{name} is encoded, and was kept as it is written.', { name: name.toUpperCase() }));
  }
}

export async function readBody(entry: Entry, isRepeating: boolean, extras: NoteExtras): Promise<string> {
  nameLosses(entry);
  const files = FILES.flatMap((name) => entry.component.all(name)).flatMap((each) => fileLines(entry, each, extras));
  const facts = [...timeLines(entry, isRepeating), ...factLines(entry), ...files].join('\n');
  return [...(await descriptionOf(entry)), facts].filter((part) => part !== '').join('\n\n');
}
