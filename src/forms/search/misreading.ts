import { RANGE_FIELDS, type Query } from '../../model/query/query.js';

/** The first part such as `date:soon`, which was meant as a condition but is looked for as text. */
export function unreadCondition(query: Query): string | undefined {
  return query
    .flatMap((condition) => (condition.kind === 'text' && condition.field === 'any' ? [condition.text] : []))
    .find((text) => [...RANGE_FIELDS, 'is'].some((name) => text.startsWith(`${name}:`)));
}
