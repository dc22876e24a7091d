import type { InputEvent } from '../terminal/events.js';

export interface QueueOwner {
  dispatch(event: InputEvent): void;
  /** How many of the commands under way are waiting for the user, each in a dialog of its own. */
  waitingForUser(): number;
  /** Starts work that must come before the next key, and returns whether there was any. */
  prepare(): boolean;
  /** All input has been dealt with, or must wait. */
  rest(): void;
}

/** Holds back what is typed while a command is at work, so that each key meets the screen that it was meant for. */
export class InputQueue {
  private events: InputEvent[] = [];
  private next = 0;
  private readonly chores: (() => void)[] = [];
  private underWay = 0;
  private isDraining = false;

  constructor(private readonly owner: QueueOwner) {}

  push(event: InputEvent): void {
    this.events.push(event);
    this.drain();
  }

  /** Runs `chore` between commands. */
  whenIdle(chore: () => void): void {
    this.chores.push(chore);
    this.drain();
  }

  /** Makes input wait until `work` has ended or asks the user something. */
  waitFor(work: Promise<unknown>): void {
    this.underWay++;
    void work.finally(() => {
      this.underWay--;
      this.drain();
    });
  }

  /** Forgets what was typed ahead, as it was meant for a screen that did not come. */
  discard(): void {
    this.events = [];
    this.next = 0;
  }

  drain(): void {
    if (this.isDraining) return;
    this.isDraining = true;
    try {
      while (this.underWay <= this.owner.waitingForUser()) {
        if (this.underWay === 0 && this.owner.prepare()) continue;
        const event = this.events[this.next];
        if (event) {
          if (++this.next === this.events.length) this.discard();
          this.owner.dispatch(event);
        } else if (this.underWay === 0 && this.chores.length > 0) this.chores.shift()?.();
        else break;
      }
    } finally {
      this.isDraining = false;
    }
    this.owner.rest();
  }
}
