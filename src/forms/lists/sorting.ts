import { t } from '../../i18n/translate.js';
import type { Command, CommandGroup } from '../../keymap/command.js';
import { BY_HAND, SORT_FIELDS, type ListSort, type SortField } from '../../model/note/sort.js';
import { Checkbox, Choice, GAP } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import type { ListForm } from './list-form.js';

const LABELS: Record<SortField, string> = {
  manual: 'By hand, or relevance',
  title: 'By title',
  date: 'By date',
  created: 'By creation time',
  number: 'By number',
  function: 'By function',
};

const isSortable = (form: ListForm) => form.sort !== null;
const sortIn = (form: ListForm): ListSort => form.sort ?? BY_HAND;

export function sortName(form: ListForm, by: SortField): string {
  return by === 'manual' ? form.ownOrder : t(LABELS[by]);
}

/** What a click on a column's header does: rising, falling, and back to the order by hand. */
export async function cycleSort(form: ListForm, by: SortField): Promise<void> {
  const sort = sortIn(form);
  await form.sortBy(sort.by === by && sort.descending ? BY_HAND : { by, descending: sort.by === by });
}

async function askSort(form: ListForm): Promise<void> {
  const by = new Choice(
    SORT_FIELDS.map((value) => ({ value, label: sortName(form, value) })),
    sortIn(form).by,
  );
  const reversed = new Checkbox(t('Reversed'), sortIn(form).descending);
  if (await confirm(form.context.slot.host, t('Sort this list'), [by, GAP, reversed], t('Sort'))) {
    await form.sortBy({ by: by.value, descending: reversed.isChecked });
  }
}

function sortCommand(by: SortField): Command<ListForm> {
  return {
    id: `sort.${by}`,
    label: LABELS[by],
    menu: 'View/Sort',
    applies: isSortable,
    checked: (form) => form.sort?.by === by,
    run: (form) => form.sortBy({ by, descending: false }),
  };
}

export const sortingCommands: CommandGroup<ListForm> = {
  title: 'Sorting',
  commands: [
    ...SORT_FIELDS.map(sortCommand),
    {
      id: 'sort.reverse',
      label: 'Reversed',
      menu: 'View/Sort',
      applies: isSortable,
      checked: (form) => sortIn(form).descending,
      run: (form) => form.sortBy({ ...sortIn(form), descending: !sortIn(form).descending }),
    },
    {
      id: 'sort.choose',
      label: 'Choose the order…',
      keys: ['Alt-S'],
      menu: 'View/Sort',
      contextual: true,
      applies: isSortable,
      run: askSort,
    },
  ],
};
