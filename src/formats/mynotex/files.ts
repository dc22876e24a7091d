import { readdirSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { pictureNameOf } from '../../markdown/mynotex/convert.js';
import { NotexError } from '../../model/errors.js';
import type { IncomingAttachment } from '../../model/note/incoming.js';
import { readArchive } from '../archive.js';
import { readInPieces } from '../markdown/disk.js';

const PICTURE = /^(.*)-img\d+\.jpe?g$/;

/** A copy through another system may have changed the case of a name, or how its accents are composed. */
const keyOf = (name: string) => name.normalize('NFC').toLowerCase();

function listing(folder: string) {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // Each file that is wanted from it is reported as missing.
    return [];
  }
}

function missing(name: string): IncomingAttachment {
  const read = () => {
    throw new NotexError('unreadable', 'It is not in the folder beside the MyNotex file.');
  };
  return { name, read };
}

/** The only entry is taken whatever its name, which MyNotex writes in a way that libraries garble. */
function unzip(path: string): Iterable<Uint8Array> {
  const [entry] = readArchive(path).values();
  if (!entry) throw new NotexError('unreadable', 'Its archive is empty.');
  return entry.pieces();
}

/** The folder beside a MyNotex file. Names from the database are only looked up in its listing, so none leads out. */
export class FileFolder {
  private readonly paths = new Map<string, string>();
  private readonly picturesByUid = new Map<string, string[]>();

  constructor(file: string) {
    const stem = basename(file, extname(file));
    const names = listing(dirname(file)).map(({ name }) => name);
    const folder = join(
      dirname(file),
      names.includes(stem) ? stem : (names.find((name) => keyOf(name) === keyOf(stem)) ?? stem),
    );
    for (const { name } of listing(folder).filter((entry) => entry.isFile())) {
      this.paths.set(keyOf(name), join(folder, name));
      const uid = PICTURE.exec(keyOf(name))?.[1];
      if (uid !== undefined) this.picturesByUid.set(uid, [...this.picturesOf(uid), name]);
    }
  }

  /** For an encrypted note, whose text does not tell which it has. */
  picturesOf(uid: string): string[] {
    return this.picturesByUid.get(keyOf(uid))?.toSorted() ?? [];
  }

  /** The files that `listed` names, one a line, and then the pictures. Reading one that is missing throws. */
  attachments(uid: string, listed: string, pictureFiles: Iterable<string>): IncomingAttachment[] {
    const pictures = new Map(Array.from(pictureFiles, (file) => [pictureNameOf(file), this.picture(uid, file)]));
    const files = [...new Set(listed.split('\n').filter((name) => name.trim() !== ''))].map((written) => {
      const file = this.zipped(uid, written);
      const name = written.replaceAll('/', '_');
      // The text knows a picture by its name, so the other has to give way.
      return { ...file, name: pictures.has(keyOf(name)) ? `file-${name}` : name };
    });
    return [...files, ...pictures.values()];
  }

  private find(...names: string[]): string | undefined {
    return names.map((name) => this.paths.get(keyOf(name))).find(Boolean);
  }

  private zipped(uid: string, name: string): IncomingAttachment {
    const path = this.find(`${uid}-${name.replace(/\.[^.]*$/, '')}.zip`, `${uid}-${name}.zip`);
    return path === undefined ? missing(name) : { name, read: () => unzip(path) };
  }

  private picture(uid: string, file: string): IncomingAttachment {
    const name = pictureNameOf(file);
    const path = PICTURE.test(keyOf(file)) ? this.find(file, `${uid}-${name}`) : undefined;
    return path === undefined ? missing(name) : { name, read: () => readInPieces(path) };
  }
}
