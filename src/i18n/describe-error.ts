import { Damaged, errorCode, UserError } from '../model/errors.js';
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
  if (error instanceof UserError) return t(error.template, error.values);
  if (typeof error !== 'object' || error === null) return String(error);
  const cause = causeOf(errorCode(error));
  if (cause === undefined) return 'message' in error ? String(error.message) : t('Unknown error');
  return 'path' in error && typeof error.path === 'string' ? `${cause}: ${error.path}` : `${cause}.`;
}

/** The same for a command that it stopped. Damage then comes with the way out. */
export function describeFailure(error: unknown): string {
  const cause = describeError(error);
  const isDamage = error instanceof Damaged || errorCode(error).startsWith('SQLITE_CORRUPT');
  return isDamage ? t('{cause} Tools > Check, or "notex check --repair", saves what it can.', { cause }) : cause;
}
