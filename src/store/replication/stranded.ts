import type { SyncRecord } from '../../model/note/records.js';
import type { Sql } from '../db/sql.js';
import { isErased } from '../document/erasure.js';
import { canSupply } from './differences.js';

export interface Dependence {
  readonly id: string;
  readonly base: string;
}

/** Empty unless the record is a difference. */
export function dependenceOf(record: SyncRecord): Dependence[] {
  return record.kind === 'revision' && record.difference ? [{ id: record.id, base: record.difference.base }] : [];
}

/** Finds, among all the records of a backup, the differences that lead back to no whole text. Show it all before asking. */
export class StrandedDifferences {
  private readonly wholes: string[] = [];
  private readonly dependents = new Map<string, string[]>();
  private reached: Set<string> | undefined;

  constructor(private readonly sql: Sql) {}

  see(record: SyncRecord): void {
    if (record.kind !== 'revision' || record.state === null) return;
    const base = record.difference?.base;
    if (base === undefined) this.wholes.push(record.id);
    else this.dependents.set(base, [...(this.dependents.get(base) ?? []), record.id]);
  }

  /** The revisions whose text the records give, once the erased ones are gone. */
  get readable(): ReadonlySet<string> {
    if (this.reached) return this.reached;
    const isKept = (id: string) => !isErased(this.sql, id);
    const reached = new Set(this.wholes.filter(isKept));
    for (const id of reached) for (const next of this.dependents.get(id) ?? []) if (isKept(next)) reached.add(next);
    return (this.reached = reached);
  }

  /** One that the document cannot write anew stays, in case its base turns up. An erased base never will. */
  mustGo(id: string, base: string): boolean {
    return !this.readable.has(base) && (canSupply(this.sql, id) || isErased(this.sql, base));
  }
}
