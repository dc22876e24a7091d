import { t } from '../../i18n/translate.js';
import { isoInstant } from '../../model/time/dates.js';
import type { UndoDirection } from '../../store/document/undo-log.js';
import { restoreVersion, versionsOf } from '../../store/edits/history.js';
import { resolveReference } from '../../store/queries/references.js';
import { describeStep, undoOrRedo } from '../../store/tree/undo.js';
import { command, type Result } from '../command.js';
import type { Context } from '../context.js';
import { noteJson } from '../note-json.js';
import { asLines, timeColumn } from '../output.js';
import { withProgress } from '../progress.js';
import { unlock } from '../unlocking.js';
import { REF, resolveVersion, versionText } from './reference.js';

async function travel(way: UndoDirection, context: Context): Promise<Result> {
  const document = await context.writableDocument();
  const label = way === 'undo' ? t('Undoing') : t('Redoing');
  const taken = await withProgress(label, (progress) => undoOrRedo(document, way, progress));
  const step = describeStep(document, taken);
  return {
    json: () => ({ action: taken.kind, note: taken.subject, description: step }),
    text: () => asLines([way === 'undo' ? t('Undone: {step}.', { step }) : t('Redone: {step}.', { step })]),
  };
}

const undo = command({
  name: 'undo',
  summary: t('Take back the last change to the document'),
  arguments: {},
  options: {},
  examples: ['notex undo'],
  run: (_values, context) => travel('undo', context),
});

const redo = command({
  name: 'redo',
  summary: t('Make the change last undone again'),
  arguments: {},
  options: {},
  examples: ['notex redo'],
  run: (_values, context) => travel('redo', context),
});

const history = command({
  name: 'history',
  summary: t('List the versions of a note, newest first, or restore one'),
  arguments: { ref: REF },
  options: { restore: { value: 'REVISION', help: t('Make this version the newest; the start of it is enough') } },
  examples: ['notex history Congress', 'notex history Congress --restore 9f3a'],
  async run({ ref, restore }, context) {
    const document = await context.document();
    const id = resolveReference(document, ref);
    await unlock(document, id, context.passwords, restore === undefined ? 'optional' : 'required');
    if (restore === undefined) {
      const versions = versionsOf(document, id);
      return {
        json: () =>
          versions.map(({ id: revision, time, state }) => ({
            revision,
            modified: isoInstant(time),
            title: state.title,
          })),
        text: () => asLines(versions.map(versionText)),
      };
    }
    const { id: revision, time, state } = resolveVersion(document, id, restore);
    restoreVersion(document, id, revision);
    const line = t('"{title}" is now as it was at {time}.', { title: state.title, time: timeColumn(time) });
    return { json: () => noteJson(document, id), text: () => asLines([line]) };
  },
});

export const commands = [undo, redo, history];
