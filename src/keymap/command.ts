import { readChord } from '../model/chords.js';
import type { Chord } from '../terminal/events.js';

export const MENUS = ['File', 'Edit', 'Note', 'View', 'Go', 'Tools', 'Help'] as const;
export type MenuName = (typeof MENUS)[number];

/** The one record behind a key, a key bar label, a menu item, a palette entry, a help line and a line of the docs. */
export interface Command<Target> {
  /** Permanent, because settings name it: `note.add`. */
  readonly id: string;
  /** In English; translated when shown. */
  readonly label: string;
  /** The main chord, then its fallbacks for terminals that cannot send it. */
  readonly keys?: readonly Chord[];
  /** A menu, or a submenu such as `View/Sort by`. Only cursor motions have none; they stay out of the palette too. */
  readonly menu?: MenuName | `${MenuName}/${string}`;
  /** A word for the key bar, for a command with a plain function key. */
  readonly bar?: string;
  /** Whether the context menu offers it. */
  readonly contextual?: boolean;
  /** While false, its keys go to the next command that has them, and menus grey it out. */
  applies?(target: Target): boolean;
  /** Makes it a tick box in menus. */
  checked?(target: Target): boolean;
  run(target: Target): unknown;
  /** Its keys are the user's own. */
  readonly isRebound?: boolean;
}

/** Commands that serve one kind of target. Its title heads them in the help and the docs. */
export interface CommandGroup<Target> {
  readonly title: string;
  readonly commands: readonly Command<Target>[];
}

/** A command together with the thing it would act on now. */
export interface BoundCommand {
  readonly command: Command<never>;
  readonly group: string;
  applies(): boolean;
  checked(): boolean | undefined;
  run(): unknown;
}

let userKeys = new Map<string, Chord[]>();

/** A command whose keys are all mistyped keeps its usual ones. */
export function useBindings(keys: Readonly<Record<string, unknown>>): void {
  userKeys = new Map();
  for (const [id, value] of Object.entries(keys)) {
    const typed = [value].flat();
    const chords = typed.flatMap((key) => readChord(String(key)) ?? []);
    if (chords.length > 0 || typed.length === 0) userKeys.set(id, chords);
  }
}

export function asRebound<Target>(command: Command<Target>): Command<Target> {
  const keys = userKeys.get(command.id);
  return keys ? { ...command, keys, isRebound: true } : command;
}

export function bind<Target>(group: CommandGroup<Target>, target: Target): BoundCommand[] {
  return group.commands.map((command) => ({
    command: asRebound(command),
    group: group.title,
    applies: () => command.applies?.(target) ?? true,
    checked: () => command.checked?.(target),
    run: () => command.run(target),
  }));
}

/** The first command that has this chord and applies, so a form's commands go before the program's. The user's own keys go first. */
export function commandFor(commands: readonly BoundCommand[], chord: Chord): BoundCommand | undefined {
  const having = commands.filter((bound) => bound.command.keys?.includes(chord));
  return having.find((bound) => bound.command.isRebound && bound.applies()) ?? having.find((bound) => bound.applies());
}
