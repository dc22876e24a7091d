import { NotexError } from '../../model/errors.js';
import { mergeSealed } from '../../model/merge/merge-sealed.js';
import { fileNameKey, takeUnusedName } from '../../model/note/namesakes.js';
import {
  sameValue,
  type Attachment,
  type NoteId,
  type NoteState,
  type Seal,
  type Snapshot,
} from '../../model/note/note.js';
import { plainSecretOf, versionLines, type Secret } from '../../model/note/sealed.js';
import { unknownKeys } from '../../model/note/unknown.js';
import type { Key } from '../../system/cipher.js';
import { openValue, recipeOf, sealValue } from '../../system/envelope.js';
import { writeNote } from '../document/heads.js';
import type { Transaction, View } from '../document/view.js';
import type { Revision } from '../records/revisions.js';

export class Locked extends NotexError {
  constructor(title: string) {
    super('note-locked', '"{title}" is encrypted, and needs its password.', { title });
  }
}

/**
 * An encrypted version, seen through the keys at hand. `view` reads like any note and can be changed like one: it carries
 * this object along, and `writeNote` has it seal the result. Without a key, asking for the text is an error.
 */
export class NoteSeal implements Seal {
  readonly view: Snapshot;
  /** What a new text is encrypted with. */
  readonly key: Key | undefined;
  /** Whether it holds a version that is not under `key`: a plain one, or one that another key has opened. */
  readonly isMixed: boolean;
  /** Versions under a password that has not been given. They are kept as they are. */
  readonly unopened: readonly string[];
  private readonly keysByLabel = new Map<string, Key>();

  constructor(
    private readonly stored: Snapshot,
    keys: readonly Key[],
  ) {
    const open = (line: string) => {
      const key = keys.find(({ recipe, converted }) => recipe === recipeOf(line) || converted?.has(line));
      return { line, key, secret: key ? (key.converted?.get(line) ?? openValue(key, line)) : plainSecretOf(line) };
    };
    const versions = (keys.length > 0 ? versionLines(stored.body.text()) : []).map(open);
    const textOf = (line: string) => (versions.find((version) => version.line === line) ?? open(line)).secret?.text;
    this.key = keys.find((key) => versions.some((version) => version.secret && version.key === key));
    this.unopened = versions.filter(({ secret }) => !secret).map(({ line }) => line);
    const opened = versions.flatMap(({ key, secret }) => (secret && this.key ? [{ key, secret }] : []));
    for (const { key, secret } of opened)
      for (const label of Object.keys(secret.files)) if (key) this.keysByLabel.set(label, key);
    this.view = this.key
      ? this.viewOf(
          opened.map(({ secret }) => secret),
          textOf,
        )
      : this.lockedView();
    this.isMixed =
      opened.some(({ key }) => key !== this.key) || this.view.state.attachments.some(({ label }) => !label);
  }

  get isLocked(): boolean {
    return this.key === undefined;
  }

  keyOf({ label }: Attachment): Key | undefined {
    return label === undefined ? undefined : this.keysByLabel.get(label);
  }

  seal(next: Snapshot): Snapshot {
    const { stored, view, key } = this;
    const isUntouched = next.body === view.body && sameValue(next.state.attachments, view.state.attachments);
    const { mentions, attachments } = stored.state;
    if (isUntouched) return { state: { ...outerState(next.state), mentions, attachments }, body: stored.body };
    if (!key) throw new Locked(stored.state.title);
    return this.sealWith(key, next);
  }

  /** All of `next`'s attachments must have been encrypted already. */
  sealWith(key: Key, next: Snapshot): Snapshot {
    const sealed = sealSnapshot(key, next);
    const seen = new Set(this.view.state.attachments.map(({ label, name }) => label ?? name));
    const attachments = [
      ...sealed.state.attachments,
      ...this.stored.state.attachments.filter(({ name }) => !seen.has(name)),
    ];
    const text = [sealed.body.text(), ...this.unopened].join('\n');
    const conflict = this.unopened.length > 0 ? this.stored.state.conflict : next.state.conflict;
    return { state: { ...sealed.state, attachments, conflict }, body: { id: null, text: () => text } };
  }

