import { isLive, parentsOf, shortestPath } from '../../api/lists.js';
import { isLocked, mentionedBy, resolveMention, type Revision } from '../../api/notes.js';
import type { Document } from '../../api/workspace.js';
import { formatEvent } from '../../i18n/events.js';
import { t } from '../../i18n/translate.js';
import { escapeMarkdown, markdownLink } from '../../markdown/escape.js';
import { groupDigits } from '../../model/errors.js';
import { mentionTargets } from '../../model/note/mentions.js';
import { ROOT, type NoteId } from '../../model/note/note.js';
import { quote } from '../../model/query/query.js';
import { planTasks } from '../../model/tasks/tasks.js';
import { localDate } from '../../model/time/dates.js';
import { summaryOf } from '../tasks/summary.js';
import { breadcrumbs, formatBytes, formatTime, functionName } from '../wording.js';

const MOST_LISTED = 200;

const searching = (label: string, query: string) => markdownLink(label, 'search', query);

function section(title: string, items: readonly string[]): string[] {
  if (items.length === 0) return [];
  const more = items.length > MOST_LISTED ? ['', t('and {more} more', { more: items.length - MOST_LISTED })] : [];
  return ['', `### ${title}`, ...items.slice(0, MOST_LISTED).map((item) => `- ${item}`), ...more];
}

function factsOf({ state, time }: Revision): string[] {
  const day = (label: string, field: string, date: string) => searching(label, `${field}:${date}`);
  const facts = [
    [t('Tags'), state.tags.map((tag) => searching(`#${tag}`, `tag:${quote(tag)}`)).join(' ')],
    [t('Number'), groupDigits(state.number ?? '')],
    [t('Function'), state.function ? t('{function} of the children', { function: functionName(state.function) }) : ''],
    [t('Date'), day(state.date, 'date', state.date)],
    [t('Event'), state.event ? markdownLink(formatEvent(state.event), 'command', 'schedule.remind') : ''],
    [t('Created'), day(formatTime(state.created), 'created', localDate(state.created))],
    [t('Changed'), markdownLink(formatTime(time), 'command', 'note.history')],
  ];
  return facts.filter(([, value]) => value !== '').map(([label, value]) => `**${label}:** ${value}  `);
}

function mentionsIn(document: Document, note: Revision): string[] {
  if (isLocked(note)) return [];
  const { state, body } = note;
  const targets = new Set([...mentionTargets(body.text()), ...state.mentions.map(([target]) => target)]);
  const linkTo = (target: string) => {
    const id = resolveMention(document, state.mentions, target);
    return id === undefined ? `${escapeMarkdown(target)} (${t('no such note')})` : `[[${id}]]`;
  };
  return [...new Set([...targets].map(linkTo))];
}

/** All that is known about a note and all that it is tied to, as Markdown whose links lead there. */
export function cardOf(document: Document, revision: Revision): string {
  const { note, state } = revision;
  const parentLink = (id: NoteId) => {
    const path = id === ROOT ? [ROOT] : shortestPath(document, id).slice(1);
    return markdownLink(breadcrumbs(document, path), 'parent', id);
  };
  const tasks = summaryOf(planTasks(state.tasks), true);
  const mentioners = mentionedBy(document, note).filter((id) => isLive(document, id));
  return [
    ...factsOf(revision),
    ...section(t('In the lists'), parentsOf(document, note).map(parentLink)),
    ...section(t('Mentions'), mentionsIn(document, revision)),
    ...section(
      t('Mentioned by'),
      mentioners.map((id) => `[[${id}]]`),
    ),
    ...section(
      t('Attachments'),
      state.attachments.map(({ name, size }) => `${markdownLink(name, 'attachment', name)} ${formatBytes(size)}`),
    ),
    ...section(t('Tasks'), state.tasks.length > 0 ? [markdownLink(tasks, 'command', 'note.tasks')] : []),
  ].join('\n');
}
