import { NotexError } from '../../model/errors.js';

/** One record of Joplin: a title, a body, and lines of `key: value`, with a blank line between these parts. */
export interface Item {
  readonly title: string;
  readonly body: string;
  /** Empty for a property that is not there. */
  readonly get: (key: string) => string;
}

export function parseItem(text: string): Item {
  const trimmed = text.trimEnd();
  const gap = trimmed.lastIndexOf('\n\n');
  const properties = new Map<string, string>();
  for (const [, key = '', value = ''] of trimmed.slice(gap + 1).matchAll(/^(\w+):([^\n]*)/gm)) {
    properties.set(key, value.trim());
  }
  if (!properties.get('id') || !properties.get('type_'))
    throw new NotexError('unreadable', 'It lacks the id or type of a Joplin item.');
  const content = trimmed.slice(0, Math.max(gap, 0));
  const [title = ''] = content.split('\n', 1);
  return {
    title: title.trim(),
    body: content.slice(title.length).replace(/^\n\n?/, ''),
    get: (key) => properties.get(key) ?? '',
  };
}
