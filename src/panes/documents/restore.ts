import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import {
  automaticBackups,
  prepareRestore,
  restoreMessage,
  type Restored,
  type RestoreRequest,
} from '../../api/recovery/restore.js';
import { documentName, makeCurrent, type Document } from '../../api/workspace.js';
import { asFolder, browse } from '../../forms/file-browser.js';
import { askPassword } from '../../forms/secrets/passwords.js';
import { sshAddressIn } from '../../forms/sync/ssh-address.js';
import { formatTime } from '../../forms/wording.js';
import { t } from '../../i18n/translate.js';
import { hasCode } from '../../model/errors.js';
import { abbreviatePath } from '../../system/directories.js';
import { Choice, GAP, message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import { showText } from '../../widgets/pager.js';
import { matching, pick } from '../../widgets/picker.js';
import type { App } from '../app.js';
import { leaveEditors, replace, showDocument, substituteFor } from './documents.js';

type Source = Pick<RestoreRequest, 'path' | 'from'>;

/** The automatic backups, that of the present document first, and then any file or folder. */
async function chooseSource(app: App, { path }: Document): Promise<Source | null> {
  const title = t('Restore from');
  const backups = automaticBackups().sort((a, b) => Number(b.path === path) - Number(a.path === path));
  const items = [
    ...backups.map((backup, index) => ({
      value: { path: backup.path, from: backup.folder },
      label: t('Automatic backup of {name}', { name: documentName(backup.path) }),
      detail: [
        formatTime(backup.time),
        !existsSync(backup.path) && t('its document is gone'),
        backups.findIndex((each) => each.path === backup.path) < index && t('of the file before'),
      ]
        .filter(Boolean)
        .join(' · '),
    })),
    { value: { path }, label: t('A backup file or a sync folder…') },
  ];
  const chosen = await pick<Source>(app, {
    title,
    hint: t('Type part of a name'),
    empty: '',
    items: (typed) => matching(items, typed),
  });
  if (!chosen || chosen.from !== undefined) return chosen;
  const from = await browse(app, {
    remote: sshAddressIn,
    title,
    start: asFolder(dirname(path)),
    wants: 'file or folder',
    favours: /\.notex$/i,
  });
  return from === null ? null : { path, from };
}

/** Null if the user gives up. */
async function chooseRequest(app: App, document: Document): Promise<RestoreRequest | null> {
  const source = await chooseSource(app, document);
  if (!source) return null;
  const { path } = source;
  const where = new Choice(
    [
      {
        value: 'here',
        label: existsSync(path) ? t('In its place; the present file is kept beside it') : t('In its place'),
      },
      { value: 'new', label: t('As a new document') },
    ],
    'here',
  );
  if (!(await confirm(app, t('Restore'), [message(abbreviatePath(path)), GAP, where], t('Restore')))) return null;
  if (where.value === 'here') return source;
  const start = abbreviatePath(path).replace(/(\.notex)?$/i, '-restored.notex');
  const out = await browse(app, { title: t('Restore as'), start, wants: 'new name', extension: '.notex' });
  return out === null ? null : { ...source, out };
}

/** Asks for the backup's password, unless it is that of the open document. Null if the user gives up. */
async function prepare(app: App, request: RestoreRequest, known: string | null) {
  let prepared: { finish: () => Restored; password: string | null } | null = null;
  const attempt = async (password: string | null) => {
    try {
      const finish = await app.withProgress(t('Restoring'), (progress) =>
        prepareRestore(
          { ...request, password, triesUnasked: true, lendTerminal: (login) => app.suspend(login) },
          progress,
        ),
      );
      prepared = { finish, password };
    } catch (error) {
      if (!hasCode(error, 'password-needed', 'wrong-password')) throw error;
    }
    return prepared !== null;
  };
  const question = { title: t('Restore'), text: t('The backup is encrypted.'), action: t('Restore') };
  if (!(await attempt(known))) await askPassword(app, question, attempt);
  return prepared as { finish: () => Restored; password: string | null } | null;
}

/** Closes `open` for as long as `finish` takes, and then shows whatever file is at its path. */
function swap(app: App, open: Document, finish: () => Restored, password: string | null): Restored {
  let result: { restored: Restored } | { error: unknown } = { error: undefined };
  const { path, password: before } = open;
  replace(app, open, () => {
    try {
      result = { restored: finish() };
      return app.documents.openOrLock(path, password);
    } catch (error) {
      result = { error };
      return existsSync(path) ? app.documents.openOrLock(path, before) : (substituteFor(app, path) ?? app.exit(error));
    }
  });
  if ('error' in result) throw result.error;
  return (result as { restored: Restored }).restored;
}

export async function restoreDocument(app: App, current: Document): Promise<void> {
  const request = await chooseRequest(app, current);
  if (!request) return;
  const open = app.documents.all.find(({ path }) => path === (request.out ?? request.path));
  if (open && !(await leaveEditors(app, open))) return;
  const prepared = await prepare(app, request, (open ?? current).password);
  if (!prepared) return;
  const { finish, password } = prepared;
  const restored = open ? swap(app, open, finish, password) : finish();
  await showText(app, t('Restore'), [...restoreMessage(restored), ...restored.warnings]);
  await showDocument(
    app,
    app.panels.leaderOf(app.panels.active),
    makeCurrent(app.documents.openOrLock(restored.path, password)),
  );
}
