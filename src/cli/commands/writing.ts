import { parseNoteFields } from '../../api/input/note.js';
import { resolveReference } from '../../api/input/references.js';
import { noteJson } from '../../api/json.js';
import { addNote, disputesOf, editNote, readNote } from '../../api/notes.js';
import { formatDispute } from '../../i18n/disputes.js';
import { t } from '../../i18n/translate.js';
import { hasCode } from '../../model/errors.js';
import { cleanTitle, INBOX } from '../../model/note/note.js';
import { FUNCTIONS } from '../../model/note/numbers.js';
import type { Progress } from '../../model/progress.js';
import { BODY_OPTIONS, readBody } from '../body.js';
import { asUsage, command, type Values } from '../command.js';
import { asLines, warn } from '../output.js';
import { withProgress } from '../progress.js';
import { inputRules } from '../settings.js';
import { unlock } from '../unlocking.js';
import { REF } from './reference.js';

const DATE = { value: 'DATE', help: t('Its date, such as 2026-03-24, 24.03.2026 or "24 March 2026"') };

const NUMBER_OPTIONS = {
  number: { value: 'NUMBER', help: t('Its number; "" for none') },
  function: {
    value: 'NAME',
    choices: FUNCTIONS,
    help: t('Its function of the children: sum, average, minimum, maximum or count; "" for none'),
  },
};

const ENDING_SIGNALS = ['SIGHUP', 'SIGTERM'] as const;

/** Text from a pipe exists nowhere else. If it cannot be saved, or the wait is cancelled, it becomes a draft. */
async function savingPiped<Value>(
  { 'body-file': file }: Values<unknown, typeof BODY_OPTIONS>,
  save: (progress: Progress) => Promise<Value>,
  keep: (drafts: typeof import('../../api/drafts.js')) => void,
): Promise<Value> {
  if (file !== '-') return withProgress(t('Saving'), save);
  const drafts = await import('../../api/drafts.js');
  const keepText = () => {
    keep(drafts);
    warn(t('The text is kept as a draft. The interface offers it when it opens the document.'));
  };
  // The save itself does not pause, so a signal can only come while it waits.
  const end = (signal: NodeJS.Signals) => {
    keepText();
    process.kill(process.pid, signal);
  };
  for (const signal of ENDING_SIGNALS) process.once(signal, end);
  try {
    return await withProgress(t('Saving'), save);
  } catch (error) {
    if (!hasCode(error, 'too-large', 'not-allowed')) keepText();
    throw error;
  } finally {
    for (const signal of ENDING_SIGNALS) process.off(signal, end);
  }
}

const add = command({
  name: 'add',
  summary: t('Add a note, and print its id'),
  arguments: { title: { help: t('Its title') } },
  options: {
    parent: { value: 'REF', help: t('The note to put it in; by default Inbox') },
    ...BODY_OPTIONS,
    tag: { value: 'TAG', many: true, help: t('A tag; may be repeated') },
    date: DATE,
    ...NUMBER_OPTIONS,
  },
  examples: ['notex add "Call Anna" --parent /Projects --tag phone', 'git log | notex add Changes --body-file -'],
  async run(values, context) {
    const fields = asUsage(() => parseNoteFields(values, inputRules()));
    const title = cleanTitle(values.title);
    const document = await context.writableDocument();
    const where = { parent: values.parent === undefined ? INBOX : resolveReference(document, values.parent) };
    const body = await readBody(values);
    const { note: id } = await savingPiped(
      values,
      (progress) => addNote(document, where, { ...fields, title, tags: values.tag, body }, progress),
      ({ keepUnsavedText }) => keepUnsavedText(document, where, title, body ?? ''),
    );
    return { json: () => noteJson(document, id), text: () => asLines([id]) };
  },
});

const edit = command({
  name: 'edit',
  summary: t('Change a note; with no option, in $VISUAL or $EDITOR'),
  arguments: { ref: REF },
  options: {
    title: { value: 'TITLE', help: t('A new title') },
    ...BODY_OPTIONS,
    append: { value: 'TEXT', excludes: ['body', 'body-file'], help: t('Add text at the end, on a new line') },
    'add-tag': { value: 'TAG', many: true, help: t('Add a tag; may be repeated') },
    'remove-tag': { value: 'TAG', many: true, help: t('Remove a tag; may be repeated') },
    date: DATE,
    ...NUMBER_OPTIONS,
    settle: { help: t('Keep the value that is shown of each disputed field') },
  },
  examples: ['notex edit Congress --append "- book the hall" --add-tag urgent', 'notex edit Congress'],
  async run(values, context) {
    const { title, append, 'add-tag': addTags, 'remove-tag': removeTags } = values;
    const fields = asUsage(() => parseNoteFields(values, inputRules()));
    const document = await context.writableDocument();
    const id = resolveReference(document, values.ref);
    const body = await readBody(values);
    const usesEditor =
      !values.settle &&
      [title, append, body, fields.date, fields.number, fields.function, ...addTags, ...removeTags].every(
        (value) => value === undefined,
      );
    const changesText = usesEditor || (body ?? append) !== undefined;
    await unlock(document, id, context.passwords, changesText ? 'required' : 'optional');
    let saved = id;
    if (usesEditor)
      saved = await (
        await import('../own-editor.js')
      ).editInOwnEditor(document, id, values.encoding, context.passwords);
    else {
      await savingPiped(
        values,
        (progress) =>
          editNote(
            document,
            id,
            { ...fields, title, body, append, addTags, removeTags, settle: values.settle },
            progress,
          ),
        ({ keepUnsavedText }) => {
          const base = readNote(document, id);
          keepUnsavedText(document, { base }, title ?? base.state.title, body ?? '');
        },
      );
    }
    const disputes = disputesOf(document, readNote(document, saved));
    if (disputes.length > 0) {
      warn(t('Saved, but the conflict stays. Set each of these fields, or keep the first values with --settle:'));
      for (const dispute of disputes) warn(`  ${formatDispute(dispute)}`);
    }
    return { json: () => noteJson(document, saved), text: () => '' };
  },
});

export const commands = [add, edit];
