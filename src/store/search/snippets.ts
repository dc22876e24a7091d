import { findingSnippet, snippetOf } from '../../markdown/snippet.js';
import type { NoteId } from '../../model/note/note.js';
import { detach } from '../../model/text/detach.js';
import { IS_LONG } from '../db/schema.js';
import type { Sql } from '../db/sql.js';
import { readKeys } from '../derived/key-set.js';
import { readBodyText } from '../records/bodies.js';
import { piecesOf } from './reading.js';

/** The snippets of one search in one document. Those of long notes are made ahead, in steps, so that no frame waits. */
export class Snippets {
  private readonly byBody = new Map<string, string>();
  private longNotes: Set<number> | undefined;

  constructor(
    private readonly sql: Sql,
    private readonly terms: readonly string[],
  ) {}

  isLong(key: number): boolean {
    return (this.longNotes ??= new Set(readKeys(this.sql, `SELECT key FROM note WHERE ${IS_LONG}`))).has(key);
  }

  *prepare(key: number): Generator<undefined, void> {
    const body = this.sql.value<string | null>('SELECT body FROM note WHERE key = ?', key);
    if (!body) return;
    yield;
    this.byBody.set(body, detach(yield* findingSnippet(piecesOf(this.sql, body), this.terms)));
  }

  of(id: NoteId): string {
    const body = this.sql.value<string | null>('SELECT body FROM note WHERE id = ?', id);
    return body ? (this.byBody.get(body) ?? snippetOf(readBodyText(this.sql, body), this.terms)) : '';
  }
}
