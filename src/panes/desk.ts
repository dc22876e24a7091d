import type { Host } from '../forms/form.js';
import type { BoundCommand, Command } from '../keymap/command.js';
import type { Chord } from '../terminal/events.js';
import type { Panels } from './panels.js';

/** What the program's own commands act on. */
export interface Desk extends Host {
  readonly panels: Panels;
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
