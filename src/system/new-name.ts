import { linkSync, lstatSync, renameSync } from 'node:fs';
import { NotexError } from '../model/errors.js';

export function refuseExisting(path: string): void {
  if (lstatSync(path, { throwIfNoEntry: false }))
    throw new NotexError('file-exists', '{path} already exists. Choose another name.', { path });
}

/** Gives a finished file its name, unless that is taken. The caller removes `partial`, if it is still there. */
export function publishNew(partial: string, path: string, refuse = refuseExisting): void {
  try {
    linkSync(partial, path);
  } catch {
    // Either another process was quicker, or this file system has no hard links.
    refuse(path);
    renameSync(partial, path);
  }
}
