import { aftermathOf, backUp, checkDocument, compact, repair, type Repair } from '../../api/maintenance.js';
import type { Document } from '../../api/workspace.js';
import { plural, t } from '../../i18n/translate.js';
import { localDate } from '../../model/time/dates.js';
import { abbreviatePath } from '../../system/directories.js';
import { GAP, message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import { showText } from '../../widgets/pager.js';
import { countNotes } from '../arranging/chosen.js';
import { browse } from '../file-browser.js';
import type { Host } from '../form.js';
import { formatBytes } from '../wording.js';

const PROBLEMS_IN_DIALOG = 4;

export async function saveCopy(host: Host, document: Document): Promise<void> {
  const start = abbreviatePath(document.path).replace(/(\.notex)?$/i, `-${localDate(Date.now())}.notex`);
  const path = await browse(host, { title: t('Save a copy as'), start, wants: 'new name', extension: '.notex' });
  if (path === null) return;
  await host.withProgress(t('Saving a copy'), (progress) => backUp(document, path, progress));
  host.say(t('Saved a copy as {path}.', { path: abbreviatePath(path) }), 'good');
}

export async function compactDocument(host: Host, document: Document): Promise<void> {
  const { before, after } = await host.withProgress(t('Compacting'), (progress) => compact(document, progress));
  host.say(
    t('Compacted {name} from {before} to {after}.', {
      name: document.name,
      before: formatBytes(before),
      after: formatBytes(after),
    }),
    'good',
  );
}

export async function checkAndRepair(host: Host, document: Document): Promise<void> {
  const found = await host.withProgress(t('Checking'), (progress) => checkDocument(document, progress));
  const { notes, problems } = found;
  const { name } = document;
  if (problems.length === 0)
    return host.say(t('{name} is sound: {notes} checked.', { name, notes: countNotes(notes) }), 'good');
  const controls = [
    message(plural(problems.length, '{name} has {count} problem:', '{name} has {count} problems:', { name })),
    message(problems.slice(0, PROBLEMS_IN_DIALOG).join('\n')),
    GAP,
    message(t('Repairing keeps all that can be read, names what cannot, and makes the lists and indexes again.')),
  ];
  if (!(await confirm(host, t('Check'), controls, t('Repair')))) return;
  const outcome = await host.withProgress(t('Repairing'), (progress) => repair(document, found, progress));
  await showOutcome(host, name, outcome);
}

export async function showOutcome(host: Host, name: string, outcome: Repair): Promise<void> {
  const left = outcome.isChecked ? outcome.problems : [];
  const isSound = outcome.failure === null && left.length === 0;
  const verdict =
    outcome.failure ??
    (isSound
      ? t('{name} is sound again.', { name })
      : t('Some damage is left. File > Restore rebuilds it from a backup.'));
  const details = [...aftermathOf(outcome), ...left];
  if (!isSound || details.length > 0) await showText(host, t('Check'), [verdict, '', ...details]);
  host.say(verdict, isSound ? 'good' : 'warning');
}
