import { basename } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import { nodeChildProcess } from '../built-ins.js';
import { processName } from '../process.js';
import { isInstalled, splitCommand } from '../programs.js';

export type EditorCommand = readonly [program: string, ...options: string[]];

/** These show the file in a window, or hand it to a server, which outlives both the command and the terminal. */
const WINDOWED =
  /^(code(-insiders)?|codium|cursor|zed(itor)?|subl|[gm]vim|emacsclient|gedit|gnome-text-editor|kate|kwrite|geany|mousepad|pluma|xed|mate|bbedit|(xdg-)?open)$/;
/** Ended by these, also behind a shell, an editor was stopped by the system and not by its user. */
const KILLED_STATUSES = [129, 137, 143];
/** At a shutdown the editor may get its signal first. */
const SIGNAL_LAG_MS = 100;
const TIME_TO_END_MS = 1000;

export function editorCommand(): EditorCommand {
  const [program, ...options] = splitCommand(process.env.VISUAL || process.env.EDITOR || '');
  if (program === undefined) {
    const usual = ['editor', 'nano', 'vi'].find(isInstalled);
    if (usual !== undefined) return [usual];
    throw new NotexError('program-failed', 'No editor was found. Set $VISUAL or $EDITOR to one.');
  }
  if (isInstalled(program)) return [program, ...options];
  throw new NotexError(
    'program-failed',
    'The editor "{program}" was not found. Set $VISUAL or $EDITOR to one that is installed.',
    {
      program,
    },
  );
}

export function isWindowed([program, ...options]: EditorCommand): boolean {
  return WINDOWED.test(basename(program)) || options.includes('--wait');
}

export interface EditorExit {
  /** `failed` is how a user calls the edit off. `interrupted` is no wish of theirs, and the editor may still run. */
  readonly kind: 'done' | 'failed' | 'interrupted';
  /** For a message: a signal, or a status. */
  readonly status: string;
}

/**
 * Runs the editor on this terminal. `ending` says that notex must end, and its reason is the signal, which is passed on.
 * `started` gets the name of the editor's process.
 */
export async function runEditor(
  command: EditorCommand,
  file: string,
  ending: AbortSignal,
  started: (name: string) => void,
): Promise<EditorExit> {
  const [program, ...options] = command;
  const hadTerminal = isatty(0);
  const child = nodeChildProcess().spawn(program, [...options, file], { stdio: 'inherit' });
  const exited = new Promise((resolve, reject) => child.once('exit', resolve).on('error', reject));
  if (child.pid !== undefined) started(processName(child.pid));
  await Promise.race([exited, new Promise((resolve) => ending.addEventListener('abort', resolve))]);
  if (ending.aborted) {
    if (!isWindowed(command)) child.kill(ending.reason as NodeJS.Signals);
    await Promise.race([exited, pause(TIME_TO_END_MS, undefined, { ref: false })]);
    return { kind: 'interrupted', status: String(ending.reason) };
  }
  const { exitCode, signalCode } = child;
  const status = signalCode ?? t('status {status}', { status: String(exitCode) });
  if (exitCode === 0) return { kind: 'done', status };
  await pause(SIGNAL_LAG_MS);
  const wasKilled = exitCode === null ? signalCode !== 'SIGINT' : KILLED_STATUSES.includes(exitCode);
  // Vim ends with status 1 when it loses its terminal, just as it does for :cq.
  return { kind: wasKilled || ending.aborted || hadTerminal !== isatty(0) ? 'interrupted' : 'failed', status };
}
