import type { CommandGroup } from '../keymap/command.js';

export function allCommandGroups(): readonly CommandGroup<never>[] {
  return [];
}
