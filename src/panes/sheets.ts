import type { BoundCommand } from '../keymap/command.js';
import type { Panel } from './panel.js';

/** These neither need the panels nor change them. */
const STAYING = /^(?:help|settings)\.|^(?:change\.(?:undo|redo)|schedule\.alarm|sync\.now|view\.repaint)$/;
const LEAVING_MENUS = /^(?:File|Go|Tools)\b/;
/** Of the commands in those menus, these act on the hidden note, or have keys that the grid uses. */
const LEFT_OUT = /^(?:note\.|bookmark\.set|go\.(?:back|forward|results))/;

/**
 * The program's commands while a sheet hides the panels. Those that lead elsewhere close it first, and those that would
 * act on the hidden panels or their notes are left out.
 */
export function underSheet(commands: readonly BoundCommand[], panel: Panel): BoundCommand[] {
  return commands.flatMap((bound) => {
    const { id, menu = '' } = bound.command;
    if (STAYING.test(id)) return bound;
    if (!LEAVING_MENUS.test(menu) || LEFT_OUT.test(id)) return [];
    return { ...bound, run: async () => (await panel.leaveSheets()) && bound.run() };
  });
}
