import { closeSync, constants, openSync, readSync } from 'node:fs';
import { errorCode } from '../model/errors.js';

const POLL_MS = 2;

/**
 * Reads the terminal without the event loop, as an exit handler must, until `done` says so or the time is up.
 * It takes a byte at a time, so what is typed afterwards stays there for the next program.
 */
export function readUntil(done: (byte: Buffer) => boolean, milliseconds: number): void {
  let terminal: number | undefined;
  try {
    // Standard input may be in blocking mode.
    terminal = openSync('/dev/tty', constants.O_RDONLY | constants.O_NONBLOCK);
    const byte = Buffer.alloc(1);
    const sleeper = new Int32Array(new SharedArrayBuffer(4));
    for (const deadline = performance.now() + milliseconds; performance.now() < deadline;) {
      try {
        if (readSync(terminal, byte) === 0 || done(byte)) return;
      } catch (error) {
        if (errorCode(error) !== 'EAGAIN') throw error;
        Atomics.wait(sleeper, 0, 0, POLL_MS);
      }
    }
  } catch {
    // A terminal that cannot be read has nothing to leave behind.
  } finally {
    if (terminal !== undefined) closeSync(terminal);
  }
}
