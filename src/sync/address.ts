import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { expandPath } from '../system/directories.js';
import { parseSshAddress } from './transports/ssh-address.js';

// The address of a shared folder is an absolute path, or else an SSH address.

export const isRemote = (address: string): boolean => !address.startsWith('/');

/** The address of a folder as a person types it. A path with a colon that exists here is local. */
export function folderAddress(typed: string): string {
  if (existsSync(typed) || !parseSshAddress(typed)) return expandPath(typed);
  return typed.replace(/(?<=[^/:])\/+$/, (slashes) => (/^ssh:\/\/[^/]*\/+$/i.test(typed) ? slashes : ''));
}

/** The folder that holds this one, and its name there. The name is empty if the address does not tell it. */
export function splitAddress(address: string): { folder: string; name: string } {
  if (!isRemote(address)) return { folder: dirname(address), name: basename(address) };
  const name = basename(parseSshAddress(address)?.path ?? '');
  if (/^(~.*|\.{0,2})$/.test(name) || !address.endsWith(name)) return { folder: address, name: '' };
  return { folder: folderAddress(address.slice(0, -name.length)), name };
}
