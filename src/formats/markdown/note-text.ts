import { t } from '../../i18n/translate.js';
import { detach } from '../../model/text/detach.js';
import { type DateOrder, readDate, type ReadDate } from '../../model/time/dates.js';
import { type Field, listOf, splitFrontMatter, textOf, withoutComment } from './front-matter.js';
import { OWN_KEY, type OwnFields, parseJson, readOwnFields } from './own-fields.js';

type DateRole = 'date' | 'created' | 'modified';

/** What the text of one file says about itself. */
export interface NoteText {
  /** Empty when the text gives none. */
  title: string;
  body: string;
  readonly tags: string[];
  readonly aliases: string[];
  readonly dates: Partial<Record<DateRole, ReadDate>>;
  /** The front matter that notex has no field for, as written. */
  readonly leftover: string[];
  readonly warnings: string[];
  /** Only in a file that notex exported. `hasTitle` tells an empty title from none. */
  own?: OwnFields & { hasTitle?: boolean };
}

const DATE_KEYS: readonly (readonly [DateRole, RegExp])[] = [
  ['date', /^date$/],
  ['created', /^(?:date)?(?:created?|creation)(?:at|on|date|time)?$|^ctime$/],
  ['modified', /^(?:date|last){0,2}(?:updated?|modified|modification|edited)(?:at|on|date|time)?$|^lastmod$|^mtime$/],
];
const HEADING = /^ {0,3}#[ \t]([^\n]*)|^ {0,3}([^\s#>`~<][^\n]*)\n {0,3}=+[ \t]*(?=\n|$)/;
const INLINE_MARKUP =
  /\\([!-/:-@[-`{-~])|`([^`]+)`|\*\*([^*]+)\*\*|!?\[\[(?:[^[\]|]*\|)?([^[\]|]+)\]\]|!?\[([^[\]]*)\]\([^()]*\)/g;

export function plainNoteText(body: string): NoteText {
  return { title: '', body, tags: [], aliases: [], dates: {}, leftover: [], warnings: [] };
}

function withoutLeadingBlankLines(text: string): string {
  const first = text.search(/[^ \t\n]/);
  return first < 0 ? '' : text.slice(text.lastIndexOf('\n', first) + 1);
}

function takeTags(note: NoteText, value: string): boolean {
  const list = listOf(value);
  if (list === undefined) return false;
  for (const item of typeof list === 'string' ? list.split(/[,;]/.test(list) ? /[,;]/ : ' ') : list) {
    const tag = textOf(item).replace(/^#/, '');
    if (tag) note.tags.push(detach(tag));
  }
  return true;
}

function takeDate(note: NoteText, role: DateRole, field: Field, file: string, order: DateOrder): boolean {
  const value = textOf(withoutComment(field.value));
  if (value === '') return true;
  const read = readDate(value, order);
  const values = { file, value: value.slice(0, 100) };
  if (!read) {
    note.warnings.push(t('{file}: "{value}" is not a date. It was kept at the end of the note.', values));
    return false;
  }
  if (read.ambiguous) {
    note.warnings.push(
      t('{file}: the date "{value}" is ambiguous and was read as {date}. Write it as YYYY-MM-DD to settle it.', {
        ...values,
        date: read.date,
      }),
    );
  }
  note.dates[role] = read;
  return true;
}

/** Returns false when the field, or a part of it, has no place in the note. */
function takeField(note: NoteText, field: Field, file: string, order: DateOrder): boolean {
  if (field.key === 'title' && note.title === '') {
    note.title = detach(textOf(field.value));
    return true;
  }
  if (/^(?:tag|keyword)s?$/.test(field.key)) return takeTags(note, field.value);
  if (/^alias(?:es)?$/.test(field.key)) {
    const list = listOf(field.value) ?? [];
    for (const alias of typeof list === 'string' ? list.split(',') : list) {
      if (alias.trim()) note.aliases.push(detach(alias.trim()));
    }
    return /^(?:\[\])?$/.test(field.value.trim());
  }
  const role = DATE_KEYS.find(([, keys]) => keys.test(field.key))?.[0];
  return role !== undefined && !note.dates[role] && takeDate(note, role, field, file, order);
}

function takeHeading(note: NoteText): void {
  const body = withoutLeadingBlankLines(note.body);
  const heading = HEADING.exec(body);
  if (!heading) return;
  const written = (heading[1] ?? heading[2] ?? '')
    .replace(/\s+/g, ' ')
    .replace(/ #+ ?$/, '')
    .trim();
  const title = written.replace(INLINE_MARKUP, '$1$2$3$4$5').trim();
  if (title === '' || (note.title !== '' && note.title !== title && note.title !== written)) return;
  note.title ||= detach(title);
  // A title cannot hold a link or a picture, so a heading with one stays.
  if (!/\]\(|\[\[|<img/.test(written)) note.body = withoutLeadingBlankLines(body.slice(heading[0].length));
}

/** An export writes the title and the tags as JSON, in which every space and quotation mark counts. */
function takeExactly(note: NoteText, { key, value }: Field): boolean {
  const exact = key === 'title' || key === 'tags' ? parseJson(value) : undefined;
  if (key === 'title' && typeof exact === 'string' && note.own) {
    note.title = exact;
    note.own.hasTitle = true;
    return true;
  }
  if (key !== 'tags' || !Array.isArray(exact) || !exact.every((tag) => typeof tag === 'string')) return false;
  for (const tag of exact) note.tags.push(tag);
  return true;
}

/** Takes the front matter and the heading that is the title off a Markdown file. `file` names it in warnings. */
export function readNoteText(text: string, file: string, order: DateOrder): NoteText {
  const front = splitFrontMatter(text);
  const ownField = front?.fields.find(({ key }) => key === OWN_KEY);
  const own = ownField && readOwnFields(ownField.value);
  const note = plainNoteText(!front ? text : own ? front.rest : withoutLeadingBlankLines(front.rest));
  if (own) note.own = own;
  else if (ownField) {
    note.warnings.push(
      t('{file}: "notex" in its front matter is damaged. It was kept at the end of the note.', { file }),
    );
  }
  for (const field of front?.fields ?? []) {
    if (own && (field === ownField || takeExactly(note, field))) continue;
    if (!takeField(note, field, file, order)) note.leftover.push(field.text);
  }
  if (!own) takeHeading(note);
  return note;
}

export function appendLeftover(body: string, leftover: readonly string[]): string {
  if (leftover.length === 0) return body;
  const yaml = leftover.join('\n').trimEnd();
  const longestRun = (yaml.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
  const fence = '`'.repeat(longestRun + 1);
  const gap = body === '' || body.endsWith('\n\n') ? '' : body.endsWith('\n') ? '\n' : '\n\n';
  return `${body}${gap}${fence}yaml\n${yaml}\n${fence}\n`;
}
