import { isNoteAddress, mentionTargets, noteAddresses, readNoteAddress } from '../../model/note/mentions.js';
import { ROOT, type NoteId, type NoteState } from '../../model/note/note.js';
import type { Sql } from '../db/sql.js';
import { isListed, isLive } from '../derived/graph.js';
import { awaitedTitle, unboundTargets } from '../derived/mention-rows.js';
import { notesTitled } from '../derived/titles.js';
import { readHead, writeNote } from '../document/heads.js';
import type { Transaction, View } from '../document/view.js';
import type { Revision } from '../records/revisions.js';

type Mentions = NoteState['mentions'];

/** The note that a target in a body means: the one it was bound to while that lives, else one of that title or id. */
export function resolveMention(sql: Sql, mentions: Mentions, target: string): NoteId | undefined {
  const bound = mentions.find(([spelled]) => spelled === target)?.[1];
  return noteMeant(sql, target, bound);
}

function noteMeant(sql: Sql, target: string, bound: NoteId | undefined): NoteId | undefined {
  if (bound !== undefined && isLive(sql, bound)) return bound;
  if (isNoteAddress(target)) return noteAtAddress(sql, target);
  return notesTitled(sql, target)[0] ?? (target !== ROOT && isLive(sql, target) ? target : undefined);
}

function noteAtAddress(sql: Sql, address: string): NoteId | undefined {
  const { subjects, titles } = readNoteAddress(address);
  const titled = (names: readonly string[], accept?: (id: NoteId) => boolean) =>
    names.flatMap((title) => notesTitled(sql, title, accept));
  const lists = titled(subjects).sort((a, b) => Number(isListed(sql, ROOT, b)) - Number(isListed(sql, ROOT, a)));
  if (titles.length === 0) return lists[0];
  return titled(titles, (id) => lists.some((parent) => isListed(sql, parent, id)))[0];
}

function isStillWritten(body: string, target: string): boolean {
  return body.includes(`(${target}`) || body.includes(`<${target}`) || body.includes(`]: ${target}`);
}

/** Binds the mentions of a new body. One that was bound before keeps its note, which is how it survives a rename. */
export function bindMentions(sql: Sql, body: string, earlier: Mentions): Mentions {
  const targets = new Set([...mentionTargets(body), ...noteAddresses(body)]);
  // An import also binds ordinary Markdown links to the files that became notes.
  const mentions = new Map(earlier.filter(([target]) => targets.has(target) || isStillWritten(body, target)));
  for (const target of targets) {
    const note = noteMeant(sql, target, mentions.get(target));
    if (note !== undefined) mentions.set(target, note);
  }
  return [...mentions];
}

function mentioning(sql: Sql, target: string): NoteId[] {
  return sql.values('SELECT note.id FROM mention JOIN note ON note.key = mention.note WHERE target = ?', target);
}

/** The notes whose mentions are older than the note `id`, and so reach it only by its title. */
function mentioningByTitle(sql: Sql, id: NoteId): { head: Revision; targets: string[] }[] {
  return mentioning(sql, awaitedTitle(readHead(sql, id).state.title))
    .map((note) => readHead(sql, note))
    .map((head) => ({
      head,
      targets: unboundTargets(head).filter((target) => noteMeant(sql, target, undefined) === id),
    }))
    .filter(({ head, targets }) => head.note !== id && targets.length > 0);
}

/** Binds the mentions that reach a note only by its title, before that title changes. */
export function bindMentionsOf(tx: Transaction, id: NoteId): void {
  for (const { head, targets } of mentioningByTitle(tx.sql, id)) {
    const mentions = [...head.state.mentions, ...targets.map((target) => [target, id] as const)];
    writeNote(tx, head.note, { state: { ...head.state, mentions }, body: head.body }, { time: head.time });
  }
}

export function mentionedBy({ sql }: View, id: NoteId): NoteId[] {
  return [...new Set([...mentioning(sql, id), ...mentioningByTitle(sql, id).map(({ head }) => head.note)])];
}
