import type { Command } from './command.js';

const documents = () => import('./commands/documents.js');
const writing = () => import('./commands/writing.js');
const reading = () => import('./commands/reading.js');
const arranging = () => import('./commands/arranging.js');
const trash = () => import('./commands/trash.js');
const history = () => import('./commands/history.js');
const finding = () => import('./commands/finding.js');
const attachments = () => import('./commands/attachments.js');
const sync = () => import('./commands/sync.js');
const schedule = () => import('./commands/schedule.js');
const tasks = () => import('./commands/tasks.js');
const transfer = () => import('./commands/transfer.js');
const secrets = () => import('./commands/secrets.js');
const maintenance = () => import('./commands/maintenance.js');
const restore = () => import('./commands/restore.js');
const shell = () => import('./commands/shell.js');

/**
 * The group that holds each command, in the order of the help. A start loads only the group that it runs.
 * The first of two words names a family, such as `trash`, which is no command itself.
 */
const GROUPS: Readonly<Record<string, () => Promise<{ commands: readonly Command[] }>>> = {
  init: documents,
  add: writing,
  show: reading,
  edit: writing,
  ls: reading,
  link: arranging,
  unlink: arranging,
  mv: arranging,
  cp: arranging,
  rm: trash,
  'trash ls': trash,
  'trash restore': trash,
  'trash empty': trash,
  undo: history,
  redo: history,
  history,
  search: finding,
  tags: finding,
  'attach add': attachments,
  'attach ls': attachments,
  'attach get': attachments,
  'attach rm': attachments,
  sync,
  encrypt: secrets,
  decrypt: secrets,
  password: secrets,
  remind: schedule,
  release: schedule,
  agenda: schedule,
  'task add': tasks,
  'task set': tasks,
  'task rm': tasks,
  'task ls': tasks,
  import: transfer,
  export: transfer,
  backup: maintenance,
  restore,
  compact: maintenance,
  check: maintenance,
  keys: shell,
  completion: shell,
};

export const COMMAND_NAMES: readonly string[] = Object.keys(GROUPS);

/** The words that can follow `start` in the name of a command. After nothing, they are the first words. */
export function wordsAfter(start: readonly string[]): string[] {
  const names = COMMAND_NAMES.map((name) => name.split(' '));
  const fitting = names.filter((words) => start.every((word, index) => words[index] === word));
  return [...new Set(fitting.flatMap((words) => words[start.length] ?? []))];
}

export async function loadCommand(name: string): Promise<Command> {
  const found = (await GROUPS[name]?.())?.commands.find((command) => command.name === name);
  if (!found) throw new Error(`The command "${name}" is not in its group`);
  return found;
}
