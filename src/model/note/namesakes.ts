import { posix } from 'node:path';

/** Names that some file systems cannot tell apart are the same name. */
export const fileNameKey = (name: string): string => name.normalize('NFC').toLowerCase();

/** `a.png`, or else `a-2.png`. `taken` holds keys, and gets that of the result. */
export function takeUnusedName(wanted: string, taken: Set<string>): string {
  const { ext } = posix.parse(wanted);
  const stem = wanted.slice(0, wanted.length - ext.length);
  let name = wanted;
  for (let number = 2; taken.has(fileNameKey(name)); number++) name = `${stem}-${number}${ext}`;
  taken.add(fileNameKey(name));
  return name;
}
