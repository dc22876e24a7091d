import { openDisputes } from '../../../src/model/merge/disputes.js';
import { plainSecretOf, versionLines } from '../../../src/model/note/sealed.js';
import { readHead } from '../../../src/store/document/heads.js';
import { revisionsOf } from '../../../src/store/records/revisions.js';
import { deriveKey } from '../../../src/system/cipher.js';
import { openValue, recipeOf } from '../../../src/system/envelope.js';

export const NOTE_PASSWORDS = ['red', 'green'];

// Every edit writes a word that no other does: `title…end` in a title or a task's name, and `word…end` anywhere else.
export const wordsIn = (text: string): string[] => text.match(/(?:title|word)[1-9]\d*end/g) ?? [];

async function secretOf(line: string) {
  const recipe = recipeOf(line);
  if (!recipe) return plainSecretOf(line);
  const keys = await Promise.all(NOTE_PASSWORDS.map((password) => deriveKey(password, recipe)));
  return keys.map((key) => openValue(key, line)).find(Boolean);
}

/** All that can be read in a version, given its passwords. */
async function wordsOf({ state, body }): Promise<string[]> {
  const secrets = state.encrypted
    ? await Promise.all(versionLines(body.text()).map(secretOf))
    : [{ text: body.text() }];
  const nameOf = ({ name }) => secrets.map(({ files }) => files?.[name]?.name).find(Boolean) ?? name;
  const { title, tags, tasks, released, attachments } = state;
  const fields = [title, tags, tasks, released, attachments.map(nameOf), openDisputes(state)];
  return wordsIn(JSON.stringify([fields, secrets.map(({ text }) => text)]));
}

export const notesOf = ({ sql }): string[] => sql.values('SELECT id FROM note ORDER BY id');

/** By word, the note that shows it. */
export async function shownWords(document): Promise<Map<string, string>> {
  const shown = new Map();
  for (const note of notesOf(document)) {
    for (const word of await wordsOf(readHead(document.sql, note))) shown.set(word, note);
  }
  return shown;
}

/** Knows where each edit must be found in the end. */
export class Edits {
  private readonly written = new Map<string, string>();
  /** Taken out of their note by a user who saw them there. */
  private readonly replaced = new Set<string>();
  private readonly erasedNotes = new Set<string>();
  /** Encrypting any note may erase these, on any device. */
  private readonly undone = new Set<string>();

  noteChange(before: Map<string, string>, after: Map<string, string>, isNew: (word: string) => boolean): void {
    for (const [word, note] of after) if (isNew(word)) this.written.set(word, note);
    for (const word of before.keys()) if (!after.has(word)) this.replaced.add(word);
  }

  noteUndo({ sql }, before: Map<string, string>, after: Map<string, string>): void {
    for (const [word, note] of before) {
      const isWithdrawn = readHead(sql, note).state.trashed?.reason === 'withdrawn';
      if (isWithdrawn) this.erasedNotes.add(note);
      if (isWithdrawn || !after.has(word)) this.undone.add(word);
    }
  }

  noteErasures(notes: string[]): void {
    for (const note of notes) this.erasedNotes.add(note);
  }

  /** They never left a document that has been thrown away. */
  forget(words: Iterable<string>): void {
    for (const word of words) this.written.delete(word);
  }

  async lostFrom(document): Promise<string[]> {
    const shown = await shownWords(document);
    const lost = [];
    for (const [word, note] of this.written) {
      const mayBePast = this.replaced.has(word);
      if (shown.has(word) || this.undone.has(word) || (mayBePast && this.erasedNotes.has(note))) continue;
      const past = mayBePast ? revisionsOf(document.sql, note) : [];
      if (!(await Promise.all(past.map(wordsOf))).flat().includes(word)) lost.push(`${word} of ${note}`);
    }
    return lost;
  }
}
