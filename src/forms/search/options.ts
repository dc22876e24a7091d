import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import { parseQuery, quote, RANGE_FIELDS } from '../../model/query/query.js';
import { Checkbox, labelled } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import { Field } from '../../widgets/field.js';
import { Selector } from '../../widgets/selector.js';
import { unreadCondition } from './misreading.js';
import type { Searching } from './searching.js';

type Mode = 'contains' | 'starts' | 'equals' | 'between';

/** One field's condition, as it is typed in a query. */
function spell(field: string, mode: Mode, value: string, upTo: string): string {
  const isRange = RANGE_FIELDS.some((name) => name === field);
  if (value === '' && (mode !== 'between' || upTo === '')) return '';
  if (mode !== 'between')
    return `${field}:${isRange ? '' : { contains: field === 'tag' ? '~' : '', starts: '^', equals: '=' }[mode]}${quote(value)}`;
  if (!isRange && field !== 'title') throw new NotexError('invalid', '"Between" works for titles, dates and numbers.');
  const range = isRange ? `${value}..${upTo}` : `[${value}..${upTo}]`;
  return `${field}:${/\s/.test(range) ? quote(range) : range}`;
}

/** One that is left open would take in the conditions written after it. */
function closeQuotation(typed: string): string {
  return parseQuery(`${typed} more`).length > parseQuery(typed).length ? typed : `${typed}"`;
}

/** The query language as a dialog. It writes a query, which shows the user how to type it next time. */
export async function askOptions(form: Searching): Promise<void> {
  const { host } = form.context.slot;
  const words = new Field(form.field.text);
  const [phrase, without, tags, under, dates, value, upTo] = [
    new Field(),
    new Field(),
    new Field(),
    new Field(),
    new Field(),
    new Field(),
    new Field(),
  ];
  const kind = new Selector({
    '': t('any note'),
    task: t('with tasks'),
    event: t('events'),
    encrypted: t('encrypted'),
    conflict: t('with a conflict'),
  });
  const field = new Selector({
    title: t('Title'),
    text: t('Text'),
    file: t('File name'),
    tag: t('Tag'),
    date: t('Date'),
    created: t('Created'),
    changed: t('Changed'),
    number: t('Number'),
  });
  const mode = new Selector<Mode>({
    contains: t('contains'),
    starts: t('starts with'),
    equals: t('equals'),
    between: t('is between'),
  });
  const everywhere = new Checkbox(t('In all documents'), form.spansWorkspace);
  const within = new Checkbox(t('Within the earlier searches'), true);

  const typed = (input: Field) => input.text.trim();
  const ranged = (condition: string) => {
    const text = unreadCondition(parseQuery(condition, host.settings.dateOrder));
    if (text === undefined) return condition;
    throw text.startsWith('number:')
      ? new NotexError('invalid', '"{text}" cannot be read. Numbers look like 12 or -0.5.', { text })
      : new NotexError('invalid', '"{text}" cannot be read. Dates look like 2026-03-31, 2026-03 or 2026.', { text });
  };
  const query = () =>
    [
      closeQuotation(typed(words)),
      typed(phrase) && `"${typed(phrase).replaceAll('"', '""')}"`,
      ...typed(without)
        .split(/\s+/)
        .map((word) => word && `-${quote(word)}`),
      typed(tags) && `tag:${/[\s"]/.test(typed(tags)) ? quote(typed(tags)) : typed(tags)}`,
      typed(under) && `in:${quote(typed(under))}`,
      typed(dates) && ranged(`date:${/\s/.test(typed(dates)) ? quote(typed(dates)) : typed(dates)}`),
      kind.value && `is:${kind.value}`,
      ranged(spell(field.value, mode.value, typed(value), typed(upTo))),
    ]
      .filter(Boolean)
      .join(' ');

  const controls = [
    ...labelled(
      [t('Words'), words],
      [t('Phrase'), phrase],
      [t('Without'), without],
      [t('Any of the tags'), tags, t('with commas between')],
      [t('Under the note'), under, t('title or /path')],
      [t('Dates'), dates, '2026-01-01..2026-03-31'],
      [t('Kind'), kind],
      [t('Field'), field],
      [t('Mode'), mode],
      [t('Value'), value],
      [t('and'), upTo, t('for "is between"')],
    ),
    everywhere,
    ...(form.chain.length > 0 ? [within] : []),
  ];
  if (!(await confirm(host, t('Search options'), controls, t('Search'), query))) return;
  form.field.text = query();
  form.spansWorkspace = everywhere.isChecked;
  if (!within.isChecked) form.chain = [];
  form.search();
}
