import { deviceOfVersion, restoreVersion, versionsOf } from '../../api/history.js';
import { resolveReference, resolveVersion } from '../../api/input/references.js';
import { noteJson, versionJson } from '../../api/json.js';
import type { Revision } from '../../api/notes.js';
import { stepJson, undoOrRedo, type UndoDirection } from '../../api/undo.js';
import { t } from '../../i18n/translate.js';
import { command, type Result } from '../command.js';
import type { Context } from '../context.js';
import { asLines, idColumn, timeColumn } from '../output.js';
import { withProgress } from '../progress.js';
import { unlock } from '../unlocking.js';
import { REF } from './reference.js';

async function takeStep(direction: UndoDirection, context: Context): Promise<Result> {
  const document = await context.writableDocument();
  const label = direction === 'undo' ? t('Undoing') : t('Redoing');
  const json = stepJson(document, await withProgress(label, (progress) => undoOrRedo(document, direction, progress)));
  const step = json.description;
  return {
    json: () => json,
    text: () => asLines([direction === 'undo' ? t('Undone: {step}.', { step }) : t('Redone: {step}.', { step })]),
  };
}

const undo = command({
  name: 'undo',
  summary: t('Take back the last change to the document'),
  arguments: {},
  options: {},
  examples: ['notex undo'],
  run: (_values, context) => takeStep('undo', context),
});

const redo = command({
  name: 'redo',
  summary: t('Make the change last undone again'),
  arguments: {},
  options: {},
  examples: ['notex redo'],
  run: (_values, context) => takeStep('redo', context),
});

function versionText({ id, time, state }: Revision, device: string | null): string {
  return [idColumn(id), timeColumn(time), state.title, ...(device === null ? [] : [`(${device})`])].join('  ');
}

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
        json: () => versions.map((version) => versionJson(document, version)),
        text: () => asLines(versions.map((version) => versionText(version, deviceOfVersion(document, version)))),
      };
    }
    const { id: revision, time, state } = resolveVersion(document, id, restore);
    await withProgress(t('Restoring'), (progress) => restoreVersion(document, id, revision, progress));
    const line = t('"{title}" is now as it was at {time}.', { title: state.title, time: timeColumn(time) });
    return { json: () => noteJson(document, id), text: () => asLines([line]) };
  },
});

export const commands = [undo, redo, history];
