import { t } from '../../i18n/translate.js';
import type { CommandGroup } from '../../keymap/command.js';
import { readWorkspace } from '../../system/workspace.js';
import { askOptions } from './options.js';
import type { Searching } from './searching.js';

function narrow(form: Searching): void {
  form.chain = [...form.chain, form.field.text.trim()];
  form.field.text = '';
  form.search();
}

function widen(form: Searching): void {
  form.field.text = form.chain.at(-1) ?? '';
  form.chain = form.chain.slice(0, -1);
  form.search();
}

function toggleScope(form: Searching): void {
  form.spansWorkspace = !form.spansWorkspace;
  form.search();
  const { name, path } = form.home;
  if (form.spansWorkspace && !readWorkspace().documents.includes(path))
    form.context.slot.host.say(t('{name} is left out: it is not in the workspace.', { name }), 'warning');
}

export const searchCommands: CommandGroup<Searching> = {
  title: 'In search',
  commands: [
    {
      id: 'search.options',
      label: 'Search options…',
      keys: ['Ctrl-F', 'Ctrl-3', 'Alt-3'],
      menu: 'Edit',
      contextual: true,
      run: askOptions,
    },
    {
      id: 'search.within',
      label: 'Search within the results',
      keys: ['Ctrl-Enter', 'Alt-Enter'],
      menu: 'Edit',
      contextual: true,
      applies: ({ field }) => field.text.trim() !== '',
      run: narrow,
    },
    {
      id: 'search.widen',
      label: 'Back to the search before',
      keys: ['Backspace'],
      menu: 'Edit',
      applies: ({ field, chain }) => field.text === '' && chain.length > 0,
      run: widen,
    },
    {
      id: 'search.everywhere',
      label: 'Search all documents',
      keys: ['Alt-A'],
      menu: 'Edit',
      contextual: true,
      checked: (form) => form.spansWorkspace,
      run: toggleScope,
    },
    {
      id: 'search.paste',
      label: 'Paste',
      keys: ['Ctrl-V'],
      run: (form) => form.paste(form.context.slot.host.clipboard.read()),
    },
  ],
};
