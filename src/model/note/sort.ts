import { fold } from '../text/fold.js';

export const SORT_FIELDS = ['manual', 'title', 'date', 'created', 'number', 'function'] as const;
export type SortField = (typeof SORT_FIELDS)[number];

export interface ListSort {
  readonly by: SortField;
  readonly descending: boolean;
}

export const BY_HAND: ListSort = { by: 'manual', descending: false };

const KEY_LENGTH = 120;

/** A key whose plain order is the one people expect of titles: no case, `2` before `10`, `ё` beside `е`. */
export function titleKey(title: string): string {
  // A number leads with the count of its digits, so the longer one sorts later.
  const byMagnitude = (_: string, digits: string) => `0${String.fromCharCode(48 + digits.length)}${digits}`;
  return fold(title)
    .replace(/0*(\d+)/g, byMagnitude)
    .slice(0, KEY_LENGTH);
}
