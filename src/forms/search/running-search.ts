import { Search } from '../../api/search.js';
import type { Document } from '../../api/workspace.js';
import { BY_HAND, type ListSort } from '../../model/note/sort.js';
import type { Query } from '../../model/query/query.js';
import type { Host } from '../form.js';

/** A key that arrives during a slice waits for its end, so they are short. */
const SLICE_MS = 2;
const SHOW_EVERY_MS = 120;
const FIRST_PAGE = 50;
/** Nobody reads a list and answers it sooner, so a key that comes before then was typed ahead. */
const TYPED_AHEAD_MS = 300;

/** Keeps a search going between keys, and says when there is more to show. */
export class RunningSearch {
  /** What the list shows. */
  shown = new Search<Document>([], []);
  /** What is being worked on: the one shown, or the one that replaces it once complete. */
  private running: Search<Document> | null = null;
  private isScheduled = false;
  private lastShown = { time: 0, count: 0 };
  private owed = { milliseconds: 0, hits: 0 };

  constructor(
    private readonly host: Host,
    private readonly onMore: () => void,
  ) {}

  get isDone(): boolean {
    return this.running === null;
  }

  /** Drops whatever was running. After a change to a document, the old hits stay in view until the new are all there. */
  start(documents: readonly Document[], query: Query, sort: ListSort, keepsOld: boolean): void {
    this.running = new Search(documents, query, sort);
    if (!keepsOld || !this.shown.isDone) this.shown = this.running;
    this.lastShown = { time: performance.now(), count: 0 };
    // In any other order, the first hit is known only at the end.
    this.owed = { milliseconds: TYPED_AHEAD_MS, hits: sort === BY_HAND ? FIRST_PAGE : Infinity };
    this.work(true);
  }

  /** Brings the first page for a key that was typed ahead of it, unless the search is a slow one. */
  catchUp(): void {
    const { running, owed } = this;
    if (running !== this.shown || owed.milliseconds <= 0) return;
    running.advance(owed.milliseconds, owed.hits);
    owed.milliseconds = 0;
    this.work(true);
  }

  stop(): void {
    this.running = null;
  }

  private work(mustShow: boolean): void {
    const { running, lastShown } = this;
    if (!running) return;
    // If it fails, it stops.
    this.running = null;
    running.advance(SLICE_MS);
    this.owed.milliseconds -= SLICE_MS;
    if (running.isDone) this.shown = running;
    else this.goOn(running);

    const now = performance.now();
    const fillsPage = lastShown.count < FIRST_PAGE && running.count > lastShown.count;
    if (!mustShow && !running.isDone && !fillsPage && now - lastShown.time < SHOW_EVERY_MS) return;
    this.lastShown = { time: now, count: running.count };
    this.onMore();
    this.host.redraw();
  }

  private goOn(search: Search<Document>): void {
    this.running = search;
    if (this.isScheduled) return;
    this.isScheduled = true;
    this.host.inBackground(() => {
      this.isScheduled = false;
      this.work(false);
    });
  }
}
