import type { Query } from '../../model/query.js';
import type { ListSort } from '../../model/sort.js';
import type { Document } from '../../store/document.js';
import { Search } from '../../store/search/hits.js';
import type { Host } from '../form.js';

/** A key that arrives during a slice waits for its end, so they are short. */
const SLICE_MS = 2;
const SHOW_EVERY_MS = 120;
const FIRST_PAGE = 50;

/** Keeps a search going between keys, and says when there is more to show. */
export class RunningSearch {
  /** What the list shows. */
  shown = new Search([], []);
  /** What is being worked on: the one shown, or the one that replaces it once complete. */
  private running: Search | null = null;
  private isScheduled = false;
  private lastShown = { time: 0, count: 0 };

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
    this.work(true);
  }

  stop(): void {
    this.running = null;
  }

  private work(isFirst: boolean): void {
    const { running, lastShown } = this;
    if (!running) return;
    // If it fails, it stops.
    this.running = null;
    running.advance(SLICE_MS);
    if (running.isDone) this.shown = running;
    else this.goOn(running);

    const now = performance.now();
    const fillsPage = lastShown.count < FIRST_PAGE && running.count > lastShown.count;
    if (!isFirst && !running.isDone && !fillsPage && now - lastShown.time < SHOW_EVERY_MS) return;
    this.lastShown = { time: now, count: running.count };
    this.onMore();
    this.host.redraw();
  }

  private goOn(search: Search): void {
    this.running = search;
    if (this.isScheduled) return;
    this.isScheduled = true;
    this.host.inBackground(() => {
      this.isScheduled = false;
      this.work(false);
    });
  }
}
