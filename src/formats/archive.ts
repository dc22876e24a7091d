import AdmZip from 'adm-zip';
import { readFileSync } from 'node:fs';
import { UserError } from '../model/errors.js';
import { MAX_ARCHIVE_ENTRY_BYTES } from '../model/limits.js';

export interface ArchiveEntry {
  /** As the archive spells it. Anyone may have written it, so it is never a path on disk. */
  readonly name: string;
  /** Unpacked. */
  readonly size: number;
  /** Unpacks this entry alone, and keeps nothing. */
  read(): Buffer;
}

export function checkEntrySize(name: string, bytes: number): void {
  if (bytes <= MAX_ARCHIVE_ENTRY_BYTES) return;
  throw new UserError('{name} is larger than {limit} MiB, the limit for a file in an archive.', {
    name,
    limit: MAX_ARCHIVE_ENTRY_BYTES / 2 ** 20,
  });
}

function entryOf(entry: AdmZip.IZipEntry): ArchiveEntry {
  const { entryName: name, header } = entry;
  const read = () => {
    // The library stops at the declared size, so an entry cannot get past this by lying.
    checkEntrySize(name, header.method === 0 ? header.compressedSize : header.size);
    if (header.encrypted) throw new UserError('{name} is protected by a password in its archive.', { name });
    try {
      return entry.getData();
    } catch {
      throw new UserError('{name} is damaged in its archive, or packed in an unknown way.', { name });
    }
  };
  return { name, size: header.size, read };
}

/** The files of a zip archive by name, in its own order. The packed bytes stay in memory while any entry is held. */
export function readArchive(source: string | Buffer): Map<string, ArchiveEntry> {
  const bytes = typeof source === 'string' ? readFileSync(source) : source;
  try {
    const files = new AdmZip(bytes, { noSort: true }).getEntries().filter(({ isDirectory }) => !isDirectory);
    return new Map(files.map((entry) => [entry.entryName, entryOf(entry)]));
  } catch {
    throw new UserError('This is not a zip archive, or it is damaged.');
  }
}
