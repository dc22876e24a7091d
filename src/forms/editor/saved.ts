import type { Saved } from '../../api/notes.js';
import { t } from '../../i18n/translate.js';
import type { Host } from '../form.js';

/** Says that a note is saved, and what came of a change that was made to it elsewhere meanwhile. */
export function reportSaved(host: Host, merge: Saved['merge']): void {
  if (merge === 'none') host.say(t('Saved.'), 'good');
  else if (merge === 'disputed')
    host.say(
      t('Saved. A field still has two values: {key} shows them.', { key: host.keyOf('sync.conflict') }),
      'warning',
    );
  else if (merge === 'merged') host.say(t('Saved, together with changes made elsewhere.'), 'warning');
  else if (merge === 'new-note')
    host.say(t('Saved as a new note in Inbox: the file no longer has the version you edited.'), 'warning');
  else host.say(t('Saved. It collided with a change made elsewhere: both versions are kept.'), 'warning');
}
