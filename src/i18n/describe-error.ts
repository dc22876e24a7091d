import { errorCode, NotexError, type ErrorCode, type MessageValues } from '../model/errors.js';
import { t } from './translate.js';

function causeOf(code: string): string | undefined {
  if (code.startsWith('SQLITE_BUSY')) return t('Another program is writing to the document. Try again in a moment');
  if (code.startsWith('SQLITE_READONLY')) return t('The document is read-only');
  if (code.startsWith('SQLITE_CORRUPT')) return t('The document is damaged');
  if (code.startsWith('SQLITE_IOERR')) return t('The disk could not be read or written; it may be full');
  switch (code) {
    case 'ENOENT':
      return t('No such file or folder');
    case 'EACCES':
    case 'EPERM':
      return t('Permission denied');
    case 'EISDIR':
      return t('This is a folder, not a file');
    case 'ENOTDIR':
      return t('A part of this path is not a folder');
    case 'EEXIST':
      return t('The file already exists');
    case 'EROFS':
      return t('The disk is read-only');
    case 'ENOSPC':
    case 'EDQUOT':
    case 'SQLITE_FULL':
      return t('The disk is full');
    case 'EFBIG':
      return t('The file would be larger than is allowed here');
    default:
      return undefined;
  }
}

/** Any thrown value as a line for the user: the cause, and never a stack trace. */
export function describeError(error: unknown): string {
  if (error instanceof NotexError) return t(error.template, error.data);
  if (typeof error !== 'object' || error === null) return String(error);
  const cause = causeOf(errorCode(error));
  if (cause === undefined) return 'message' in error ? String(error.message) : t('Unknown error');
  return 'path' in error && typeof error.path === 'string' ? `${cause}: ${error.path}` : `${cause}.`;
}

/** The code of any thrown value, the system's and SQLite's too. */
export function codeOf(error: unknown): ErrorCode {
  if (error instanceof NotexError) return error.code;
  const code = errorCode(error);
  if (code.startsWith('SQLITE_BUSY')) return 'busy';
  if (code.startsWith('SQLITE_CORRUPT')) return 'damaged';
  if (/^(SQLITE_READONLY|EROFS)/.test(code)) return 'read-only';
  if (/^(SQLITE_FULL|ENOSPC|EDQUOT)/.test(code)) return 'disk-full';
  if (code === 'ENOENT') return 'file-not-found';
  return /^(SQLITE_IOERR|SQLITE_CANTOPEN|E[A-Z]+$)/.test(code) ? 'io' : 'failed';
}

/** What a front end advises after an error, by its code. A hint's slots are filled from the error's data. */
export type Hints = Readonly<Partial<Record<ErrorCode, (data: MessageValues) => string>>>;

/** The cause of a failure, followed by the way out if there is one. */
export function describeWithHint(error: unknown, hints: Hints): string {
  const cause = describeError(error);
  const hint = hints[codeOf(error)]?.(error instanceof NotexError ? error.data : {});
  return !hint ? cause : `${cause}${cause.includes('\n') ? '\n' : ' '}${hint}`;
}
