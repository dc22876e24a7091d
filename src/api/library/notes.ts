import * as v from 'valibot';
import { t } from '../../i18n/translate.js';
import { INBOX, type NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { restoreVersion, versionsOf } from '../history.js';
import { parseNoteFields } from '../input/note.js';
import { resolveVersion } from '../input/references.js';
import { rowJson, versionJson } from '../json.js';
import { pathOf, readTree, readWholeList } from '../lists.js';
import { addNote, editNote, readNote, type NoteEdit } from '../notes.js';
import { changePassword, decryptNote, encryptionWarnings, encryptNote, lockNote, unlockNote } from '../secrets.js';
import { stepJson, undoOrRedo, type UndoDirection } from '../undo.js';
import { checked, optional, text, TEXTS, type Handle } from './handle.js';
import type { History, Notes, Secrets, UndoStep, WorkOptions } from './types.js';

const FIELD_INPUT = {
  title: v.string(),
  body: v.string(),
  tags: TEXTS,
  date: v.string(),
  number: v.nullable(v.union([v.string(), v.pipe(v.number(), v.finite())])),
  function: v.nullable(v.string()),
};
const NEW_NOTE = v.required(optional({ ...FIELD_INPUT, parent: v.string() }), ['title']);
const CHANGES = optional({ ...FIELD_INPUT, append: v.string(), addTags: TEXTS, removeTags: TEXTS });

/** A value as the command line would give it, where an empty text clears a field. */
export function asTyped(value: string | number | null | undefined): string | undefined {
  if (typeof value !== 'number') return value === null ? '' : value;
  return value.toLocaleString('en-US', { useGrouping: false, maximumFractionDigits: 20 });
}

export function notesOf(handle: Handle): Notes {
  const { document, rules } = handle;
  const parsed = <Given extends v.InferOutput<typeof CHANGES>>(given: Given) =>
    ({
      ...given,
      ...parseNoteFields({ date: given.date, number: asTyped(given.number), function: asTyped(given.function) }, rules),
    }) as Omit<Given, 'date' | 'number' | 'function'> & NoteEdit;
  return {
    add: (note, options) =>
      handle.call(options, {}, async (progress) => {
        const { parent, ...fields } = checked('note', NEW_NOTE, note);
        const where = { parent: parent === undefined ? INBOX : handle.id(parent) };
        const added = await addNote(document, where, parsed(fields), progress);
        return handle.note(added.note, added);
      }),
    get: (ref, options = {}) =>
      handle.read(() => {
        const { revision } = checked('options', optional({ revision: v.string() }), options);
        const id = handle.id(ref);
        return handle.note(id, revision === undefined ? undefined : resolveVersion(document, id, revision));
      }),
    edit: (ref, changes, options) =>
      handle.call(options, { base: v.string() }, async (progress, { base }) => {
        const id = handle.id(ref);
        const from = base === undefined ? undefined : resolveVersion(document, id, base);
        const { note } = await editNote(document, id, parsed(checked('changes', CHANGES, changes)), progress, from);
        return handle.note(id, note);
      }),
    list: (ref = '/', options = {}) =>
      handle.read(() => {
        const { recursive } = checked('options', optional({ recursive: v.boolean() }), options);
        const id = handle.id(ref);
        return (recursive ? Array.from(readTree(document, id), ({ row }) => row) : readWholeList(document, id)).map(
          rowJson,
        );
      }),
    path: (ref) => handle.read(() => pathOf(document, handle.id(ref))),
  };
}

export function historyOf(handle: Handle): History {
  const { document } = handle;
  const step = (direction: UndoDirection, options?: WorkOptions): Promise<UndoStep> =>
    handle.call(options, { own: v.boolean() }, async (progress, { own }) =>
      stepJson(document, await undoOrRedo(document, direction, progress, own ? 'own' : 'any')),
    );
  return {
    list: (ref) =>
      handle.read(() => versionsOf(document, handle.id(ref)).map((version) => versionJson(document, version))),
    restore: (ref, revision, options) =>
      handle.call(options, {}, async (progress) => {
        const id = handle.id(ref);
        const version = resolveVersion(document, id, text('revision', revision));
        return handle.note(id, await restoreVersion(document, id, version.id, progress));
      }),
    undo: (options) => step('undo', options),
    redo: (options) => step('redo', options),
  };
}

export function secretsOf(handle: Handle): Secrets {
  const { document, rules } = handle;
  const onNote = (
    ref: string,
    options: WorkOptions | undefined,
    work: (id: NoteId, progress: Progress) => Promise<unknown>,
  ) =>
    handle.call(options, {}, async (progress) => {
      const id = handle.id(ref);
      await work(id, progress);
      return handle.note(id);
    });
  return {
    encrypt: (ref, password, options) =>
      onNote(ref, options, async (id, progress) => {
        const result = await encryptNote(document, id, text('password', password), progress);
        for (const warning of encryptionWarnings(result)) rules.warn(warning);
      }),
    decrypt: (ref, options) => onNote(ref, options, (id, progress) => decryptNote(document, id, progress)),
    unlock: (ref, password, options) =>
      onNote(ref, options, async (id, progress) => {
        const { wasMixed, hasCollided, needsAnother } = await unlockNote(
          document,
          id,
          text('password', password),
          progress,
        );
        const { title } = readNote(document, id).state;
        if (wasMixed)
          rules.warn(t('"{title}" held a version from elsewhere, which is now encrypted with the rest.', { title }));
        if (hasCollided)
          rules.warn(t('"{title}" was edited on two devices, and the edits collide. Its text holds both.', { title }));
        if (needsAnother) rules.warn(t('"{title}" also holds a version under another password.', { title }));
      }),
    lock: (ref) => handle.call(undefined, {}, () => lockNote(document, handle.id(ref))),
    setPassword: (password, options) =>
      handle.call(options, {}, (progress) =>
        changePassword(document, checked('password', v.nullable(v.string()), password), progress),
      ),
  };
}
