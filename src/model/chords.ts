const NAMED = 'Up Down Left Right Home End PageUp PageDown Insert Delete Backspace Enter Tab Esc Space'.split(' ');
const OTHER_NAMES: Readonly<Record<string, string>> = {
  escape: 'Esc',
  return: 'Enter',
  del: 'Delete',
  ins: 'Insert',
  pgup: 'PageUp',
  pgdn: 'PageDown',
};

/**
 * A chord as people write it, such as `ctrl+shift+f1`, in its one proper spelling. Null if it is none, or if it is a
 * plain character, which could then no longer be typed.
 */
export function readChord(typed: string): string | null {
  const [, held = '', name = ''] = /^((?:(?:ctrl|alt|shift)[-+])*)(.+)$/i.exec(typed.trim()) ?? [];
  const lower = name.toLowerCase();
  const isCharacter = /^[!-~]$/.test(name);
  const named =
    NAMED.find((known) => known.toLowerCase() === lower) ??
    (Object.hasOwn(OTHER_NAMES, lower) ? OTHER_NAMES[lower] : undefined);
  const key = isCharacter || /^f([1-9]|1[0-2])$/.test(lower) ? name.toUpperCase() : named;
  if (key === undefined || ((isCharacter || key === 'Space') && !/ctrl|alt/i.test(held))) return null;
  return [
    ...['Ctrl', 'Alt', 'Shift'].filter((modifier) => held.toLowerCase().includes(modifier.toLowerCase())),
    key,
  ].join('-');
}
