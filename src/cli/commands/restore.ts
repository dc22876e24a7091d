import { existsSync } from 'node:fs';
import { prepareRestore, restoreMessage } from '../../api/recovery/restore.js';
import { documentName } from '../../api/workspace.js';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { hasCode, NotexError } from '../../model/errors.js';
import { expandPath } from '../../system/directories.js';
import { command, requireFileName } from '../command.js';
import { confirm } from '../confirm.js';
import { asLines, warn } from '../output.js';
import { lendTerminal, withProgress } from '../progress.js';

const restoreCommand = command({
  name: 'restore',
  summary: t('Rebuild the document from a backup or a sync folder, even if it is damaged or gone'),
  arguments: { from: { optional: true, help: t('A backup file or a sync folder; by default the automatic backup') } },
  options: {
    out: { value: 'FILE', short: 'o', help: t('Write a new document, and leave this one as it is') },
    force: { short: 'f', help: t('Do not ask first, and let --out replace a file') },
  },
  examples: [
    'notex restore',
    'notex restore ~/Dropbox/notex -d work.notex',
    'notex restore monday.notex --out old.notex',
  ],
  async run({ from, out, force }, context) {
    [from, out].forEach(requireFileName);
    const path = context.documentPath();
    const request = { path, from, out: out && expandPath(out), force };
    const attempt = (password: string | undefined) =>
      withProgress(t('Restoring'), (progress) => prepareRestore({ ...request, password, lendTerminal }, progress));
    if (!force && out === undefined && existsSync(path))
      await confirm(t('Replace {path}? It is kept under another name.', { path }));
    const [given] = await context.passwords.given('password-file');
    const finish = await attempt(given).catch(async (error: unknown) => {
      if (hasCode(error, 'file-not-found'))
        throw new NotexError(error.code, '{cause} For a note, use "notex trash restore".', {
          cause: describeError(error),
        });
      if (!hasCode(error, 'password-needed')) throw error;
      return attempt(await context.passwords.ask(documentName(path), 'password-file'));
    });
    const { warnings, ...restored } = finish();
    warnings.forEach(warn);
    return { json: () => restored, text: () => asLines(restoreMessage(restored)) };
  },
});

export const commands = [restoreCommand];
