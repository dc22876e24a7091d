import { t } from '../../i18n/translate.js';
import { command } from '../command.js';

const keys = command({
  name: 'keys',
  summary: t('Show what each key sends, and the commands that it runs'),
  arguments: {},
  options: {},
  examples: ['notex keys'],
  async run() {
    const { showKeys } = await import('../key-viewer.js');
    const presses = await showKeys();
    return { json: () => presses, text: () => '' };
  },
});

const completion = command({
  name: 'completion',
  summary: t('Print the completion script: for zsh if that is $SHELL, and else for bash'),
  arguments: {},
  options: {},
  examples: ['notex completion >> ~/.bashrc'],
  async run() {
    const { completionScript } = await import('../parsing/yargs.js');
    const script = await completionScript();
    return { json: () => script, text: () => script };
  },
});

export const commands = [keys, completion];
