import type { Command } from './command.js';

const documents = () => import('./commands/documents.js');
const writing = () => import('./commands/writing.js');
const reading = () => import('./commands/reading.js');
const arranging = () => import('./commands/arranging.js');
const exchange = () => import('./commands/exchange.js');
const shell = () => import('./commands/shell.js');

/** The group that holds each command, in the order of the help. A start loads only the group that it runs. */
const GROUPS: Readonly<Record<string, () => Promise<{ commands: readonly Command[] }>>> = {
  init: documents,
  add: writing,
  show: reading,
  edit: writing,
  ls: reading,
  link: arranging,
  unlink: arranging,
  import: exchange,
  keys: shell,
  completion: shell,
};

export const COMMAND_NAMES: readonly string[] = Object.keys(GROUPS);

export async function loadCommand(name: string): Promise<Command> {
  const found = (await GROUPS[name]?.())?.commands.find((command) => command.name === name);
  if (!found) throw new Error(`The command "${name}" is not in its group`);
  return found;
}
