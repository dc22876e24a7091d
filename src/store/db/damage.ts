import { errorCode } from '../../model/errors.js';

export function isDamage(error: unknown): boolean {
  return /^SQLITE_(CORRUPT|NOTADB)/.test(errorCode(error));
}

/** Null if what it reads is damaged. A failing or full disk is still an error, lest sound records be given up. */
export function tryRead<Result>(read: () => Result): Result | null {
  try {
    return read();
  } catch (error) {
    if (/^SQLITE_(IOERR|FULL|BUSY|NOMEM)/.test(errorCode(error))) throw error;
    return null;
  }
}
