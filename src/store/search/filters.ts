import type { KINDS, RangeTest, Test, TextTest } from '../../model/query/query.js';
import type { SqlValue } from '../db/sql.js';
import { valueOf } from '../derived/entries.js';
import { KeySet, rangesUpTo, readKeys, type Steps } from '../derived/key-set.js';
import type { View } from '../document/view.js';
import { notesNamed } from '../queries/references.js';

const ROWS_AT_ONCE = 10_000;
const AFTER_ALL_TEXT = '\u{10ffff}';

const KIND_COLUMNS: Record<(typeof KINDS)[number], string> = {
  task: 'tasks > 0',
  event: 'event',
  encrypted: 'encrypted',
  conflict: 'conflict',
};

function rangeCondition({ field, from, to }: RangeTest): [string, SqlValue, SqlValue] {
  const startOf = (day: string) => new Date(`${day}T00:00:00`).getTime();
  const endOf = (day: string) => new Date(`${day}T23:59:59.999`).getTime();
  switch (field) {
    case 'title':
      return ['folded_title', from, to + AFTER_ALL_TEXT];
    case 'date':
      return ['date', from, to || AFTER_ALL_TEXT];
    case 'number':
      return [valueOf('note'), from ? Number(from) : -Infinity, to ? Number(to) : Infinity];
    default:
      return [
        field === 'created' ? 'created' : 'modified',
        from ? startOf(from) : -Infinity,
        to ? endOf(to) : Infinity,
      ];
  }
}

function* notesUnder(view: View, reference: string, lastKey: number): Steps {
  const { sql } = view;
  const tops = notesNamed(view, reference).flatMap(
    (id) => sql.value<number>('SELECT key FROM note WHERE id = ?', id) ?? [],
  );
  const unseen = KeySet.upTo(lastKey);
  for (let waiting = tops; waiting.length > 0;) {
    const parents = JSON.stringify(waiting.splice(-ROWS_AT_ONCE / 10));
    const children = unseen.take(
      readKeys(sql, 'SELECT child AS key FROM json_each(?) JOIN entry ON entry.parent = value', parents),
    );
    waiting = waiting.concat(children);
    yield children;
  }
}

/** The notes that pass a test which needs no text to be read. */
export function* notesPassing(view: View, test: Exclude<Test, TextTest>, lastKey: number): Steps {
  const { sql } = view;
  if (test.kind === 'under') return yield* notesUnder(view, test.reference, lastKey);
  if (test.kind === 'tag') {
    const condition = test.mode === 'equals' ? 'folded = ?' : `instr(folded, ?) ${test.mode === 'starts' ? '= 1' : ''}`;
    for (const tag of test.anyOf) yield readKeys(sql, `SELECT note AS key FROM tag WHERE ${condition}`, tag);
    return;
  }
  const [column, ...ends] =
    test.kind === 'range' ? rangeCondition(test) : [test.anyOf.map((kind) => KIND_COLUMNS[kind]).join(' OR ')];
  const condition = ends.length > 0 ? `${column} BETWEEN ? AND ?` : column;
  for (const range of rangesUpTo(lastKey, ROWS_AT_ONCE)) {
    yield readKeys(sql, `SELECT key FROM note WHERE key BETWEEN ? AND ? AND (${condition})`, ...range, ...ends);
  }
}