  /** States are compared as JSON, and no key may get into that. */
  toJSON(): undefined {
    return undefined;
  }

  private lockedView(): Snapshot {
    const { state, body } = this.stored;
    const text = (): string => {
      throw new Locked(state.title);
    };
    return { state: { ...state, mentions: [], attachments: [], seal: this }, body: { id: body.id, text } };
  }

  private viewOf(secrets: readonly Secret[], textOf: (line: string) => string | undefined): Snapshot {
    const { state, body } = this.stored;
    const files = new Map(secrets.flatMap((secret) => Object.entries(secret.files)));
    const attachments = state.attachments.flatMap((attachment): Attachment[] => {
      const file = files.get(attachment.name);
      if (file)
        return [{ ...file, blob: attachment.blob, label: attachment.name, ...unknownKeys('attachments', attachment) }];
      return attachment.name.startsWith(LABEL) ? [] : [attachment];
    });
    const { text, collided } = mergeSealed(body.text(), textOf);
    const conflict = state.conflict ?? (collided ? [] : null);
    const mentions = [...new Map(secrets.flatMap((secret) => secret.mentions))];
    return {
      state: { ...state, mentions, attachments: withOwnNames(attachments), conflict, seal: this },
      body: { id: body.id, text: () => text },
    };
  }
}

/** Two devices can each have attached a file of one name, which no merge could see. */
function withOwnNames(files: readonly Attachment[]): Attachment[] {
  const taken = new Set(files.map(({ name }) => fileNameKey(name)));
  const seen = new Set<string>();
  return files.map((file) => {
    const isSecond = file.label !== undefined && seen.has(file.name);
    seen.add(file.name);
    return isSecond ? { ...file, name: takeUnusedName(file.name, taken) } : file;
  });
}

/** Starts the label of an encrypted attachment. No file's name can start so. */
export const LABEL = '/sealed/';

export function outerState(state: NoteState): NoteState {
  return { ...state, seal: undefined };
}

export function sealSnapshot(key: Key, { state, body }: Snapshot): Snapshot {
  const labelled = state.attachments.map(({ label, ...file }) => {
    if (label === undefined) throw new Error('An attachment must be encrypted before its note is');
    return { label, ...file };
  });
  const files = Object.fromEntries(labelled.map(({ label, name, size }) => [label, { name, size }]));
  const text = sealValue(key, { text: body.text(), mentions: state.mentions, files } satisfies Secret);
  const attachments = labelled.map((file) => ({
    name: file.label,
    size: file.size,
    blob: file.blob,
    ...unknownKeys('attachments', file),
  }));
  // The digest of an imported text would let a guess at it be checked.
  const source = state.source && { ...state.source, digest: '' };
  return {
    state: { ...outerState(state), encrypted: true, mentions: [], attachments, source },
    body: { id: null, text: () => text },
  };
}

/** A stored version as its reader may see it now. One that is not encrypted stays as it is. */
export function openRevision<Version extends Snapshot & { readonly note: NoteId }>(
  { keyring }: View,
  stored: Version,
): Version {
  if (!stored.state.encrypted || stored.state.seal) return stored;
  return { ...stored, ...new NoteSeal(stored, keyring.get(stored.note) ?? []).view };
}

/** Whether the versions of an encrypted head collide in a way that only its key shows, and that is not recorded yet. */
export function hidesCollision(view: View, head: Revision): boolean {
  return head.state.conflict === null && openRevision(view, head).state.conflict !== null;
}

/** Records such a collision, so that lists and locked devices show it too. Returns the head as it then is. */
export function flagCollision(tx: Transaction, head: Revision): Revision {
  if (!hidesCollision(tx, head)) return head;
  return writeNote(tx, head.note, { state: { ...head.state, conflict: [] }, body: head.body }, { time: head.time });
}

export function sealOf({ state }: Snapshot): NoteSeal | undefined {
  return state.seal instanceof NoteSeal ? state.seal : undefined;
}

export function isLocked(note: Snapshot): boolean {
  return sealOf(note)?.isLocked ?? false;
}
