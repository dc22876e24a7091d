import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import { cleanTags, INBOX, type NoteId } from '../../model/note/note.js';
import { FUNCTIONS, readNumber } from '../../model/note/numbers.js';
import { fold } from '../../model/text/fold.js';
import type { Document } from '../../store/document/document.js';
import { addNote, editNote, readNote, type NoteEdit } from '../../store/edits/notes.js';
import { resolveReference } from '../../store/queries/references.js';
import { editExternally } from '../../system/external-editor.js';
import { BODY_OPTIONS, decodeBody, readBody } from '../body.js';
import { command, UsageError } from '../command.js';
import { confirm } from '../confirm.js';
import { noteJson } from '../note-json.js';
import { asLines, warn } from '../output.js';
import { dateOption } from '../settings.js';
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

function numberFields({
  number,
  function: name,
}: {
  number: string | undefined;
  function: string | undefined;
}): NoteEdit {
  const fields = {
    number: number && readNumber(number),
    function: name && FUNCTIONS.find((known) => known === name.toLowerCase()),
  };
  if (number && !fields.number) throw new UsageError('"{text}" is not a number.', { text: number });
  if (name && !fields.function)
    throw new UsageError('A function of the children is one of: {names}.', { names: FUNCTIONS.join(', ') });
  return {
    number: fields.number === '' ? null : fields.number,
    function: fields.function === '' ? null : fields.function,
  };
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
    const date = dateOption(values.date);
    const numbers = numberFields(values);
    const document = await context.writableDocument();
    const parent = values.parent === undefined ? INBOX : resolveReference(document, values.parent);
    const content = { ...numbers, title: values.title, tags: values.tag, date, body: await readBody(values) };
    const { note: id } = addNote(document, { parent }, content);
    return { json: () => noteJson(document, id), text: () => asLines([id]) };
  },
});

function appended(body: string, text: string): string {
  return body === '' || text === '' || body.endsWith('\n') ? body + text : `${body}\n${text}`;
}

function without(tags: readonly string[], unwanted: readonly string[]): string[] {
  const folded = new Set(cleanTags(unwanted).map(fold));
  return tags.filter((tag) => !folded.has(fold(tag)));
}

async function editInEditor(document: Document, id: NoteId, encoding: string | undefined): Promise<void> {
  // An editor that the user chose may be a window or a script, but the usual ones would hang.
  if (!process.env.VISUAL && !process.env.EDITOR && !(process.stdin.isTTY && process.stdout.isTTY)) {
    throw new NotexError(
      'no-terminal',
      'There is no terminal for an editor. Use --body, --body-file or --append, or set $EDITOR.',
    );
  }
  // This changes nothing, but is refused wherever the real edit would be, before the user has typed.
  editNote(document, id, {});
  const base = readNote(document, id);
  const text = base.body.text();
  if (base.state.encrypted || document.password !== null) {
    warn(t('The editor gets the text in a temporary file that is not encrypted, and may keep copies of its own.'));
    await confirm(t('Edit it there?'));
  }
  // Ctrl-C is meant for the editor.
  process.on('SIGINT', () => undefined);
  editExternally(text, (edited) => {
    if (edited.equals(Buffer.from(text))) return;
    const { state } = editNote(document, id, { body: decodeBody(edited, t('The edited text'), encoding) }, base);
    if (state.conflict && !base.state.conflict) {
      warn(t('The note was changed meanwhile, and now holds both versions. Edit it again to settle that.'));
    }
  });
}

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
  },
  examples: ['notex edit Congress --append "- book the hall" --add-tag urgent', 'notex edit Congress'],
  async run(values, context) {
    const { title, append, 'add-tag': added, 'remove-tag': removed } = values;
    const date = dateOption(values.date);
    const numbers = numberFields(values);
    const document = await context.writableDocument();
    const id = resolveReference(document, values.ref);
    const body = await readBody(values);
    const usesEditor = [title, append, date, body, numbers.number, numbers.function, ...added, ...removed].every(
      (value) => value === undefined,
    );
    const changesText = usesEditor || (body ?? append) !== undefined;
    await unlock(document, id, context.passwords, changesText ? 'required' : 'optional');
    if (usesEditor) {
      await editInEditor(document, id, values.encoding);
    } else {
      editNote(document, id, (note) => ({
        ...numbers,
        title,
        date,
        tags: [...without(note.state.tags, removed), ...added],
        body: append === undefined ? body : appended(note.body.text(), append),
      }));
    }
    return { json: () => noteJson(document, id), text: () => '' };
  },
});

export const commands = [add, edit];
