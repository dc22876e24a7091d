import type { NoteId } from '../../model/note/note.js';
import { fixedTime, isDate, localWall, startOf, type Occurrence } from '../../model/time/event-time.js';
import type { Document } from '../document/document.js';
import { ROW_COLUMNS, toRow, type Direction, type NoteRow, type RowRecord } from './lists.js';

export interface ListedEvent {
  readonly document: Document;
  readonly note: NoteRow;
  readonly occurrence: Occurrence;
  /** The note's, which orders events of one time. */
  readonly key: number;
}

/** Dates begin at local midnight, so no stored order holds them and instants together. Each kind is read by itself. */
interface Run {
  readonly document: Document;
  readonly allDay: boolean;
}

type Found = RowRecord & { occurrence: Occurrence; key: number };

const SELECT = `
  SELECT ${ROW_COLUMNS}, occurrence.name AS occurrence, note.key
  FROM occurrence CROSS JOIN note ON note.key = occurrence.note`;

function listed(document: Document, { occurrence, key, ...record }: Found): ListedEvent {
  return { document, occurrence, key, note: toRow(record) };
}

/** The open events of several documents, earliest first, or their released occurrences, latest first. */
export class EventList {
  private readonly runs: readonly Run[];
  private readonly order: Direction;

  constructor(
    readonly documents: readonly Document[],
    private readonly released: boolean,
  ) {
    this.runs = [true, false].flatMap((allDay) => documents.map((document) => ({ document, allDay })));
    this.order = released ? -1 : 1;
  }

  /** Up to `count` beyond `from`, nearest first, by seeking in an index. `prefix` is the folded start of their titles. */
  beyond(from: ListedEvent | null, direction: Direction, count: number, prefix = ''): ListedEvent[] {
    const sign = direction * this.order;
    const way = sign > 0 ? 'ASC' : 'DESC';
    const rows = this.runs.flatMap((run) => {
      const [condition, ...values] = this.past(run, from, sign);
      const query = `${SELECT} WHERE ${condition} AND instr(folded_title, ?) = 1
        ORDER BY at ${way}, occurrence.note ${way} LIMIT ?`;
      const found = run.document.sql.rows<Found>(query, ...values, prefix, Number.isFinite(count) ? count : -1);
      return found.map((record) => listed(run.document, record));
    });
    const compare = (a: ListedEvent, b: ListedEvent) =>
      startOf(a.occurrence) - startOf(b.occurrence) || this.runOf(a) - this.runOf(b) || a.key - b.key;
    return rows.sort((a, b) => sign * compare(a, b)).slice(0, count);
  }

  /** How many lie beyond `from`; all, if that is null. */
  count(from: ListedEvent | null = null, direction: Direction = 1): number {
    return this.runs.reduce((sum, run) => {
      const [condition, ...values] = this.past(run, from, direction * this.order);
      return (
        sum + (run.document.sql.value<number>(`SELECT count(*) FROM occurrence WHERE ${condition}`, ...values) ?? 0)
      );
    }, 0);
  }

  /** A note's entry: the one for `occurrence` if that is given. */
  find(document: Document, id: NoteId, occurrence: Occurrence | null = null): ListedEvent | null {
    if (!this.documents.includes(document)) return null;
    const query = `${SELECT} WHERE note.id = ? AND released = ? AND name = coalesce(?, name) ORDER BY name DESC LIMIT 1`;
    const record = document.sql.row<Found>(query, id, Number(this.released), occurrence);
    return record ? listed(document, record) : null;
  }

  private runOf({ document, occurrence }: ListedEvent): number {
    return this.runs.findIndex((run) => run.document === document && run.allDay === isDate(occurrence));
  }

  /** SQL and its values for the rows of a run that are later than `from`, or earlier if `sign` is negative. */
  private past(run: Run, from: ListedEvent | null, sign: number): [string, ...number[]] {
    const kind = `released = ${Number(this.released)} AND all_day = ${Number(run.allDay)}`;
    if (!from) return [kind];
    const { occurrence } = from;
    const dayTime = isDate(occurrence) ? fixedTime(occurrence) : localWall(startOf(occurrence));
    const rank = this.runs.indexOf(run) - this.runOf(from);
    const key = rank === 0 ? from.key : -rank * Infinity;
    const condition = `${kind} AND (at, occurrence.note) ${sign > 0 ? '>' : '<'} (?, ?)`;
    return [condition, run.allDay ? dayTime : startOf(occurrence), key];
  }
}
