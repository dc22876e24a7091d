import { errorCode } from '../model/errors.js';
import { ownFile } from './directories.js';
import { asStrings, readRemembered, writeJson } from './json-file.js';

const RECENT_COUNT = 9;

/** Documents by their real paths. */
export interface Workspace {
  readonly documents: readonly string[];
  /** Newest first, temporary documents too. */
  readonly recent: readonly string[];
  /** What `notex` and its commands open when no document is named. */
  readonly last: string | null;
}

const file = () => ownFile('state', 'workspace.json');

export function readWorkspace(): Workspace {
  const { documents, recent, last } = readRemembered(file());
  return { documents: asStrings(documents), recent: asStrings(recent), last: typeof last === 'string' ? last : null };
}

/** Reads the file afresh, since another process may have changed it. */
function updateWorkspace(update: (workspace: Workspace) => Partial<Workspace>): void {
  const before = readWorkspace();
  const after = { ...before, ...update(before) };
  if (JSON.stringify(after) !== JSON.stringify(before)) writeJson(file(), after, 2);
}

/** For what is remembered by the way. A full or read-only disk must not keep a document from being read. */
export function rememberIfRoom(remember: () => unknown): void {
  try {
    remember();
  } catch (error) {
    if (!['ENOSPC', 'EDQUOT', 'EFBIG', 'EROFS'].includes(errorCode(error))) throw error;
  }
}

export function addToWorkspace(path: string): void {
  updateWorkspace(({ documents }) => ({ documents: [...new Set([...documents, path])] }));
}

/** A temporary document, which is not in the workspace, becomes recent but is never reopened at start. */
export function markUsed(path: string): void {
  updateWorkspace(({ documents, recent, last }) => ({
    recent: [...new Set([path, ...recent])].slice(0, RECENT_COUNT),
    last: documents.includes(path) ? path : last,
  }));
}

export function renameInWorkspace(from: string, to: string): void {
  const renamed = (paths: readonly string[]) => [...new Set(paths.map((path) => (path === from ? to : path)))];
  updateWorkspace(({ documents, recent, last }) => ({
    documents: renamed(documents),
    recent: renamed(recent),
    last: last === from ? to : last,
  }));
}

export function forgetDocument(path: string): void {
  updateWorkspace(({ documents, last }) => {
    const kept = documents.filter((other) => other !== path);
    return { documents: kept, last: last === path ? (kept[0] ?? null) : last };
  });
}
