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

/** A failure that the user can understand and act on. It keeps its template, so that it can be shown translated. */
export class UserError extends Error {
  constructor(
    readonly template: string,
    readonly values: MessageValues = {},
  ) {
    super(fillTemplate(template, values));
  }
}

/** The `code` of a system or SQLite error, such as `ENOENT` or `SQLITE_BUSY`. */
export function errorCode(error: unknown): string {
  const code: unknown = typeof error === 'object' && error !== null && 'code' in error ? error.code : '';
  return typeof code === 'string' ? code : '';
}

/** A record of the document is missing or cannot be read. */
export class Damaged extends UserError {}
