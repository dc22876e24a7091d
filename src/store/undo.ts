import { t } from '../i18n/translate.js';
import { UserError } from '../model/errors.js';
import { isEdited, mergeSnapshots, type Side } from '../model/merge.js';
import { sameSnapshot, type NoteId } from '../model/note.js';
import type { Progress } from '../model/progress.js';
import type { Document } from './document.js';
import { childrenOf, isLive } from './graph.js';
import { readHead, writeNote } from './heads.js';
import type { Action, ActionKind, Change } from './journal.js';
import { linkPosition, writeLink } from './links.js';
import { findRow } from './lists.js';
import { readRevision } from './revisions.js';

export type Travel = 'undo' | 'redo';

export interface Step extends Action {
  readonly key: number;
}

interface NoteStep {
  readonly note: NoteId;
  readonly before: string | null;
  readonly after: string;
}

interface LinkStep {
  readonly parent: NoteId;
  readonly child: NoteId;
  readonly before: string | null;
  readonly after: string | null;
}

/** The step that undo or redo would take. */
export function nextStep({ sql }: Document, travel: Travel): Step | undefined {
  const which = travel === 'undo' ? 'undone = 0 ORDER BY key DESC' : 'undone = 1 ORDER BY key';
  return sql.row<Step>(`SELECT key, kind, subject FROM action WHERE ${which} LIMIT 1`);
}

/** `move "Budget"`, or just `move` if it took several notes. */
export function describeStep(document: Document, { kind, subject }: Action): string {
  const names: Record<ActionKind, string> = {
    add: t('add'),
    edit: t('edit'),
    link: t('link'),
    unlink: t('remove'),
    copy: t('copy'),
    move: t('move'),
    reorder: t('reorder'),
    delete: t('delete'),
    restore: t('restore'),
    import: t('import'),
  };
  const title = subject === null ? '' : (findRow(document, subject)?.title ?? '');
  return title === '' ? names[kind] : `${names[kind]} "${title}"`;
}

/** Merges the inverse into the note as it is now, which spares what has been changed elsewhere since. */
function revertNote(change: Change, { note, before, after }: NoteStep, travel: Travel): void {
  const { sql } = change;
  const later = readRevision(sql, after);
  const earlier: Side =
    before === null
      ? { ...later, state: { ...later.state, trashed: { at: later.time, reason: 'withdrawn' } } }
      : readRevision(sql, before);
  const [from, to] = travel === 'undo' ? [later, earlier] : [earlier, later];
  const head = readHead(sql, note);
  const next = sameSnapshot(head, from) ? to : mergeSnapshots(from, head, to);
  if (sameSnapshot(head, next)) return;
  if (next.state.trashed) for (const child of childrenOf(sql, note)) change.maybeOrphans.add(child);
  else if (head.state.trashed) change.maybeOrphans.add(note);
  writeNote(change, note, next, { time: isEdited(head, next) ? change.time : head.time });
}

function revertLink(change: Change, { parent, child, before, after }: LinkStep, travel: Travel): void {
  const [from, to] = travel === 'undo' ? [after, before] : [before, after];
  const now = linkPosition(change.sql, parent, child) ?? null;
  const isAsLeft = now === from || (to === null && now !== null);
  if (!isAsLeft) return;
  writeLink(change, parent, child, to);
  if (to === null) change.maybeOrphans.add(child);
}

/** Takes one step back or forward. It is a change like any other, so it syncs and stays in each note's history. */
export function takeStep(document: Document, travel: Travel, progress: Progress): Promise<Step> {
  return document.changeInSteps(null, async (change) => {
    const { sql } = change;
    const step = nextStep(document, travel);
    if (!step)
      throw travel === 'undo' ? new UserError('There is nothing to undo.') : new UserError('There is nothing to redo.');
    const notes = sql.rows<NoteStep>('SELECT note, before, after FROM action_note WHERE action = ?', step.key);
    const links = sql.rows<LinkStep>('SELECT parent, child, before, after FROM action_link WHERE action = ?', step.key);
    progress.begin(notes.length + links.length);

    // A new note that has been edited elsewhere is not withdrawn, and so keeps its place.
    const spared = new Set<NoteId>();
    for (const note of notes) {
      revertNote(change, note, travel);
      if (travel === 'undo' && note.before === null && isLive(sql, note.note)) spared.add(note.note);
      await progress.advance();
    }
    for (const link of links) {
      if (!spared.has(link.child)) revertLink(change, link, travel);
      await progress.advance();
    }
    sql.run('UPDATE action SET undone = ? WHERE key = ?', Number(travel === 'undo'), step.key);
    return step;
  });
}
