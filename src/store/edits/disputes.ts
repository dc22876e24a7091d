import type { SignedDispute } from '../../i18n/disputes.js';
import { openDisputes, valuesShownIn } from '../../model/merge/disputes.js';
import { sameValue } from '../../model/note/note.js';
import type { View } from '../document/view.js';
import { authorOf } from '../records/authors.js';
import { revisionsOf, type Revision } from '../records/revisions.js';

/** A note's open disputes. A value's author is the last who changed the field to it. */
export function disputesOf({ sql }: View, { note, state }: Revision): SignedDispute[] {
  const disputes = openDisputes(state);
  const history = disputes.length > 0 ? revisionsOf(sql, note) : [];
  const shownIn = new Map(history.map((revision) => [revision.id, valuesShownIn(revision.state)]));
  return disputes.map((dispute) => {
    const authors = dispute.values.map((value) => {
      const has = (id: string) => sameValue(shownIn.get(id)?.(dispute), value);
      const isKnownWithout = (id: string) => shownIn.has(id) && !has(id);
      const writer = history.findLast(({ id, parents }) => has(id) && parents.every(isKnownWithout));
      return writer && authorOf(sql, writer);
    });
    return { ...dispute, authors };
  });
}
