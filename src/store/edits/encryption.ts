import { NotexError } from '../../model/errors.js';
import { newBody, ROOT, type Attachment, type NoteId, type Snapshot } from '../../model/note/note.js';
import { mynotexPartsOf } from '../../model/note/sealed.js';
import { unknownKeys } from '../../model/note/unknown.js';
import type { Progress } from '../../model/progress.js';
import { deriveKey, newRecipe, type Key } from '../../system/cipher.js';
import { openValue, recipeOf } from '../../system/envelope.js';
import type { Document } from '../document/document.js';
import { storeDraftRecord } from '../document/draft-files.js';
import { Eraser, wipeTraces } from '../document/erasure.js';
import { readHead, writeNote } from '../document/heads.js';
import { eraseUndone, expectUndone, plainContentOf } from '../document/undone.js';
import type { Transaction } from '../document/view.js';
import { keyToWrite, readContent, storeContent } from '../encryption/contents.js';
import { resealDrafts } from '../encryption/drafts.js';
import { plainCopiesOf, type PlainCopy } from '../encryption/plain-copies.js';
import { flagCollision, hidesCollision, NoteSeal, outerState, sealOf, sealSnapshot } from '../encryption/seal.js';
import { readNote, requireLive } from './notes.js';

async function withAttachmentsUnder(
  { sql }: Transaction,
  note: Snapshot,
  key: Key | undefined,
  progress: Progress,
): Promise<Snapshot> {
  const attachments: Attachment[] = [];
  for (const attachment of note.state.attachments) {
    const isAsWanted = sealOf(note)?.keyOf(attachment) === key;
    attachments.push(
      isAsWanted
        ? attachment
        : {
            ...(await storeContent(sql, key, attachment.name, readContent(sql, note, attachment), progress)),
            ...unknownKeys('attachments', attachment),
          },
    );
  }
  return { state: { ...note.state, attachments }, body: note.body };
}

/** What the user should be told of an encryption. */
export interface Encrypted {
  /** Changes that were undone have been erased, and cannot be redone. */
  readonly endedRedo: boolean;
  readonly copies: readonly PlainCopy[];
}

/** Writes the note and its drafts under `key`, and erases every version before that. */
async function sealNote(document: Document, tx: Transaction, eraser: Eraser, id: NoteId, key: Key, progress: Progress) {
  const note = readNote(tx, id);
  keyToWrite(note);
  progress.begin(null);
  const next = await withAttachmentsUnder(tx, note, key, progress);
  // What was typed while that went on. The next transaction removes the files.
  document.draftFiles.moveInto(tx.sql);
  const head = writeNote(tx, id, sealOf(note)?.sealWith(key, next) ?? sealSnapshot(key, next));
  const drafts = resealDrafts(tx, { ...head, ...new NoteSeal(head, [key]).view });
  eraser.erasePast(id);
  for (const draft of drafts) storeDraftRecord(tx.sql, draft);
}

/** Seals a note, and takes all that it has had readable out of the file. It cannot be undone. */
async function sealForGood(document: Document, id: NoteId, key: Key, progress: Progress): Promise<Encrypted> {
  const encrypted = await document.transactInSteps('change', progress, async (tx) => {
    const secret = plainContentOf(tx.sql, id);
    const eraser = new Eraser(tx);
    await sealNote(document, tx, eraser, id, key, progress);
    const endedRedo = await eraseUndone(tx, eraser, [secret], progress);
    expectUndone(tx.sql);
    await eraser.finish(progress);
    return { endedRedo, copies: plainCopiesOf(tx.sql, secret) };
  });
  await wipeTraces(document, progress);
  return encrypted;
}

export function requireEncryptable(document: Document, id: NoteId): void {
  document.requireWritable();
  if (id === ROOT)
    throw new NotexError('not-allowed', 'The root cannot be encrypted. Give the whole document a password instead.');
  requireLive(document.sql, id);
}

