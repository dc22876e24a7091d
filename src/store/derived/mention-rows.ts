import { mentionTargets, noteAddresses, titlesMeant } from '../../model/note/mentions.js';
import type { Snapshot } from '../../model/note/note.js';
import { fold } from '../../model/text/fold.js';

/** The mentions that were written before any note had such a title. */
export function unboundTargets({ state, body }: Snapshot): string[] {
  if (state.encrypted) return [];
  const bound = new Map(state.mentions);
  const text = body.text();
  return [...new Set([...mentionTargets(text), ...noteAddresses(text)])].filter((target) => !bound.has(target));
}

/** Stands for the note's id in the table of mentions, while a mention knows only a title. */
export function awaitedTitle(title: string): string {
  return `[[${fold(title)}]]`;
}

export function mentionRows(head: Snapshot): string[] {
  return [
    ...head.state.mentions.map(([, note]) => note),
    ...unboundTargets(head).flatMap(titlesMeant).map(awaitedTitle),
  ];
}
