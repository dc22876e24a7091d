import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ACTIVITIES, type Activity, type Progress, type Writer } from '../../model/progress.js';
import { atExit, isOtherProcess, processName } from '../../system/process.js';
import { isBusy } from '../db/locks.js';

const LONGEST_PAUSE_MS = 40;
/** Work that ends sooner is not worth a notice. */
const NOTICE_AFTER_MS = 100;

/**
 * Gives writers their turns: those of this process in the order in which they asked, and against other processes by
 * trying SQLite's lock again and again. Waiting blocks nothing, can be cancelled, and tells what it is for.
 */
export class WriteQueue {
  private last: Promise<unknown> = Promise.resolve();
  private length = 0;
  private activity: Activity = 'change';

  constructor(private readonly pathOfDocument: () => string) {}

  /** A file that tells other processes what holds the lock. They could not see a row before its commit. */
  private get notice(): string {
    const path = this.pathOfDocument();
    return join(dirname(path), `.${basename(path)}-writer`);
  }

  get isIdle(): boolean {
    return this.length === 0;
  }

  async whenIdle(): Promise<void> {
    while (!this.isIdle) await this.last;
  }

  /** Runs `work` after all that was queued before it. If there is nothing, it starts at once. */
  async inTurn<Result>(activity: Activity, progress: Progress, work: () => Promise<Result>): Promise<Result> {
    const earlier = this.last;
    let leave: () => void = () => undefined;
    const left = new Promise<void>((resolve) => (leave = resolve));
    this.last = earlier.then(() => left);
    try {
      if (this.length++ > 0) await this.wait(progress, { activity: this.activity }, earlier);
      this.activity = activity;
      return await work();
    } finally {
      this.length--;
      leave();
    }
  }

  /** Repeats `attempt` for as long as it fails because another process is writing. */
  async untilFree<Result>(progress: Progress, attempt: () => Result | Promise<Result>): Promise<Result> {
    for (let pause = 1; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
      try {
        return await attempt();
      } catch (error) {
        if (!isBusy(error)) throw error;
      }
      // By chance, so that several waiters do not keep in step.
      const paused = new Promise((resolve) => setTimeout(resolve, pause * (0.5 + Math.random())));
      await this.wait(progress, this.readNotice(), paused);
    }
  }

  /** Runs `work`, which holds the lock, and tells other processes what it is if it lasts. */
  async withNotice<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const write = () => writeFileSync(this.notice, `${processName()} ${this.activity}`, { flag: 'wx' });
    const timer = setTimeout(() => tryFile(write), NOTICE_AFTER_MS);
    // One that is there was left by a process that was killed.
    this.clearNotice();
    const release = atExit(() => this.clearNotice());
    try {
      return await work();
    } finally {
      clearTimeout(timer);
      release();
      this.clearNotice();
    }
  }

  clearNotice(): void {
    const { notice } = this;
    // Looking first spares each write the cost of an error.
    if (existsSync(notice)) tryFile(() => rmSync(notice));
  }

  private readNotice(): Writer {
    const [name = '', named] = tryFile(() => readFileSync(this.notice, 'utf8'))?.split(' ') ?? [];
    const activity = ACTIVITIES.find((known) => known === named);
    if (!activity || !(isOtherProcess(name) || name === processName())) return { activity: 'change' };
    return { activity, pid: Number.parseInt(name) };
  }

  private async wait(progress: Progress, writer: Writer, until: Promise<unknown>): Promise<void> {
    progress.waitingFor = writer;
    try {
      await progress.waitFor(until);
    } finally {
      progress.waitingFor = null;
    }
  }
}

/** A notice is a courtesy, and no reason for a write to fail. */
function tryFile<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
