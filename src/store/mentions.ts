import { mentionTargets } from '../model/mentions.js';
import type { NoteId, NoteState } from '../model/note.js';
import type { Document } from './document.js';
import { isLive } from './graph.js';
import type { Sql } from './sql.js';
import { notesTitled } from './titles.js';

type Mentions = NoteState['mentions'];

/** The note that a target in a body means: the one it was bound to while that lives, else one of that title. */
export function resolveMention(sql: Sql, mentions: Mentions, target: string): NoteId | undefined {
  const bound = mentions.find(([spelled]) => spelled === target)?.[1];
  return bound !== undefined && isLive(sql, bound) ? bound : notesTitled(sql, target)[0];
}

function isStillWritten(body: string, target: string): boolean {
  return body.includes(`(${target}`) || body.includes(`<${target}`) || body.includes(`]: ${target}`);
}

/** Binds the mentions of a new body. One that was bound before keeps its note, which is how it survives a rename. */
export function bindMentions(sql: Sql, body: string, earlier: Mentions): Mentions {
  const targets = mentionTargets(body);
  // An import also binds ordinary Markdown links to the files that became notes.
  const mentions = new Map(earlier.filter(([target]) => targets.has(target) || isStillWritten(body, target)));
  for (const target of targets) {
    const bound = mentions.get(target);
    const note = bound !== undefined && isLive(sql, bound) ? bound : notesTitled(sql, target)[0];
    if (note !== undefined) mentions.set(target, note);
  }
  return [...mentions];
}

export function mentionedBy(document: Document, id: NoteId): NoteId[] {
  return document.sql.values('SELECT note.id FROM mention JOIN note ON note.key = mention.note WHERE target = ?', id);
}
