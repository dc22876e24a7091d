// The package's library. The program itself imports the topic modules, so that a start loads only what it shows.
import * as v from 'valibot';
import { Progress } from '../model/progress.js';
import { libraryDocument } from './library/document.js';
import { asNotexError, checked, optional, pathArgument } from './library/handle.js';
import type { NotexDocument, OpenOptions, RestoreOptions, RestoreResult } from './library/types.js';
import { OpenDocuments, workspacePaths, type Document } from './workspace.js';

export { NotexError, type ErrorCode } from '../model/errors.js';
export type * from './library/types.js';

const OPEN_OPTIONS = optional({
  password: v.string(),
  origin: v.pipe(v.string(), v.nonEmpty(), v.maxLength(100)),
  dateOrder: v.picklist(['dmy', 'mdy', 'ymd']),
  onWarning: v.function(),
});

async function opening(
  options: OpenOptions,
  open: (documents: OpenDocuments) => Document | Promise<Document>,
): Promise<NotexDocument> {
  try {
    const { origin = 'library' } = checked('options', OPEN_OPTIONS, options);
    return libraryDocument(await open(new OpenDocuments(origin)), options);
  } catch (error) {
    throw asNotexError(error);
  }
}

/** Opens a document. Other programs may have it open too. */
export function openDocument(path: string, options: OpenOptions = {}): Promise<NotexDocument> {
  return opening(options, (documents) => documents.open(pathArgument('path', path), options.password));
}

/** Creates an empty document, encrypted if a password is given. Never replaces a file. */
export function createDocument(path: string, options: OpenOptions = {}): Promise<NotexDocument> {
  return opening(options, (documents) => documents.create(pathArgument('path', path), options.password));
}

const RESTORE_OPTIONS = optional({ from: v.string(), out: v.string(), force: v.boolean(), password: v.string() });

/** Rebuilds a document that is not open, and may be damaged or gone. What it replaces is kept beside it. */
export async function restoreDocument(path: string, options: RestoreOptions = {}): Promise<RestoreResult> {
  try {
    const request = { ...checked('options', RESTORE_OPTIONS, options), path: pathArgument('path', path) };
    const { prepareRestore } = await import('./recovery/restore.js');
    return (await prepareRestore(request, new Progress()))();
  } catch (error) {
    throw asNotexError(error);
  }
}

/** The paths of the documents in the user's workspace. The first is the one that commands use by default. */
export function listWorkspace(): string[] {
  return workspacePaths();
}
