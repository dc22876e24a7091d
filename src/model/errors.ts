export type MessageValues = Readonly<Record<string, string | number>>;

/** Puts `values` in place of each `{name}`. Values are never scanned again, so users' braces stay text. */
export function fillTemplate(template: string, values: MessageValues = {}): string {
  return template.replace(/\{(\w+)\}/g, (slot, name: string) => {
    const value = Object.hasOwn(values, name) ? values[name] : undefined;
    return typeof value === 'number' ? groupDigits(value) : (value ?? slot);
  });
}

let groupSeparator = ',';

export function useGroupSeparator(separator: string): void {
  groupSeparator = separator;
}

/** `1204` as `1,204`, without the start-up cost of `Intl.NumberFormat`. */
export function groupDigits(value: number | string): string {
  return String(value).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, () => groupSeparator));
}

/** Scripts rely on these. Add to them freely, but never rename one. */
export type ErrorCode =
  | 'already-listed'
  | 'ambiguous'
  | 'attachment-not-found'
  | 'beyond-repair'
  | 'busy'
  | 'cancelled'
  | 'connection-lost'
  | 'damaged'
  | 'default-document-missing'
  | 'disk-full'
  | 'document-closed'
  | 'document-damaged'
  | 'document-gone'
  | 'document-locked'
  | 'document-not-found'
  | 'document-replaced'
  | 'failed'
  | 'file-exists'
  | 'file-not-found'
  | 'host-unreachable'
  | 'in-trash'
  | 'in-use'
  | 'invalid'
  | 'io'
  | 'is-copy'
  | 'list-sorted'
  | 'login-needs-prompt'
  | 'login-refused'
  | 'newer-format'
  | 'no-backup'
  | 'no-occurrence'
  | 'no-sync-folder'
  | 'no-terminal'
  | 'not-a-document'
  | 'not-allowed'
  | 'not-encrypted'
  | 'not-in-list'
  | 'not-in-trash'
  | 'not-installed'
  | 'note-locked'
  | 'note-not-found'
  | 'nothing-to-redo'
  | 'nothing-to-undo'
  | 'password-needed'
  | 'program-failed'
  | 'read-only'
  | 'several-lists'
  | 'sync-folder-incomplete'
  | 'sync-folder-missing'
  | 'sync-incomplete'
  | 'sync-password'
  | 'task-not-found'
  | 'too-large'
  | 'traces-remain'
  | 'unknown-format'
  | 'unrelated-documents'
  | 'unreadable'
  | 'usage'
  | 'version-not-found'
  | 'would-overwrite'
  | 'wrong-password';

/**
 * A failure that the user can understand and act on. It keeps its template, so that it can be shown translated.
 * Below the front ends, its message names no key, menu or flag: each front end adds its own hint, by the code.
 */
export class NotexError extends Error {
  override readonly name = 'NotexError';

  constructor(
    readonly code: ErrorCode,
    readonly template: string,
    readonly data: MessageValues = {},
    options?: { readonly cause?: unknown },
  ) {
    super(fillTemplate(template, data), options);
  }
}

export function hasCode(error: unknown, ...codes: readonly ErrorCode[]): error is NotexError {
  return error instanceof NotexError && codes.includes(error.code);
}

/** The `code` of a system or SQLite error, such as `ENOENT` or `SQLITE_BUSY`. */
export function errorCode(error: unknown): string {
  const code: unknown = typeof error === 'object' && error !== null && 'code' in error ? error.code : '';
  return typeof code === 'string' ? code : '';
}
