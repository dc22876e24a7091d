import type { Query } from '../../model/query/query.js';
import type { Sql } from '../db/sql.js';
import { collect, inBatches, KeySet, readKeys, type Steps } from '../derived/key-set.js';
import { LABELS_AT_ONCE, readLabels, type Labels } from '../derived/labels.js';
import { bestOfNewest, holdingPhrases } from '../derived/word-index.js';
import type { View } from '../document/view.js';
import { notesPassing } from './filters.js';
import { bodyPasses } from './reading.js';
import { TextLookup } from './text-lookup.js';

/** So many of the newest hits are put in order of merit. The others follow, newest first. */
const MOST_RANKED = 500;
const SAMPLE = { most: 150, least: 20, hitsWanted: 60 };
const MOST_PHRASE_HITS = 500;

interface Term {
  readonly lookup: TextLookup;
  readonly isNegated: boolean;
}

/**
 * One query in one document. Its stages find the hits from the best to the least, each note once, and only the last one
 * has to be complete. So the first page comes at once, and nothing is lost to a cap.
 */
export class DocumentSearch {
  private readonly sql: Sql;
  /** The notes that are neither found nor ruled out yet. */
  private open = new KeySet(0);
  private terms: Term[] = [];

  constructor(
    readonly view: View,
    private readonly query: Query,
  ) {
    this.sql = view.sql;
  }

  get stages(): (() => Steps)[] {
    return [
      () => this.prepare(),
      () => this.inTitles(),
      () => this.asWholeWords(),
      () => this.amongNewest(),
      () => this.allOthers(),
    ];
  }

  private get wanted(): TextLookup[] {
    return this.terms.filter(({ isNegated }) => !isNegated).map(({ lookup }) => lookup);
  }

  /** Settles the conditions that no body has a say in. */
  private *prepare(): Steps {
    const { sql } = this;
    const lastKey = sql.value<number>('SELECT max(key) FROM note') ?? 0;
    const open = (this.open = KeySet.upTo(lastKey));
    open.take(readKeys(sql, "SELECT key FROM note WHERE NOT live UNION ALL SELECT key FROM note WHERE id = 'root'"));
    for (const condition of this.query) {
      const { isNegated } = condition;
      if (condition.kind !== 'text') {
        open.narrow(yield* collect(notesPassing(this.view, condition, lastKey), new KeySet(lastKey)), isNegated);
        continue;
      }
      const lookup = new TextLookup(sql, condition, lastKey);
      if (!lookup.readsBody) open.narrow((yield* lookup.labels.find()).all, isNegated);
      if (!isNegated || lookup.readsBody) this.terms.push({ lookup, isNegated });
    }
  }

  /** Every term is in the title. The shortest titles are the closest. */
  private *inTitles(): Steps {
    // Only the longest term has to be looked for in all titles.
    const [first, ...others] = this.wanted.sort((a, b) => b.test.text.length - a.test.text.length);
    const candidates = first ? (yield* first.labels.find()).inTitle : [];
    const keys: number[] = [];
    for (const batch of inBatches(candidates, LABELS_AT_ONCE)) {
      const some = batch.filter((key) => this.open.has(key));
      const hasOthers = (labels: Labels) => others.every((other) => other.labels.isInTitle(labels));
      keys.push(
        ...(others.length === 0
          ? some
          : readLabels(this.sql, some)
              .filter(hasOthers)
              .map(({ key }) => key)),
      );
      yield;
    }
    const isFew = keys.length <= MOST_RANKED * 10;
    const ranked = isFew ? keys : keys.slice(0, MOST_RANKED);
    const select =
      'SELECT label.key FROM json_each(?) JOIN label ON label.key = value ORDER BY length(title), label.key DESC';
    const best = this.sql.values<number>(select, JSON.stringify(ranked));
    if (this.terms.some(({ isNegated }) => isNegated)) return void (yield* this.confirm(best.slice(0, MOST_RANKED)));
    yield this.open.take(best);
    for (const some of inBatches(keys.slice(ranked.length), LABELS_AT_ONCE)) yield this.open.take(some);
  }

  /** Every term is in the text as it was typed, and not only as a part of longer words. */
  private *asWholeWords(): Steps {
    const { sql, open } = this;
    const lookups = this.wanted.filter(({ readsBody, parts }) => readsBody && parts.length > 0);
    if (lookups.length === 0 || open.size === 0) return;
    const phrases = lookups.map(({ parts }) => parts.map(({ text }) => text));
    if (phrases.some((words) => words.length > 1)) {
      let room = MOST_PHRASE_HITS;
      for (const keys of holdingPhrases(sql, phrases)) {
        yield;
        yield* this.confirm(keys.slice(0, room));
        if ((room -= keys.length) <= 0) break;
      }
      return;
    }
    const best = yield* bestOfNewest(sql, phrases.flat(), MOST_RANKED);
    if (this.terms.every(({ lookup, isNegated }) => !isNegated && (lookup.isExact || !lookup.readsBody)))
      yield open.take(best);
    else yield* this.confirm(best);
  }

  /** What is in most notes is slow in the index, but reading the newest ones fills a page at once. */
  private *amongNewest(): Steps {
    const inBodies = this.terms.filter(({ lookup }) => lookup.readsBody);
    const isPlainWord = ({ lookup, isNegated }: Term) => !isNegated && lookup.isExact && lookup.test.text.length > 2;
    if (inBodies.length < 2 && inBodies.every(isPlainWord)) return;
    let [read, found] = [0, 0];
    const [sample = []] = this.open.newestFirst(SAMPLE.most);
    for (const key of sample) {
      found += yield* this.confirm([key]);
      if (found >= SAMPLE.hitsWanted || (++read >= SAMPLE.least && found * 3 < read)) return;
    }
  }

  private *allOthers(): Steps {
    const { open } = this;
    // Longer terms rule out more, and those that need reading are left to have the fewest notes to read.
    const cost = ({ lookup, isNegated }: Term) =>
      Number(!lookup.isExact) * 2 + Number(isNegated) + 1 / (1 + lookup.test.text.length);
    const terms = this.terms.filter(({ lookup }) => lookup.readsBody).sort((a, b) => cost(a) - cost(b));
    for (const term of terms) {
      const passing = term.lookup.passing(open);
      if (term === terms.at(-1) && !term.isNegated) return yield* passing;
      open.narrow(yield* collect(passing, new KeySet(open.lastKey)), term.isNegated);
    }
    yield* open.newestFirst();
  }

  /** Decides on notes by reading them, and tells how many passed. */
  private *confirm(keys: readonly number[]): Steps<number> {
    let count = 0;
    for (const key of keys) {
      if (this.open.take([key]).length === 0) continue;
      const [labels] = readLabels(this.sql, [key]);
      const settled = this.terms.filter(({ lookup }) => labels && lookup.labels.isIn(labels));
      const tests = this.terms
        .filter((term) => !settled.includes(term))
        .map(({ lookup: { test, matches }, isNegated }) => ({ text: test.text, matches, isNegated }));
      const passes = !settled.some(({ isNegated }) => isNegated) && (yield* bodyPasses(this.sql, key, tests));
      count += Number(passes);
      yield passes ? [key] : undefined;
    }
    return count;
  }
}
