import type { Host } from '../forms/form.js';
import type { BoundCommand, Command } from '../keymap/command.js';
import type { Chord } from '../terminal/events.js';
import type { Span } from '../terminal/style.js';
import type { Panels } from './panels.js';

export interface AppReminders {
  /** For the menu bar: the alarm, what is due, or the next reminder. */
  readonly clock: Span | null;
  /** Opens the window, until all that is due is answered or the user closes it. */
  open(): Promise<void>;
  setAlarm(at: number | null): void;
}

/** What the program's own commands act on. */
export interface App extends Host {
  readonly panels: Panels;
  /** True while another program has the terminal. */
  readonly isSuspended: boolean;
  readonly reminders: AppReminders;
  /** All that could run now, those of the active form first. */
  commands(): BoundCommand[];
  /** Those of all forms. This loads all forms. */
  everyCommand(): Promise<readonly { readonly command: Command<never>; readonly group: string }[]>;
  /** The first of a command's keys that this terminal can send. */
  shownKey(command: Command<never>): Chord | undefined;
  /** Cancels every dialog and menu. */
  dismissWindows(): void;
  repaint(): void;
  exit(failure?: unknown): never;
}
