import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import { isEdited, mergeSnapshots, type Side } from '../../model/merge/merge.js';
import { sameSnapshot, sameValue, type NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { childrenOf, isLive, pathTo } from '../derived/graph.js';
import { indexInSteps } from '../derived/indexing.js';
import type { Document } from '../document/document.js';
import { Eraser, wipeTraces } from '../document/erasure.js';
import { readHead, writeNote } from '../document/heads.js';
import { knownLists, linkPosition, writeLink } from '../document/links.js';
import {
  findStep,
  markStep,
  type Action,
  type ActionKind,
  type Step,
  type UndoDirection,
  type UndoScope,
} from '../document/undo-log.js';
import { eraseUndone, expectUndone, plainContentOf } from '../document/undone.js';
import type { Transaction, View } from '../document/view.js';
import { findRow } from '../queries/lists.js';
import { authorOfText } from '../records/authors.js';
import { readRevision } from '../records/revisions.js';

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

/** In the order written, which has a long list live only while its rows come or go one by one. */
const NOTES_OF_STEP = `
  SELECT action_note.note, before, after FROM action_note CROSS JOIN revision ON revision.id = after
  WHERE action = ? ORDER BY sequence`;

/** The step that undo or redo would take. */
export function nextStep(
  { sql, session }: Document,
  direction: UndoDirection,
  scope: UndoScope = 'any',
): Step | undefined {
  return findStep(sql, session, direction, scope);
}

/** `move "Budget"`, or just `move` if it took several notes. */
export function describeStep(view: View, { kind, subject }: Action): string {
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
    decrypt: t('decrypt'),
  };
  const title = subject === null ? '' : (findRow(view, subject)?.title ?? '');
  return title === '' ? names[kind] : t('{action} "{title}"', { action: names[kind], title });
}

/** Merges the inverse into the note as it is now, which spares what has been changed elsewhere since. */
export function revertNote(tx: Transaction, { note, before, after }: NoteStep, direction: UndoDirection): void {
  const { sql } = tx;
  const later = readRevision(sql, after);
  const earlier: Side =
    before === null
      ? { ...later, state: { ...later.state, trashed: { at: later.time, reason: 'withdrawn' } } }
      : readRevision(sql, before);
  const [from, to] = direction === 'undo' ? [later, earlier] : [earlier, later];
  const head = readHead(sql, note);
  // A sync can hold back the erasure of its past, and with it that of its steps.
  if (head.state.trashed?.reason === 'erased') return;
  const authorOf = (side: number, passage: string) =>
    authorOfText(sql, side ? readRevision(sql, to.id) : head, passage);
  const merged = sameSnapshot(head, from) ? to : mergeSnapshots(from, head, to, authorOf);
  // Taking back an edit is no reason to bring back a note that has been deleted elsewhere.
  const { trashed } = sameValue(from.state.trashed, to.state.trashed) ? head.state : merged.state;
  // A deletion that is made again knows the lists as they are now.
  const renewed = trashed && !head.state.trashed ? { ...trashed, lists: knownLists(sql, note) } : trashed;
  const next = { state: { ...merged.state, trashed: renewed }, body: merged.body };
  if (sameSnapshot(head, next)) return;
  if (trashed) for (const child of childrenOf(sql, note)) tx.maybeOrphans.add(child);
  else if (head.state.trashed) tx.maybeOrphans.add(note);
  writeNote(tx, note, next, { time: isEdited(head, next) ? undefined : head.time });
}

/** Leaves alone a link that has been changed elsewhere since. Returns its position if it took the link away. */
function revertLink(
  tx: Transaction,
  { parent, child, before, after }: LinkStep,
  direction: UndoDirection,
): string | null {
  const [from, to] = direction === 'undo' ? [after, before] : [before, after];
  const now = linkPosition(tx.sql, parent, child) ?? null;
  if (now === from || to === null) writeLink(tx, parent, child, to);
  return to === null ? now : null;
}

/**
 * Puts back the links that a live note cannot do without, as when a new note has been edited elsewhere, or the list
 * that one came from is gone.
 */
async function keepPaths(tx: Transaction, removed: ReadonlyMap<LinkStep, string>, progress: Progress): Promise<void> {
  const { sql, maybeOrphans } = tx;
  const reached = new Set<NoteId>();
  const lost = new Set<NoteId>();
  for (const [{ parent, child }, position] of removed) {
    if (isLive(sql, child) && !pathTo(sql, child, { reached, lost })) {
      writeLink(tx, parent, child, position);
      maybeOrphans.add(child);
    }
    await progress.advance(0);
  }
  // The commit would look at each of these without a pause.
  for (const id of maybeOrphans) {
    if (!isLive(sql, id) || pathTo(sql, id, { reached, lost })) maybeOrphans.delete(id);
    await progress.advance(0);
  }
}

/** Takes one step back or forward. It is a change like any other, so it syncs and stays in each note's history. */
export async function undoOrRedo(
  document: Document,
  direction: UndoDirection,
  progress: Progress,
  scope: UndoScope = 'any',
): Promise<Step> {
  const taken = await document.transactInSteps('change', progress, async (tx) => {
    const { sql } = tx;
    const step = findStep(sql, document.session, direction, scope);
    if (!step)
      throw direction === 'undo'
        ? new NotexError('nothing-to-undo', 'There is nothing to undo.')
        : new NotexError('nothing-to-redo', 'There is nothing to redo.');
    const notes = sql.rows<NoteStep>(NOTES_OF_STEP, step.key);
    if (direction === 'undo') notes.reverse();
    await progress.advance(0);
    const links = sql.rows<LinkStep>('SELECT parent, child, before, after FROM action_link WHERE action = ?', step.key);
    progress.begin(notes.length + links.length);

    for (const note of notes) {
      revertNote(tx, note, direction);
      await progress.advance();
    }
    const removed = new Map<LinkStep, string>();
    for (const link of links) {
      const position = revertLink(tx, link, direction);
      if (position !== null) removed.set(link, position);
      await progress.advance();
    }
    await keepPaths(tx, removed, progress);
    await indexInSteps(sql, progress);
    markStep(sql, step, direction);
    if (step.kind === 'decrypt' && step.subject !== null) {
      // To undo that is to encrypt again, and the plain text must go as it does then.
      const eraser = new Eraser(tx);
      const secret = plainContentOf(sql, step.subject);
      eraser.erasePast(step.subject);
      await eraseUndone(tx, eraser, [secret], progress);
      expectUndone(sql);
      await eraser.finish(progress);
    }
    return step;
  });
  if (taken.kind === 'decrypt') await wipeTraces(document, progress);
  return taken;
}