/** Encrypts a note, or gives an unlocked one another password. It is locked afterwards. */
export async function encryptNote(
  document: Document,
  id: NoteId,
  password: string,
  progress: Progress,
): Promise<Encrypted> {
  requireEncryptable(document, id);
  if (password === '') throw new NotexError('invalid', 'The password is empty.');
  const encrypted = await sealForGood(document, id, await deriveKey(password, newRecipe()), progress);
  lockNote(document, id);
  return encrypted;
}

/** Makes an unlocked note a plain one. */
export async function decryptNote(document: Document, id: NoteId, progress: Progress): Promise<void> {
  await document.transactInSteps({ kind: 'decrypt', subject: id }, progress, async (tx) => {
    const note = readNote(tx, id);
    const { title } = note.state;
    if (!keyToWrite(note)) throw new NotexError('not-encrypted', '"{title}" is not encrypted.', { title });
    if (sealOf(note)?.unopened.length) {
      throw new NotexError('note-locked', '"{title}" also holds a version under another password. Give that one too.', {
        title,
      });
    }
    const { state, body } = await withAttachmentsUnder(tx, note, undefined, progress);
    writeNote(
      tx,
      id,
      { state: { ...outerState(state), encrypted: false }, body: newBody(body.text()) },
      { decrypts: true },
    );
  });
  // Undoing this must give a locked note.
  lockNote(document, id);
}

export class WrongNotePassword extends NotexError {
  constructor(title: string) {
    super('wrong-password', 'Wrong password for "{title}", or its text is damaged.', { title });
  }
}

export interface Unlocked {
  /** It held a version from another device that was plain or under another key. That is now encrypted with the rest. */
  readonly wasMixed: boolean;
  /** It was edited on two devices, and the edits have turned out to collide. */
  readonly hasCollided: boolean;
  /** It also holds a version that this password does not open. */
  readonly needsAnother: boolean;
}

/** Lets `readNote` see into the note until `lockNote`. A wrong password changes nothing. */
export async function unlockNote(
  document: Document,
  id: NoteId,
  password: string,
  progress: Progress,
): Promise<Unlocked> {
  const { state, body } = readHead(document.sql, id);
  if (!state.encrypted) throw new NotexError('not-encrypted', '"{title}" is not encrypted.', { title: state.title });
  const lines = body.text().split('\n');
  const keys: Key[] = [];
  for (const recipe of new Set(lines.flatMap((line) => recipeOf(line) ?? []))) {
    const key = await deriveKey(password, recipe);
    if (lines.some((line) => recipeOf(line) === recipe && openValue(key, line))) keys.push(key);
  }
  const converting = lines.some(mynotexPartsOf)
    ? await (await import('./mynotex-encryption.js')).keyFromMynotex(document.sql, lines, password)
    : undefined;
  if (converting) keys.push(converting);
  if (keys.length === 0) throw new WrongNotePassword(state.title);

  const keyring = document.keyring;
  keyring.set(id, [...(keyring.get(id) ?? []), ...keys]);
  const seal = sealOf(readNote(document, id));
  const wasMixed = seal?.isMixed === true && !document.isReadOnly && !converting;
  const key = seal?.key;
  if ((wasMixed || (converting && !document.isReadOnly)) && key) {
    await document.transactInSteps('change', progress, async (tx) => {
      const eraser = new Eraser(tx);
      await sealNote(document, tx, eraser, id, key, progress);
      await eraser.finish(progress);
    });
    await wipeTraces(document, progress);
  }
  const hasCollided = hidesCollision(document, readHead(document.sql, id));
  if (hasCollided && !document.isReadOnly)
    await document.transactInSteps('change', progress, (tx) =>
      Promise.resolve(flagCollision(tx, readHead(tx.sql, id))),
    );
  document.changes.announce();
  return { wasMixed, hasCollided, needsAnother: Boolean(seal?.unopened.length) };
}

export function lockNote(document: Document, id: NoteId): void {
  if (document.keyring.delete(id)) document.changes.announce();
}
