import { NotexError } from './errors.js';

// Short enough that a key pressed meanwhile is answered within a frame.
const SLICE_MS = 10;
const REPORT_WAITING_MS = 50;

export class Cancelled extends NotexError {
  constructor() {
    super('cancelled', 'Cancelled. Nothing was changed.');
  }
}

/** The kinds of work that hold a document's write lock. All that are short count as `change`. */
export const ACTIVITIES = ['change', 'import', 'sync', 'repair', 'rewrite', 'upgrade'] as const;
export type Activity = (typeof ACTIVITIES)[number];

/** Who holds the write lock. */
export interface Writer {
  readonly activity: Activity;
  /** Its process, if that is another and is known. */
  readonly pid?: number;
}

/** Long work awaits `advance` between its steps, which keeps the program responsive and lets the user cancel. */
export class Progress {
  done = 0;
  /** Null while unknown. */
  total: number | null = null;
  /** Set while the work waits for its turn to write. */
  waitingFor: Writer | null = null;
  private cancelled = false;
  private committed = false;
  private sliceStart = performance.now();

  constructor(private readonly report: (progress: Progress) => void = () => undefined) {}

  cancel(): void {
    this.cancelled = true;
  }

  /** From here on the work must finish, because a part of it is already stored. */
  passPointOfNoReturn(): void {
    this.committed = true;
  }

  /** The work that had to finish is done, and what follows may be cancelled again. */
  allowCancelling(): void {
    this.committed = false;
  }

  /** Starts the count again, for another stage of the work. */
  begin(total: number | null): void {
    this.done = 0;
    this.total = total;
  }

  async advance(steps = 1): Promise<void> {
    this.done += steps;
    this.stopIfCancelled();
    if (performance.now() - this.sliceStart < SLICE_MS) return;
    this.report(this);
    await new Promise((resolve) => setImmediate(resolve));
    this.stopIfCancelled();
    this.sliceStart = performance.now();
  }

  /** Waits for work that goes on elsewhere. A cancellation counts however shortly before its end it came. */
  async waitFor(work: Promise<unknown>): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const ended = work.then(() => true);
    const pause = () => new Promise<false>((resolve) => (timer = setTimeout(resolve, REPORT_WAITING_MS, false)));
    try {
      while (!(await Promise.race([ended, pause()]))) await this.advance(0);
    } finally {
      clearTimeout(timer);
    }
    await this.advance(0);
  }

  private stopIfCancelled(): void {
    if (!this.cancelled) return;
    if (!this.committed) throw new Cancelled();
    // Another writer can take any time, so even work that must finish can give up waiting for one.
    if (this.waitingFor) throw new NotexError('cancelled', 'The wait for another writer was cancelled.');
  }
}
