import { NotexError } from '../model/errors.js';
import type { Progress } from '../model/progress.js';
import { nodeChildProcess } from './built-ins.js';
import { atExit } from './process.js';

/**
 * Runs JavaScript in a Node process that ends with this one, or when `progress` is cancelled. Returns its output; a
 * script that prints nothing counts as killed.
 */
export async function runScript(
  script: string,
  args: readonly string[],
  input: string,
  progress: Progress,
): Promise<string> {
  // Detached, so that Ctrl-C reaches only this process, which reports it as a cancellation.
  const child = nodeChildProcess().spawn(process.execPath, ['-e', script, ...args], {
    stdio: ['pipe', 'pipe', 'ignore'],
    detached: true,
    windowsHide: true,
  });
  const stop = () => child.kill('SIGKILL');
  let output = '';
  child.stdout.setEncoding('utf8').on('data', (chunk: string) => (output += chunk));
  if (input !== '') child.stdin.on('error', stop).end(input);
  const ended = new Promise((resolve) => child.on('close', resolve).on('error', resolve));
  const release = atExit(stop);
  try {
    await progress.waitFor(ended);
  } finally {
    release();
    stop();
    await ended;
  }
  if (output === '') throw new NotexError('failed', 'The work was stopped before its end, perhaps for lack of memory.');
  return output;
}
