import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import type { IncomingNote, IncomingPlace } from '../../model/note/incoming.js';
import type { NoteId } from '../../model/note/note.js';
import { detach } from '../../model/text/detach.js';
import type { NoteLinks } from './bind-links.js';
import type { LinkTargets } from './link-targets.js';
import { checksumOf, type OwnFields } from './own-fields.js';
import { restoreLinks } from './own-links.js';
import { sourceOf } from './paths.js';
import type { Collection, Entry } from './walk.js';

export interface OwnFile {
  readonly entry: Entry;
  /** Names it in warnings. */
  readonly file: string;
  readonly text: string;
  readonly own: OwnFields;
  /** The note that its folder stands for; null at the top. */
  readonly folder: string | null;
}

export interface Surroundings {
  readonly collection: Collection;
  readonly targets: LinkTargets;
  idOf(note: Entry): NoteId | undefined;
}

type Restored = Pick<IncomingNote, 'body' | 'places' | 'ids' | 'sort' | 'fields' | 'encrypted'>;

/** What a file that notex exported says beyond ordinary Markdown. Its mentions, files and warnings go to `links`. */
export function restoreNote(
  { entry, file, text, own, folder }: OwnFile,
  links: NoteLinks,
  around: Surroundings,
): Restored {
  const ids = new Map<string, NoteId>(own.id === undefined ? [] : [[sourceOf(entry.path), own.id]]);
  const find = (path: string) => {
    const found = around.targets.findPath(path, entry);
    return typeof found === 'object' && found.entry.kind !== 'folder' ? found.entry : undefined;
  };
  const noteAt = (path: string) => {
    const note = find(path);
    if (note?.kind !== 'note') return undefined;
    const id = around.idOf(note);
    if (id !== undefined) ids.set(sourceOf(note.path), id);
    return sourceOf(note.path);
  };

  const places: IncomingPlace[] = [];
  for (const [path, rank] of own.parents) {
    const parent = noteAt(path);
    if (parent !== undefined) places.push({ parent, rank });
    else links.warnings.add(t('{file}: its parent {path} is not among the imported files.', { file, path }));
  }
  if (own.order !== undefined || places.length === 0) places.unshift({ parent: folder, rank: own.order ?? 0 });
  for (const [target, path] of own.mentions) {
    const note = noteAt(path);
    if (note !== undefined) links.mentions.set(detach(target), note);
  }
  for (const [name, path] of own.files) {
    const found = find(path);
    if (found) links.attachAs(name, found);
    else links.warnings.add(t('{file}: the linked file {target} was not found.', { file, target: path }));
  }

  const { sort, fields } = own;
  if (own.sealed !== undefined) {
    const envelope = find(own.sealed);
    if (!envelope) throw new NotexError('unreadable', 'Its encrypted text, {path}, is missing.', { path: own.sealed });
    const body = around.collection.files.readWhole(envelope.path).toString().replace(/\r/g, '').trim();
    return { body, places, ids, sort, fields, encrypted: true };
  }
  const restored = restoreLinks(text, own.files, own.spellings);
  const isAsWritten = own.checksum !== undefined && own.checksum === checksumOf(text);
  return { body: isAsWritten ? restored : links.bind(restored), places, ids, sort, fields };
}
