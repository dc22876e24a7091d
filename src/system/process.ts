import { readFileSync } from 'node:fs';
import { hostname, uptime } from 'node:os';
import { errorCode } from '../model/errors.js';

// As a library, notex is a guest in its process, and must leave exit hooks and V8's flags alone.
let isOwn = false;

/** The `notex` program calls this at its start. */
export function claimProcess(): void {
  isOwn = true;
}

export function ownsProcess(): boolean {
  return isOwn;
}

/** Runs `cleanUp` if the program exits before the function that is returned has been called. */
export function atExit(cleanUp: () => void): () => void {
  if (isOwn) process.once('exit', cleanUp);
  return () => void process.off('exit', cleanUp);
}

/** Linux gives a process's start in hundredths of a second since the boot. */
const TICK_MS = 10;
/** The uptime is coarse, and clocks get corrected. */
const CLOCK_SLACK_MS = 2000;
const NAME = /^(\d+)@([^/]*)(?:\/(.+))?$/;

/** What Linux tells of a process. Its `mark` sets it apart from any other that had or will have its id. */
function inspect(pid: number): { mark: string; ticks: number; hasEnded: boolean } | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'latin1').slice(0, 8);
    return { mark: `${boot}/${fields[19]}`, ticks: Number(fields[19]), hasEnded: fields[0] === 'Z' };
  } catch {
    return undefined;
  }
}

/** Names a process to others that share a file with it: `id@host`, and `/boot/start` where the system tells them. */
export function processName(pid = process.pid): string {
  const mark = inspect(pid)?.mark;
  return `${pid}@${hostname()}${mark === undefined ? '' : `/${mark}`}`;
}

/** Of a process on another machine, nothing can be told. */
export function isOnOtherMachine(name: string): boolean {
  return NAME.exec(name)?.[2] !== hostname();
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/**
 * Whether a name from `processName` is that of another process that runs on this machine. Ids are used again, so for a
 * name without a start, give the time when it was written: a process that began later is not the one.
 */
export function isOtherProcess(name: string, writtenAt = Infinity): boolean {
  const [, id, , mark] = NAME.exec(name) ?? [];
  const pid = Number(id);
  if (isOnOtherMachine(name) || pid === process.pid || !exists(pid)) return false;
  const found = inspect(pid);
  if (found?.hasEnded) return false;
  if (found && mark !== undefined) return found.mark === mark;
  return Date.now() - uptime() * 1000 + (found?.ticks ?? 0) * TICK_MS <= writtenAt + CLOCK_SLACK_MS;
}
