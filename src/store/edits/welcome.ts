import { t } from '../../i18n/translate.js';
import { ROOT } from '../../model/note/note.js';
import { derivedId } from '../db/ids.js';
import { insertFixedNote } from '../document/document.js';
import { appendLink } from '../document/links.js';
import type { Transaction } from '../document/view.js';
import { createNote } from './notes.js';

/** The notes of a very first document, which teach the keys. */
export function writeWelcomeNotes(tx: Transaction): void {
  let count = 0;
  // They are the same notes in every first document, so that two of those do not double them when they sync.
  const add = (parent: string, title: string, body: string) => {
    const id = derivedId('welcome', String(++count));
    insertFixedNote(tx.sql, id);
    return createNote(tx, { parent }, { title, body }, id).note;
  };

  const welcome = add(
    ROOT,
    t('Welcome to notex'),
    t(`Your notes are on the left. This panel shows the one under the cursor.

- **Up**, **Down**: choose a note
- **Right**, **Left**: open or close a branch
- **F7**: add a note
- **F4**: edit this one
- **F1**: all the keys
- **F10**: quit

Press **Right** for a short tour.`),
  );
  add(
    welcome,
    t('Writing'),
    t(`**F7** adds a note. Type its title, press **Enter**, and write. **F10** saves and closes; **Esc** asks first.

Notes are Markdown: **bold**, *italic*, \`code\`, tables and lists.

- [x] Open notex
- [ ] Write a first note

What you type is kept within two seconds, even if the connection drops.`),
  );
  add(
    welcome,
    t('Finding your way'),
    t(`- **F3** shows the same notes as a tree, as one list at a time, or by their parents.
- **Tab** goes to the other panel.
- **Ctrl-Q** gives each panel a list of its own, and brings the preview back.
- **F9** opens the menus.
- **Ctrl-P** finds any command by its name.`),
  );
  const shared = add(
    welcome,
    t('One note, many places'),
    t(`A note can be in several lists at once. This one is in the tour and at the top, and the mark ◆2 says so.

It is one note: change it here, and it changes there.`),
  );
  appendLink(tx, ROOT, shared);
}
