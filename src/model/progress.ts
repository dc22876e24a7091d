import { UserError } from './errors.js';

// Short enough that a key pressed meanwhile is answered within a frame.
const SLICE_MS = 10;

export class Cancelled extends UserError {
  constructor() {
    super('Cancelled. Nothing was changed.');
  }
}

/** Long work awaits `advance` between its steps, which keeps the program responsive and lets the user cancel. */
export class Progress {
  done = 0;
  /** Null while unknown. */
  total: number | null = null;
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

  /** Starts the count again, for another stage of the work. */
  begin(total: number | null): void {
    this.done = 0;
    this.total = total;
  }

  async advance(steps = 1): Promise<void> {
    this.done += steps;
    if (performance.now() - this.sliceStart < SLICE_MS) return;
    this.report(this);
    await new Promise((resolve) => setImmediate(resolve));
    if (this.cancelled && !this.committed) throw new Cancelled();
    this.sliceStart = performance.now();
  }
}
