import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';

const XDG = {
  config: { variable: 'XDG_CONFIG_HOME', otherwise: '.config' },
  state: { variable: 'XDG_STATE_HOME', otherwise: '.local/state' },
  data: { variable: 'XDG_DATA_HOME', otherwise: '.local/share' },
};

/** The path of one of notex's own files. `NOTEX_HOME`, if set, holds them all. */
export function ownFile(kind: keyof typeof XDG, name: string): string {
  const { NOTEX_HOME: home, [XDG[kind].variable]: base = '' } = process.env;
  if (home) return resolve(home, name);
  return join(isAbsolute(base) ? base : join(homedir(), XDG[kind].otherwise), 'notex', name);
}

/** Holds the files that outside editors have been given. It exists only while there are any. */
export function editorFolders(): string {
  return ownFile('state', 'editing');
}

/** A path as a person types it, where `~` is the home directory. */
export function expandPath(typed: string): string {
  return resolve(typed.replace(/^~(?=\/|$)/, () => homedir()));
}

export function abbreviatePath(path: string): string {
  const home = homedir();
  return path === home || path.startsWith(`${home}/`) ? `~${path.slice(home.length)}` : path;
}

/** By the file itself, since links and letter case give one file many names. */
export function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}
