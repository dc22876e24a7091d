import { isLocked, readNote } from '../../api/notes.js';
import type { CommandGroup } from '../../keymap/command.js';
import type { App } from '../app.js';
import { welcome } from '../documents/documents.js';
import { hasAnyOpenSecrets, lockAll } from '../documents/locking.js';
import { activeDocument, isOnNote } from './conditions.js';

const gnupg = () => import('../../forms/secrets/gnupg.js');

type NoteSecrets = typeof import('../../forms/secrets/notes.js');

function onCurrentNote(name: keyof NoteSecrets): (app: App) => Promise<unknown> {
  return async (app) => {
    const { current } = app.panels.active.navigator;
    return current && (await import('../../forms/secrets/notes.js'))[name](app, current.document, current.note.id);
  };
}

function isOnLockedNote(app: App): boolean {
  const { current } = app.panels.active.navigator;
  return isOnNote(app) && current?.note.encrypted === true && isLocked(readNote(current.document, current.note.id));
}

export const secretCommands: CommandGroup<App> = {
  title: 'Encryption',
  commands: [
    {
      id: 'note.encrypt',
      label: 'Encrypt or decrypt the note…',
      keys: ['Ctrl-Y'],
      menu: 'Tools/Encryption',
      contextual: true,
      applies: isOnNote,
      run: onCurrentNote('changeEncryption'),
    },
    {
      id: 'note.unlock',
      label: 'Unlock the note…',
      keys: ['Enter'],
      menu: 'Tools/Encryption',
      contextual: true,
      applies: isOnLockedNote,
      run: onCurrentNote('ensureUnlocked'),
    },
    {
      id: 'document.unlock',
      label: 'Unlock the document…',
      keys: ['Enter'],
      menu: 'Tools/Encryption',
      contextual: true,
      applies: (app) => activeDocument(app).isLocked,
      run: (app) => welcome(app, activeDocument(app)),
    },
    {
      id: 'document.password',
      label: 'Password of the document…',
      menu: 'Tools/Encryption',
      run: async (app) =>
        (await import('../../forms/secrets/documents.js')).askDocumentPassword(app, activeDocument(app)),
    },
    {
      id: 'gnupg.encrypt',
      label: 'Encrypt a file with GnuPG…',
      menu: 'Tools/Encryption',
      run: async (app) => (await gnupg()).encryptAnyFile(app),
    },
    {
      id: 'gnupg.decrypt',
      label: 'Decrypt a file with GnuPG…',
      menu: 'Tools/Encryption',
      run: async (app) => (await gnupg()).decryptAnyFile(app),
    },
    { id: 'secrets.lock', label: 'Lock now', menu: 'Tools/Encryption', applies: hasAnyOpenSecrets, run: lockAll },
  ],
};
