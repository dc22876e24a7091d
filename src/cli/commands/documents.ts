import { t } from '../../i18n/translate.js';
import { makeCurrent } from '../../store/default-document.js';
import { Document } from '../../store/document.js';
import { expandPath } from '../../system/directories.js';
import { command, requireFileName } from '../command.js';
import { asLines } from '../output.js';

const init = command({
  name: 'init',
  summary: t('Create an empty document, and use it from now on'),
  arguments: { file: { help: t('A file that does not exist yet') } },
  options: {},
  examples: ['notex init work.notex'],
  async run({ file }) {
    requireFileName(file);
    const document = await Document.create(expandPath(file));
    document.close();
    const { path } = makeCurrent(document);
    return { json: () => ({ path }), text: () => asLines([t('Created {path}.', { path })]) };
  },
});

export const commands = [init];
