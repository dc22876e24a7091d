import type { NoteId } from '../../model/note/note.js';
import { BY_HAND, type ListSort, type SortField } from '../../model/note/sort.js';
import type { Progress } from '../../model/progress.js';
import { termsOf, type Query } from '../../model/query/query.js';
import { valueOf } from '../derived/entries.js';
import { inBatches } from '../derived/key-set.js';
import type { View } from '../document/view.js';
import { ROW_COLUMNS, toRow, type NoteRow, type RowRecord } from '../queries/lists.js';
import { DocumentSearch } from './search.js';
import { Snippets } from './snippets.js';

const ADDED_AT_ONCE = 2000;

const SORT_VALUES: Record<Exclude<SortField, 'manual'>, string> = {
  title: 'title_key',
  date: 'date',
  created: 'created',
  number: `coalesce(${valueOf('note')}, 1e308)`,
  function: "coalesce(function, '~')",
};

export interface Hit<Source extends View> {
  readonly document: Source;
  readonly note: NoteRow;
}

/** A search that runs a little at a time, and the hits that it has so far. Dropping it cancels it. */
export class Search<Source extends View> {
  readonly terms: readonly string[];
  isDone = false;
  /** A hit is its key times the number of documents, plus its document's index: 100,000 of them take little room. */
  private hits: number[] = [];
  private values: (string | number)[] = [];
  private readonly snippets: readonly Snippets[];
  private readonly steps: Generator<void, void>;

  /** In `sort`, the order by hand stands for relevance. */
  constructor(
    private readonly documents: readonly Source[],
    query: Query,
    private readonly sort: ListSort = BY_HAND,
  ) {
    this.terms = termsOf(query);
    this.snippets = documents.map(({ sql }) => new Snippets(sql, this.terms));
    this.steps = this.run(documents.map((document) => new DocumentSearch(document, query)));
  }

  get count(): number {
    return this.hits.length;
  }

  /** Works for about so long, or until there are `enough` hits. */
  advance(milliseconds: number, enough = Infinity): void {
    const deadline = performance.now() + milliseconds;
    while (!this.isDone && this.count < enough && performance.now() < deadline)
      this.isDone = this.steps.next().done === true;
  }

  /** Runs until the first `limit` hits are known. */
  async finish(limit: number, progress: Progress): Promise<void> {
    const enough = this.sort === BY_HAND ? limit : Infinity;
    while (!this.isDone && this.count < enough) {
      this.advance(20, enough);
      await progress.advance(this.count - progress.done);
    }
  }

  /** Null if the note has been deleted since it was found. */
  hitAt(index: number): Hit<Source> | null {
    const hit = this.hits[this.placeOf(index)] ?? 0;
    const document = this.documents[hit % this.documents.length];
    const key = Math.floor(hit / this.documents.length);
    const record = document?.sql.row<RowRecord>(`SELECT ${ROW_COLUMNS} FROM note WHERE key = ? AND live`, key);
    return document && record ? { document, note: toRow(record) } : null;
  }

  /** -1 if the note is not among the hits so far. */
  indexOf(document: Source, id: NoteId): number {
    const which = this.documents.indexOf(document);
    const key = which < 0 ? undefined : document.sql.value<number>('SELECT key FROM note WHERE id = ?', id);
    const place = key === undefined ? -1 : this.hits.indexOf(key * this.documents.length + which);
    return place < 0 ? -1 : this.placeOf(place);
  }

  snippetOf({ document, note }: Hit<Source>): string {
    return this.snippets[this.documents.indexOf(document)]?.of(note.id) ?? '';
  }

  private placeOf(index: number): number {
    return this.sort.descending ? this.count - 1 - index : index;
  }

  /** Stage by stage through all documents, so that the best hits of each come before the lesser ones of any. */
  private *run(searches: readonly DocumentSearch[]): Generator<void, void> {
    for (const stage of searches[0]?.stages.keys() ?? []) {
      for (const [which, search] of searches.entries()) {
        for (const keys of search.stages[stage]?.() ?? []) {
          yield;
          for (const some of inBatches(keys ?? [], ADDED_AT_ONCE)) {
            yield* this.addWithSnippets(search.view, which, some);
            yield;
          }
        }
      }
    }
  }

  /** A long note becomes a hit only once its snippet is ready, and the hits before it do not wait for that. */
  private *addWithSnippets(document: View, which: number, keys: readonly number[]): Generator<void, void> {
    const snippets = this.snippets[which];
    let added = 0;
    for (let at = 0; at < keys.length; at++) {
      const key = keys[at] ?? 0;
      if (!snippets?.isLong(key)) continue;
      this.add(document, which, keys.slice(added, at));
      yield* snippets.prepare(key);
      added = at;
    }
    this.add(document, which, keys.slice(added));
  }

  private add({ sql }: View, which: number, keys: readonly number[]): void {
    const { by } = this.sort;
    const hitOf = (key: number) => key * this.documents.length + which;
    if (by === 'manual') return keys.forEach((key) => this.hits.push(hitOf(key)));
    const rows = sql.rows<{ key: number; value: string | number }>(
      `SELECT note.key, ${SORT_VALUES[by]} AS value FROM json_each(?) found JOIN note ON note.key = found.value`,
      JSON.stringify(keys),
    );
    rows.sort((a, b) => (a.value === b.value ? a.key - b.key : a.value < b.value ? -1 : 1));
    this.mergeIn(rows.map(({ key, value }) => ({ hit: hitOf(key), value })));
  }

  /** Merges sorted hits in from the end, in place. */
  private mergeIn(sorted: readonly { hit: number; value: string | number }[]): void {
    const { hits, values } = this;
    let old = hits.length - 1;
    for (const { hit, value } of sorted) {
      hits.push(hit);
      values.push(value);
    }
    let to = hits.length - 1;
    for (const { hit, value } of sorted.toReversed()) {
      for (; old >= 0 && (values[old] ?? value) > value; old--, to--) {
        hits[to] = hits[old] ?? hit;
        values[to] = values[old] ?? value;
      }
      hits[to] = hit;
      values[to--] = value;
    }
  }
}
