import { hostname } from 'node:os';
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

/** Names this process to others that share a file with it. */
export function processName(): string {
  return `${process.pid}@${hostname()}`;
}

/** Whether a name from `processName` is that of another process that runs on this machine. */
export function isOtherProcess(name: string): boolean {
  const pid = Number.parseInt(name);
  // Ids are used again, in a container every time, so a name with this process's own id is an earlier one's.
  if (name !== `${pid}@${hostname()}` || pid === process.pid) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}
