/** A fixed limit, so that what is too deep does not depend on a device's stack. */
const MOST_LEVELS = 100;

/** A parsed JSON value as text that is the same for equal values: keys in order, and no spaces. */
export function canonicalJson(value: unknown, level = 1): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (level > MOST_LEVELS) throw new Error('A value is nested too deeply');
  const format = (item: unknown) => canonicalJson(item, level + 1);
  if (Array.isArray(value)) return `[${value.map(format).join()}]`;
  const members = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${members.map(([key, item]) => `${JSON.stringify(key)}:${format(item)}`).join()}}`;
}
