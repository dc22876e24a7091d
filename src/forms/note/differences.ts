import { formatMark } from '../../i18n/authors.js';
import { formatEvent, formatOccurrence } from '../../i18n/events.js';
import { t } from '../../i18n/translate.js';
import { diffLines } from '../../model/merge/hunks.js';
import { namesWith } from '../../model/note/fields.js';
import { BLANK_STATE, oneLine, sameValue, type NoteState, type Snapshot, type Task } from '../../model/note/note.js';
import type { Style } from '../../terminal/style.js';
import type { Line } from '../../widgets/pager.js';
import { wrapWords } from '../../widgets/paragraph.js';
import { theme } from '../../widgets/theme.js';

const CONTEXT_LINES = 2;
const SIDE_CONTEXT_LINES = 6;
/** More would take long to lay out, and longer to read. */
const MOST_CHARACTERS = 200_000;

interface Marked {
  readonly sign: ' ' | '-' | '+' | '⋮';
  readonly text: string;
}

type Labelled = readonly [label: string, value: string];

const LABELLED = new Set(
  'title date tags color background number function event released attachments tasks'.split(' '),
);

/** A field that has no label, such as one of a later version, goes by its name. */
function unlabelledFields(state: NoteState): Labelled[] {
  const known = namesWith('editable', true)
    .filter((name) => !LABELLED.has(name) && !sameValue(state[name], BLANK_STATE[name]))
    .map((name) => [name, state[name]] as const);
  return [...known, ...Object.entries(state.unknown ?? {})].map(([name, value]) => [name, JSON.stringify(value)]);
}

function labelledFields(state: NoteState): Labelled[] {
  const fields: Labelled[] = [
    [t('Title'), state.title],
    [t('Date'), state.date],
    [t('Tags'), state.tags.join(', ')],
    [t('Colours'), [state.color, state.background].filter(Boolean).join(' / ')],
    [t('Number'), state.function ?? state.number ?? ''],
    [t('Event'), formatEvent(state.event)],
    ...state.released.map((occurrence): Labelled => [t('Released'), formatOccurrence(occurrence)]),
    ...state.attachments.map(({ name }): Labelled => [t('File'), name]),
    ...state.tasks.map((task): Labelled => [t('Task'), formatTask(task)]),
    ...unlabelledFields(state),
  ];
  return fields.filter(([, value]) => value !== '');
}

function formatTask({ name, completion, start, end, resources, priority, cost, notes }: Task): string {
  const days = (start ?? end) && `${start ?? ''}..${end ?? ''}`;
  const facts = [`${completion}%`, days, resources.join(', '), priority > 0 && t('priority {priority}', { priority })];
  return [name, ...facts, cost !== null && t('cost {cost}', { cost: String(cost) }), oneLine(notes)]
    .filter(Boolean)
    .join(' · ');
}

const fieldsOf = (state: NoteState) => labelledFields(state).map(([label, value]) => `${label}: ${value}`);

/** The name of the first thing that differs, to tell apart versions of the same minute. */
export function firstChange(older: Snapshot | undefined, newer: Snapshot): string {
  if (!older) return '';
  if (older.body.id !== newer.body.id) return t('Text');
  const [before, after] = [older, newer].map(({ state }) => labelledFields(state));
  const onlyIn = (one: Labelled[] = [], other: Labelled[] = []) => {
    const known = new Set(other.map(String));
    return one.find((field) => !known.has(String(field)));
  };
  return (onlyIn(after, before) ?? onlyIn(before, after))?.[0] ?? '';
}

const linesOf = (snapshot: Snapshot | undefined) =>
  snapshot?.body.text() ? snapshot.body.text().split('\n').map(formatMark) : [];

function* compare(older: readonly string[], newer: readonly string[], context: number): Generator<Marked> {
  const same = (from: number, to: number) => older.slice(from, to).map((text) => ({ sign: ' ' as const, text }));
  let at: number | undefined;
  for (const { from, to, lines } of diffLines(older, newer)) {
    const shownTo = at === undefined ? 0 : Math.min(at + context, from);
    const start = Math.max(shownTo, from - context);
    yield* same(at ?? 0, shownTo);
    if (start > shownTo && context > 0) yield { sign: '⋮', text: '' };
    yield* same(start, from);
    for (const text of older.slice(from, to)) yield { sign: '-', text };
    for (const text of lines) yield { sign: '+', text };
    at = to;
  }
  if (at !== undefined) yield* same(at, at + context);
}

function layOut(marked: Iterable<Marked>, width: number): Line[] {
  const styles: Record<Marked['sign'], Style | undefined> = {
    ' ': undefined,
    '-': { ...theme.error, bold: false },
    '+': theme.good,
    '⋮': theme.muted,
  };
  const lines: Line[] = [];
  let room = MOST_CHARACTERS;
  for (const { sign, text } of marked) {
    for (const part of wrapWords(text.slice(0, room), width - 2))
      lines.push([{ text: `${sign} ${part}`, style: styles[sign] }]);
    room -= text.length + 1;
    if (room <= 0) return [...lines, [{ text: t('The rest is too long to show here.'), style: theme.muted }]];
  }
  return lines;
}

/** What changed from one version to another, in the fields and then in the text. */
export function differenceLines(older: Snapshot | undefined, newer: Snapshot, width: number): Line[] {
  const fields = layOut(compare(older ? fieldsOf(older.state) : [], fieldsOf(newer.state), 0), width);
  const text = layOut(compare(linesOf(older), linesOf(newer), CONTEXT_LINES), width);
  if (fields.length + text.length === 0) return [[{ text: t('No difference.'), style: theme.muted }]];
  return fields.length > 0 && text.length > 0 ? [...fields, [], ...text] : [...fields, ...text];
}

export function wholeLines(version: Snapshot, width: number): Line[] {
  return layOut(
    [...fieldsOf(version.state), '', ...linesOf(version)].map((text) => ({ sign: ' ', text })),
    width,
  );
}

/** Two versions for two columns, each with its own differences marked, and with blank lines that keep them level. */
export function sideBySide(left: Snapshot, right: Snapshot, width: number): [Line[], Line[]] {
  const columns: [Line[], Line[]] = [[], []];
  const level = () => {
    const length = Math.max(columns[0].length, columns[1].length);
    for (const column of columns) while (column.length < length) column.push([]);
  };
  const whole = (version: Snapshot) => [...fieldsOf(version.state), '', ...linesOf(version)];
  const marked = [...compare(whole(left), whole(right), SIDE_CONTEXT_LINES)];
  for (const { sign, text } of marked.length > 0 ? marked : [{ sign: ' ' as const, text: t('No difference.') }]) {
    const differs = sign === '-' || sign === '+';
    if (!differs) level();
    const lines = layOut([{ sign: differs ? '+' : sign, text }], width);
    if (sign !== '+') columns[0].push(...lines);
    if (sign !== '-') columns[1].push(...lines);
  }
  level();
  return columns;
}
