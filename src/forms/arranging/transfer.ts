import { shortestPath } from '../../api/lists.js';
import { copyNotes, linkNotes, transferNotes, type BatchResult, type CopyDepth, type Target } from '../../api/tree.js';
import type { Document } from '../../api/workspace.js';
import { plural, t } from '../../i18n/translate.js';
import { truncateStart } from '../../terminal/width.js';
import { Checkbox, Choice, GAP, message, type Control, type Option } from '../../widgets/controls.js';
import { showDialog } from '../../widgets/dialog.js';
import { theme } from '../../widgets/theme.js';
import type { Host, Navigator, Slot } from '../form.js';
import type { ListForm } from '../lists/list-form.js';
import { breadcrumbs } from '../wording.js';
import { chosenOf, countNotes, idsOf, nameOf, outermost, reportDone, unmark, type Chosen } from './chosen.js';
import { pickTarget, type ListAddress } from './target-picker.js';

interface Question {
  readonly title: string;
  /** `Copy "Budget" to`. */
  readonly lead: string;
  readonly controlsFor: (target: ListAddress) => readonly Control[];
}

/** Confirms the target: the other panel's list, or one from a picker when that panel has none. */
async function askTarget(slot: Slot, { title, lead, controlsFor }: Question): Promise<ListAddress | null> {
  const { opposite } = slot;
  const there = opposite?.destination;
  let target =
    opposite && there && 'parent' in there
      ? { document: opposite.document, list: there.parent }
      : await pickTarget(slot, lead);
  while (target) {
    const where = truncateStart(breadcrumbs(target.document, shortestPath(target.document, target.list)), 60);
    const answer = await showDialog(slot.host, {
      title,
      controls: [message(lead), message(where, theme.activeTitle), ...controlsFor(target)],
      buttons: [
        { label: title, value: 'go' },
        { label: t('Elsewhere…'), value: 'pick' },
        { label: t('Cancel'), value: null },
      ],
    });
    if (answer !== 'pick') return answer && target;
    target = (await pickTarget(slot, lead)) ?? target;
  }
  return null;
}

/** Puts a list's cursor on what has arrived in it. */
export function showArrival(
  navigator: Navigator | null,
  { document, list }: ListAddress,
  { first }: BatchResult,
): void {
  if (first !== null && navigator?.document === document) navigator.reveal(first, { parent: list });
}

export async function copyChosen(form: ListForm): Promise<void> {
  const { slot } = form.context;
  const { host } = slot;
  const chosen = chosenOf(form.chosen());
  const { document, placements } = chosen;
  const kinds: Option<CopyDepth | 'link'>[] = [
    { value: 'link', label: t('A link: the same note, in one more list') },
    { value: 'notes', label: t('The notes alone, without their children') },
    { value: 'trees', label: t('Whole trees, with all below them') },
    { value: 'branches', label: t('Only the selected branches') },
  ];
  let kind = new Choice(kinds, 'trees');
  const target = await askTarget(slot, {
    title: t('Copy'),
    lead: t('Copy {what} to', { what: nameOf(chosen) }),
    controlsFor(to) {
      const offered = to.document === document ? kinds : kinds.slice(1);
      kind = new Choice(offered, offered.find(({ value }) => value === kind.value)?.value ?? 'trees');
      return [GAP, kind];
    },
  });
  if (!target) return;

  const { value } = kind;
  const outcome = await host.withProgress(t('Copying'), (progress) =>
    value === 'link'
      ? linkNotes(document, idsOf(chosen), target.list, progress)
      : copyNotes(document, placements, value, target.document, target, progress),
  );
  unmark(form);
  showArrival(slot.opposite, target, outcome);
  const notes = countNotes(outcome.done);
  if (target.document !== document)
    host.say(t('Copied {notes} to {name}.', { notes, name: target.document.name }), 'good');
  else reportDone(host, value === 'link' ? t('Linked {notes}.', { notes }) : t('Copied {notes}.', { notes }), outcome);
}

/** Moves without asking: the user has pointed at the place. */
export async function moveTo(host: Host, chosen: Chosen, destination: Document, target: Target): Promise<BatchResult> {
  const { document, placements } = outermost(chosen);
  const outcome = await host.withProgress(t('Moving'), (progress) =>
    transferNotes(document, placements, destination, target, progress),
  );
  const notes = countNotes(outcome.done);
  if (document === destination) reportDone(host, t('Moved {notes}.', { notes }), outcome);
  else
    host.say(
      t('Moved {notes} to {to}. The trash of {from} keeps the originals.', {
        notes,
        to: destination.name,
        from: document.name,
      }),
      'good',
    );
  return outcome;
}

export async function moveChosen(form: ListForm): Promise<void> {
  const { slot } = form.context;
  const all = outermost(chosenOf(form.chosen()));
  all.document.requireWritable();
  const lists = new Set(all.placements.map(({ parent }) => parent));
  // Selecting moves the cursor on, perhaps out of the list. The one last chosen in is then the present one.
  const present = [form.sortedList, form.chosen().at(-1)?.parent].find((list) => list && lists.has(list));
  const here = { ...all, placements: all.placements.filter(({ parent }) => parent === present) };
  const isMixed = lists.size > 1 && here.placements.length > 0;
  const others = all.placements.length - here.placements.length;
  const several = new Checkbox(
    plural(others, 'Also the {count} note chosen in another list', 'Also the {count} notes chosen in other lists'),
  );
  const target = await askTarget(slot, {
    title: t('Move'),
    lead: t('Move {what} to', { what: nameOf(isMixed ? here : all) }),
    controlsFor: () => (isMixed ? [GAP, several] : []),
  });
  if (!target) return;

  const movesAll = !isMixed || several.isChecked;
  const outcome = await moveTo(slot.host, movesAll ? all : here, target.document, target);
  // Marks in other lists stay, for the user to deal with next.
  if (movesAll) unmark(form);
  showArrival(slot.opposite, target, outcome);
}
