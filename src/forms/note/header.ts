import { parentsOf, readList } from '../../api/lists.js';
import { disputesOf, readNote } from '../../api/notes.js';
import { readPlan } from '../../api/tasks.js';
import { formatDispute } from '../../i18n/disputes.js';
import { formatOccurrence } from '../../i18n/events.js';
import { plural, t } from '../../i18n/translate.js';
import { formatValue } from '../../model/note/numbers.js';
import type { Span } from '../../terminal/style.js';
import { theme } from '../../widgets/theme.js';
import type { ListRow } from '../form.js';
import { dueMark } from '../schedule/wording.js';
import { summaryOf } from '../tasks/summary.js';
import { titleList, titleOf } from '../wording.js';

const CHILDREN_SHOWN = 30;

/** The lines above a note's text: its title, date and tags, and where else it is. */
export function headerOf({ document, note, parent }: ListRow): Span[][] {
  const facts: Span[] = [{ text: note.date, style: theme.muted }];
  const add = (span: Span) => facts.push({ text: ' · ', style: theme.muted }, span);
  if (note.tags.length > 0) add({ text: note.tags.map((tag) => `#${tag}`).join(' '), style: theme.tag });
  if ((note.number ?? note.function) !== null) add({ text: formatValue(note), style: theme.code });
  if (note.attachments > 0)
    add({ text: plural(note.attachments, '{count} file', '{count} files'), style: theme.muted });
  const lines = [[{ text: titleOf(document, note), style: { bold: true } }], facts];

  if (note.due !== null) lines.push([dueMark(note.due, (due) => ` ${formatOccurrence(due)}`)]);
  if (note.tasks > 0) lines.push([{ text: `☑ ${summaryOf(readPlan(document, note.id))}`, style: theme.good }]);
  if (note.parents > 1) {
    const others = parentsOf(document, note.id).filter((id) => id !== parent);
    const lists = titleList(document, others);
    const text = parent === null ? t('In: {lists}', { lists }) : t('Also in: {lists}', { lists });
    lines.push([{ text, style: theme.muted }]);
  }
  if (note.conflict)
    lines.push([{ text: t('Two changes collided, and both are kept. Alt-K compares them.'), style: theme.warning }]);
  for (const dispute of note.conflict ? disputesOf(document, readNote(document, note.id)) : [])
    lines.push([{ text: formatDispute(dispute), style: theme.warning }]);
  return [...lines, []];
}

/** What a note without text shows instead: the first of its children, as mentions. */
export function contentsOf({ document, note }: ListRow): string {
  const children = note.children > 0 ? readList(document, note.id, null, 1, CHILDREN_SHOWN) : [];
  const more = note.children - children.length;
  return [...children.map(({ id }) => `- [[${id}]]`), ...(more > 0 ? ['', t('and {more} more', { more })] : [])].join(
    '\n',
  );
}
