import type { NoteRow } from '../../api/lists.js';
import { t } from '../../i18n/translate.js';
import { groupDigits } from '../../model/errors.js';
import { formatValue } from '../../model/note/numbers.js';
import type { ListSort, SortField } from '../../model/note/sort.js';
import { findFolded } from '../../model/text/fold.js';
import type { Canvas } from '../../terminal/canvas.js';
import type { Span, Style } from '../../terminal/style.js';
import { textWidth, truncate } from '../../terminal/width.js';
import { withHits } from '../../widgets/picker.js';
import { theme } from '../../widgets/theme.js';
import { dueMark } from '../schedule/wording.js';

const DATE_WIDTH = 12;
const ATTRIBUTES_WIDTH = 12;
const WIDE_ENOUGH_FOR_DATES = 56;

/** Where each column starts. One that is not shown starts at the right edge. */
export interface Columns {
  readonly attributes: number;
  readonly date: number;
}

export function columnsFor(width: number, showsAttributes: boolean, sort: ListSort | null): Columns {
  if (!showsAttributes) return { attributes: width, date: width };
  const showsDate = width >= (sort?.by === 'date' ? 36 : WIDE_ENOUGH_FOR_DATES);
  const date = showsDate ? width - DATE_WIDTH : width;
  return { attributes: date - Math.min(ATTRIBUTES_WIDTH, Math.floor(width / 4)), date };
}

export function columnAt({ attributes, date }: Columns, x: number): SortField {
  if (x >= date) return 'date';
  return x >= attributes ? 'number' : 'title';
}

export function drawHeader(line: Canvas, columns: Columns, sort: ListSort | null): void {
  const arrow = sort?.descending ? '↓' : '↑';
  const label = (by: SortField, text: string) => (sort?.by === by ? `${text} ${arrow}` : text);
  const withoutColumn: Partial<Record<SortField, string>> = {
    created: t('by creation'),
    function: t('by function'),
    ...(sort?.descending && { manual: t('by hand') }),
    ...(columns.date === line.width && { date: t('by date') }),
  };
  const other = sort && withoutColumn[sort.by];
  const info = label('number', t('Info'));
  line.text(3, 0, other ? `${t('Title')} · ${other} ${arrow}` : label('title', t('Title')), theme.muted);
  line.text(columns.date - 1 - textWidth(info), 0, info, theme.muted);
  line.text(columns.date + 1, 0, label('date', t('Date')), theme.muted);
}

function attributesOf(note: NoteRow): Span[] {
  const marks: (Span | false)[] = [
    note.conflict && { text: '≠', style: theme.error },
    (note.number ?? note.function) !== null && { text: truncate(formatValue(note), 20), style: theme.code },
    note.due !== null && dueMark(note.due),
    note.encrypted && { text: '🔒' },
    note.tasks > 0 && { text: `☑ ${note.completion}%`, style: theme.good },
    note.attachments > 0 && { text: '📎' },
    note.parents > 1 && { text: `◆${note.parents}`, style: theme.tag },
    note.children > 0 && { text: groupDigits(note.children).padStart(2), style: theme.muted },
  ];
  return marks.filter((mark) => mark !== false).map((mark) => ({ ...mark, text: ` ${mark.text}` }));
}

export interface RowLook {
  /** Indentation and the mark before the title. */
  readonly lead: string;
  readonly title: string;
  /** Null for a row that only leads somewhere, such as `..`. */
  readonly note: NoteRow | null;
  /** The cursor's style, on its row. */
  readonly cursor: Style | undefined;
  readonly isSelected: boolean;
  /** Undefined while ticks are not shown. */
  readonly isTicked: boolean | undefined;
  readonly terms: readonly string[];
}

function titleStyle({ note, cursor, isSelected }: RowLook): Style | undefined {
  if (isSelected) return cursor ? theme.markedCursor : theme.marked;
  if (cursor || !note) return undefined;
  return { ...(note.color !== null && { fg: note.color }), ...(note.background !== null && { bg: note.background }) };
}

export function drawRow(row: Canvas, columns: Columns, look: RowLook): void {
  const { note, cursor, isTicked } = look;
  const line = cursor ? row.row(0, cursor).fill() : row;
  // On the cursor's background, the colours of the marks would be hard to read.
  const quiet = (style: Style | undefined) => (cursor ? undefined : style);
  if (look.isSelected) line.text(0, 0, '▌', titleStyle(look));
  let x = 1;
  if (isTicked !== undefined) {
    x = line.text(x, 0, note ? `${isTicked ? '☑' : '☐'} ` : '  ', quiet(isTicked ? theme.marked : theme.muted));
  }
  x = line.text(x, 0, look.lead, quiet(theme.accent));

  const attributes = note && columns.attributes < line.width ? attributesOf(note) : [];
  const end = columns.date - 1 - attributes.reduce((sum, { text }) => sum + textWidth(text), 0);
  const title = truncate(look.title, end - x);
  line.row(0, titleStyle(look)).spans(x, 0, withHits(title, look.terms, theme.hit));
  line.spans(
    Math.max(x, end),
    0,
    attributes.map(({ text, style }) => ({ text, style: quiet(style) })),
  );
  if (note) line.text(columns.date + 1, 0, note.date, quiet(theme.muted));
}

export interface SecondLine {
  /** Stays in view, however the text is cut. */
  readonly label: string;
  readonly text: string;
}

/** Drops words from the start until the first hit fits, since a line whose hit is cut off says nothing. */
function fitAroundHit(text: string, terms: readonly string[], width: number): string {
  const [hit] = findFolded(text, terms);
  let [from, mark] = [0, ''];
  while (hit && from < hit.from && textWidth(mark + text.slice(from, hit.to)) >= width) {
    from = Math.min(hit.from, text.indexOf(' ', from) + 1 || hit.from);
    mark = '…';
  }
  return truncate(mark + text.slice(from), width);
}

export function drawSecondLine(row: Canvas, { label, text }: SecondLine, { cursor, terms }: RowLook): void {
  const line = row.row(0, cursor ?? theme.muted).fill();
  const x = line.text(3, 0, truncate(label, Math.floor(line.width / 2)));
  line.spans(x, 0, withHits(fitAroundHit(text, terms, line.width - x - 1), terms, { ...theme.hit, dim: false }));
}
