import { NotexError } from '../../model/errors.js';
import { mergeText, type AuthorOf, type MergedText } from '../../model/merge/merge-text.js';
import type { Snapshot } from '../../model/note/note.js';
import { isLocked } from './seal.js';

// A late edit began on a plain version of a note that has been encrypted since. It is only ever stored sealed.

/** The text of `head` with the changes that made `text` from that of `base`. */
export function mergeIntoEncrypted(base: Snapshot, text: string, head: Snapshot, authorOf?: AuthorOf): MergedText {
  if (isLocked(head)) {
    throw new NotexError(
      'note-locked',
      '"{title}" has been encrypted meanwhile, so the text cannot be kept without its password.',
      { title: head.state.title },
    );
  }
  return mergeText(base.body.text(), text, head.body.text(), authorOf);
}
