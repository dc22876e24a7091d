import { editNote } from '../../api/notes.js';
import { t } from '../../i18n/translate.js';
import type { Command, CommandGroup } from '../../keymap/command.js';
import { FUNCTIONS, type TotalFunction } from '../../model/note/numbers.js';
import type { ListForm } from './list-form.js';

const LABELS: Record<TotalFunction | 'none', string> = {
  sum: 'Sum',
  average: 'Average',
  minimum: 'Minimum',
  maximum: 'Maximum',
  count: 'Count',
  none: 'No total',
};

function totalCommand(kind: TotalFunction | null): Command<ListForm> {
  return {
    id: `total.${kind ?? 'none'}`,
    label: LABELS[kind ?? 'none'],
    menu: 'Tools/Total of the children',
    applies: (form) => form.current !== null && form.isNote(form.current),
    checked: ({ current }) => current?.note.function === kind,
    run: ({ current, context }) =>
      current &&
      context.slot.host.withProgress(t('Saving'), (progress) =>
        editNote(current.document, current.note.id, { function: kind }, progress),
      ),
  };
}

export const totalCommands: CommandGroup<ListForm> = {
  title: 'Totals',
  commands: [...FUNCTIONS, null].map(totalCommand),
};
