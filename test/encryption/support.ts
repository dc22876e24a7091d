import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Progress } from '../../src/model/progress.js';
import { encryptNote, unlockNote } from '../../src/store/edits/encryption.js';
import { idOf } from '../support/documents.js';

export const encrypt = (document, title, password = 'sesame') =>
  encryptNote(document, idOf(document, title), password, new Progress());

export const unlock = (document, title, password = 'sesame') =>
  unlockNote(document, idOf(document, title), password, new Progress());

/** Which of the words are in which file below a folder. */
export function tracesIn(folder, words) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .flatMap(({ parentPath, name }) => {
      const bytes = readFileSync(join(parentPath, name));
      return words.filter((word) => bytes.includes(word)).map((word) => `${word} in ${name}`);
    });
}
