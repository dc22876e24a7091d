import type { NoteEdit } from '../../api/notes.js';
import { t } from '../../i18n/translate.js';
import { groupDigits, NotexError } from '../../model/errors.js';
import { readColor } from '../../model/note/colors.js';
import { cleanTags, type NoteState } from '../../model/note/note.js';
import { FUNCTIONS, readNumber } from '../../model/note/numbers.js';
import { fold } from '../../model/text/fold.js';
import { readDate } from '../../model/time/dates.js';
import type { Settings } from '../../system/settings.js';
import { describeField, EVENT_FIELDS, formatFields, readField } from '../schedule/event-fields.js';
import { functionName } from '../wording.js';

/** What the attributes editor holds, by the attribute's name, just as it was typed. */
export type Typed = Readonly<Record<string, string>>;

/** One line of the attributes editor. */
export interface Attribute {
  /** Permanent, because drafts name it. */
  readonly name: string;
  readonly label: () => string;
  readonly hint: () => string;
  spell(state: NoteState): string;
  /** Throws, with the reason, if the text cannot be read. `all` is for attributes that depend on each other. */
  read(text: string, settings: Settings, all: Typed, before: NoteState): NoteEdit;
  /** How the text was understood, where that is worth showing. */
  describe?(edit: NoteEdit, settings: Settings): string;
}

function color(name: 'color' | 'background', label: () => string): Attribute {
  return {
    name,
    label,
    hint: () => t('such as red, or #rrggbb'),
    spell: (state) => state[name] ?? '',
    read: (text) => ({ [name]: readColor(text) }),
  };
}

export const TAGS: Attribute = {
  name: 'tags',
  label: () => t('Tags'),
  hint: () => t('with commas between'),
  spell: (state) => state.tags.join(', '),
  read: (text) => ({ tags: cleanTags([text]) }),
};

const NUMBER: Attribute = {
  name: 'number',
  label: () => t('Number'),
  hint: () => t('such as 1250.5'),
  spell: (state) => state.number ?? '',
  read(text) {
    const number = readNumber(text);
    if (number === null && text !== '') throw new NotexError('invalid', '"{text}" is not a number.', { text });
    return { number };
  },
  describe: ({ number }) => groupDigits(number ?? ''),
};

const FUNCTION: Attribute = {
  name: 'function',
  label: () => t('Function'),
  hint: () => FUNCTIONS.map(functionName).join(', '),
  spell: (state) => (state.function ? functionName(state.function) : ''),
  read(text) {
    if (text === '') return { function: null };
    const begun = fold(text).replace(/^avg$/, 'average');
    const [kind, ...others] = FUNCTIONS.filter((name) =>
      [name, fold(functionName(name))].some((whole) => whole.startsWith(begun)),
    );
    if (kind && others.length === 0) return { function: kind };
    throw new NotexError('invalid', 'A function of the children is one of: {names}.', {
      names: FUNCTIONS.map(functionName).join(', '),
    });
  },
  describe: (edit) => (edit.function ? functionName(edit.function) : ''),
};

const EVENT: readonly Attribute[] = EVENT_FIELDS.map((field) => ({
  ...field,
  spell: (state) => formatFields(state)[field.name],
  read: (_, { dateOrder }, { when = '', repeat = '', lead = '' }, before) =>
    readField(field.name, { when, repeat, lead }, before, dateOrder),
  describe: ({ event = null, released = [] }) => describeField(field.name, { event, released }, Date.now()),
}));

export const ATTRIBUTES: readonly Attribute[] = [
  {
    name: 'date',
    label: () => t('Date'),
    hint: () => '2026-03-31',
    spell: (state) => state.date,
    read(text, { dateOrder }) {
      const date = readDate(text, dateOrder)?.date;
      if (date === undefined)
        throw new NotexError('invalid', '"{text}" is not a date. Try one such as 2026-03-31.', { text });
      return { date };
    },
    describe: ({ date = '' }) => date,
  },
  TAGS,
  color('color', () => t('Colour')),
  color('background', () => t('Background')),
  NUMBER,
  FUNCTION,
  ...EVENT,
];
