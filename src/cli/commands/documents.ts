import { documentName, makeCurrent } from '../../api/workspace.js';
import { t } from '../../i18n/translate.js';
import { expandPath } from '../../system/directories.js';
import { command, requireFileName } from '../command.js';
import { asLines, warn } from '../output.js';

const init = command({
  name: 'init',
  summary: t('Create an empty document, and use it from now on'),
  arguments: { file: { help: t('A file that does not exist yet') } },
  options: { encrypt: { help: t('Protect the whole document with a password') } },
  examples: ['notex init work.notex', 'notex init diary.notex --encrypt'],
  async run({ file, encrypt }, { documents, passwords }) {
    requireFileName(file);
    const password = encrypt ? await passwords.choose(documentName(file), 'password-file') : null;
    const document = await documents.create(expandPath(file), password);
    if (!encrypt && passwords.has('password-file')) {
      warn(t('Without --encrypt, the document has no password. "notex password" sets one.'));
    }
    const { path } = makeCurrent(document);
    return { json: () => ({ path }), text: () => asLines([t('Created {path}.', { path })]) };
  },
});

export const commands = [init];
