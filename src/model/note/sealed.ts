import type { NoteState, Snapshot } from './note.js';

/** What an envelope holds: all that could give away a note's text. */
export interface Secret {
  readonly text: string;
  readonly mentions: NoteState['mentions'];
  /** The real name and size of each attachment, by the random label that it goes by outside. */
  readonly files: Readonly<Record<string, { readonly name: string; readonly size: number }>>;
}

// The body of an encrypted note is one line for each version that it holds: usually one envelope, more after
// edits on two devices. A version that was written plain on another device is such a line too, until the next unlock.
const PLAIN = 'plain:';

export function plainSecretOf(line: string): Secret | undefined {
  return line.startsWith(PLAIN) ? (JSON.parse(line.slice(PLAIN.length)) as Secret) : undefined;
}

// A note that was encrypted in MyNotex is such a line as well, until it is first unlocked.
const MYNOTEX = 'mynotex:';

/** What MyNotex stores of an encrypted note, both in base64: a constant that tests the password, and the text. */
interface MynotexParts {
  readonly check: string;
  readonly text: string;
}

export function mynotexLine({ check, text }: MynotexParts): string {
  return MYNOTEX + [check, text].map((part) => part.replace(/[\s:]/g, '')).join(':');
}

export function mynotexPartsOf(line: string): MynotexParts | undefined {
  if (!line.startsWith(MYNOTEX)) return undefined;
  const [, check = '', text = ''] = line.split(':');
  return { check, text };
}

export function plainLine({ state, body }: Snapshot): string {
  return PLAIN + JSON.stringify({ text: body.text(), mentions: state.mentions, files: {} });
}

// Versions that wait to be merged are followed by the envelopes that they were made from, and by a plan of the merge.
export const BASE = 'base:';
export const PLAN = 'merge:';

export function versionLines(body: string): string[] {
  return body.split('\n').filter((line) => !line.startsWith(BASE) && !line.startsWith(PLAN));
}
