import { findRow, type NoteRow, type Path } from '../api/lists.js';
import type { Document } from '../api/workspace.js';
import { plural, t } from '../i18n/translate.js';
import { ROOT, type NoteId } from '../model/note/note.js';
import type { TotalFunction } from '../model/note/numbers.js';
import { localDate, localTime } from '../model/time/dates.js';
import { truncate } from '../terminal/width.js';

const CRUMBS = 12;
const TITLES_LISTED = 6;

/** The root goes by its document's name. */
export function titleOf(document: Document, note: Pick<NoteRow, 'id' | 'title'>): string {
  if (note.id === ROOT) return document.name;
  return note.title === '' ? t('(untitled)') : note.title;
}

export function titleById(document: Document, id: NoteId): string {
  return titleOf(document, { id, title: findRow(document, id)?.title ?? '' });
}

/** Short enough to quote in a message. */
export function shortTitle(document: Document, id: NoteId): string {
  return truncate(titleById(document, id), 40);
}

/** Some of the titles, with commas between them. */
export function titleList(document: Document, ids: readonly NoteId[]): string {
  const named = ids.slice(0, TITLES_LISTED).map((id) => shortTitle(document, id));
  return [...named, ...(ids.length > named.length ? ['…'] : [])].join(', ');
}

/** `work ▸ Projects`. Of a long path, only the end. */
export function breadcrumbs(document: Document, path: Path): string {
  return path
    .slice(-CRUMBS)
    .map((id) => shortTitle(document, id))
    .join(' ▸ ');
}

/** `today 13:02`, or the date of an earlier day. */
export function formatTime(time: number, now = Date.now()): string {
  const day = localDate(time);
  const yesterday = new Date(now);
  yesterday.setDate(yesterday.getDate() - 1);
  if (day === localDate(now)) return t('today {time}', { time: localTime(time) });
  if (day === localDate(yesterday.getTime())) return t('yesterday {time}', { time: localTime(time) });
  return `${day} ${localTime(time)}`;
}

export function formatCharacters(count: number): string {
  return plural(count, '{count} character', '{count} characters');
}

export function formatBytes(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  const amount = bytes / 1000 ** power;
  const units = [t('B'), t('kB'), t('MB'), t('GB')];
  return `${amount.toFixed(power > 0 && amount < 10 ? 1 : 0)} ${units[power] ?? ''}`;
}

export function functionName(kind: TotalFunction): string {
  return { sum: t('sum'), average: t('average'), minimum: t('minimum'), maximum: t('maximum'), count: t('count') }[
    kind
  ];
}

let countsCharacters = true;

export function showCharacterCounts(isShown: boolean): void {
  countsCharacters = isShown;
}

/** A status, and after it the length of the text, unless the user has turned that off. */
export function withLength(status: string, characters: number): string {
  return countsCharacters ? `${status} · ${formatCharacters(characters)}` : status;
}

export function noteStatus(note: NoteRow | undefined): string {
  if (!note || note.id === ROOT) return '';
  const changed = t('Changed {when}', { when: formatTime(note.modified) });
  return note.encrypted ? changed : withLength(changed, note.characters);
}
