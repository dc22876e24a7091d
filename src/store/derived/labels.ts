import type { TextTest } from '../../model/query/query.js';
import type { Sql } from '../db/sql.js';
import { KeySet, rangesUpTo, readKeys, type Steps } from './key-set.js';

const KEYS_AT_ONCE = 4000;
export const LABELS_AT_ONCE = 2000;

export interface Labels {
  readonly key: number;
  readonly title: string;
  readonly tags: string;
  readonly files: string;
}

const COLUMNS: Record<TextTest['field'], readonly (keyof Labels)[]> = {
  any: ['title', 'tags', 'files'],
  title: ['title'],
  file: ['files'],
  text: [],
};

export function readLabels(sql: Sql, keys: readonly number[]): Labels[] {
  return sql.rows('SELECT label.* FROM json_each(?) CROSS JOIN label ON label.key = value', JSON.stringify(keys));
}

/** One test of text, put to titles, tags and file names. */
export class LabelLookup {
  private readonly columns: readonly (keyof Labels)[];
  private found: { inTitle: number[]; all: KeySet } | undefined;

  constructor(
    private readonly sql: Sql,
    private readonly test: TextTest,
    private readonly matches: (folded: string) => boolean,
    private readonly lastKey: number,
  ) {
    this.columns = COLUMNS[test.field];
  }

  isInTitle({ title }: Labels): boolean {
    return this.columns.includes('title') && this.matches(title);
  }

  isIn(labels: Labels): boolean {
    const { columns, matches, test } = this;
    const isTag = test.mode === 'hashtag' ? (name: string) => name === test.text.slice(1) : matches;
    return (
      this.isInTitle(labels) ||
      (columns.includes('files') && labels.files.split('\n').some(matches)) ||
      (columns.includes('tags') && labels.tags.split('\n').some(isTag))
    );
  }

  /** The notes that pass by their title, newest first, and by any label. This goes through all labels, but only once. */
  *find(): Steps<{ inTitle: readonly number[]; all: KeySet }> {
    if (this.found) return this.found;
    const { sql, columns } = this;
    const { mode, text } = this.test;
    const found = { inTitle: [] as number[], all: new KeySet(this.lastKey) };
    const pieces = mode === 'hashtag' ? [text.slice(1)] : text.split(' ');
    const piece = pieces.reduce((longest, other) => (other.length > longest.length ? other : longest));
    const isSure = mode === 'contains' && piece === text;
    const holding = columns.map(
      (column) => (column === 'title' ? '' : `${column} != '' AND `) + `instr(${column}, @piece)`,
    );
    // The sign tells whether it is in the title.
    const select = `SELECT iif(${columns.includes('title') ? 'instr(title, @piece)' : 'FALSE'}, key, -key) AS key
      FROM label WHERE label.key BETWEEN @low AND @high AND (${holding.join(' OR ')})`;

    for (const [low, high] of columns.length > 0
      ? rangesUpTo(this.lastKey, isSure ? KEYS_AT_ONCE : LABELS_AT_ONCE)
      : []) {
      const signed = readKeys(sql, select, { piece, low, high }).reverse();
      const keys = signed.map(Math.abs);
      const passing = isSure || keys.length === 0 ? undefined : readLabels(sql, keys).filter((one) => this.isIn(one));
      found.all.add(passing?.map(({ key }) => key) ?? keys);
      found.inTitle.push(
        ...(passing?.filter((one) => this.isInTitle(one)).map(({ key }) => key) ?? signed.filter((key) => key > 0)),
      );
      yield;
    }
    return (this.found = found);
  }
}
