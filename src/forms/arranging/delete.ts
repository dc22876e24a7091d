import { parentsOf } from '../../api/lists.js';
import { planRemoval, removeNotes, type Removal, type RemovalScope } from '../../api/tree.js';
import { plural, t } from '../../i18n/translate.js';
import { Choice, GAP, message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import { theme } from '../../widgets/theme.js';
import { FinderForm } from '../lists/finder-form.js';
import type { ListForm } from '../lists/list-form.js';
import { shortTitle, titleList } from '../wording.js';
import { chosenOf, idsOf, nameOf, reportDone, unmark, type Chosen } from './chosen.js';

function forecast({ trashed }: Removal): string {
  if (trashed.size === 0) return t('Nothing goes to the trash.');
  return plural(trashed.size, '{count} note goes to the trash.', '{count} notes go to the trash.');
}

function otherParentsOf(chosen: Chosen): string[] {
  const ids = new Set(idsOf(chosen));
  const named = new Set(chosen.placements.map(({ parent, id }) => `${parent} ${id}`));
  const parentsLeft = (id: string) =>
    parentsOf(chosen.document, id).filter((parent) => !named.has(`${parent} ${id}`) && !ids.has(parent));
  return [...new Set([...ids].flatMap(parentsLeft))];
}

export async function deleteChosen(form: ListForm): Promise<void> {
  const { host } = form.context.slot;
  const chosen = chosenOf(form.chosen());
  const { document } = chosen;
  document.requireWritable();
  // To be taken out of a list of parents is to stop being that note's parent.
  const { destination } = form;
  const child = 'child' in destination && !form.ticks?.size ? destination.child : null;
  const placements = {
    here: child === null ? chosen.placements : idsOf(chosen).map((parent) => ({ parent, id: child })),
    everywhere: chosen.placements,
  };
  const others = otherParentsOf(chosen);
  const hasChoice = child !== null || (others.length > 0 && form.sortedList !== null);
  const plans = await host.withProgress(t('Counting'), async (progress) => {
    const everywhere = await planRemoval(document, placements.everywhere, 'everywhere', progress);
    return {
      everywhere,
      here: hasChoice ? await planRemoval(document, placements.here, 'here', progress) : everywhere,
    };
  });

  const removing =
    child === null
      ? t('Remove from this list')
      : t('Only stop being a parent of "{title}"', { title: shortTitle(document, child) });
  const options = [
    { value: 'here' as const, label: removing },
    { value: 'everywhere' as const, label: t('Delete everywhere') },
  ];
  const reach = new Choice<RemovalScope>(options, hasChoice ? 'here' : 'everywhere');
  const controls = [
    message(t('Delete {what}?', { what: nameOf(chosen) })),
    ...(others.length > 0 ? [message(t('Also in: {lists}', { lists: titleList(document, others) }))] : []),
    ...(hasChoice ? [GAP, reach, GAP] : []),
    message(() => forecast(plans[reach.value]), theme.warning),
  ];
  if (!(await confirm(host, t('Delete'), controls, t('Delete')))) return;

  const { trashed, unlinked } = await host.withProgress(t('Deleting'), (progress) =>
    removeNotes(document, placements[reach.value], reach.value, progress),
  );
  unmark(form);
  const told = [
    unlinked.length > 0 && plural(unlinked.length, 'Removed {count} link.', 'Removed {count} links.'),
    trashed.size > 0 && plural(trashed.size, '{count} note went to the trash.', '{count} notes went to the trash.'),
  ];
  const done = told.filter(Boolean).join(' ');
  // The cursor may now be on a hit of another document, and undo goes by the cursor.
  if (form instanceof FinderForm && form.spansWorkspace)
    host.say(
      `${done} ${t('In {name}, {key} undoes it.', { name: document.name, key: host.keyOf('change.undo') })}`,
      'good',
    );
  else reportDone(host, done);
}
