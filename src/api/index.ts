// The package's library. The program itself imports the topic modules, so that a start loads only what it shows.
import * as v from 'valibot';
import { hasCode } from '../model/errors.js';
import { Progress } from '../model/progress.js';
import { findingsJson } from './json.js';
import { libraryDocument } from './library/document.js';
import { asNotexError, checked, optional, pathArgument, withProgress, WORK } from './library/handle.js';
import type {
  CheckResult,
  NotexDocument,
  OpenOptions,
  RestoreOptions,
  RestoreResult,
  WorkOptions,
} from './library/types.js';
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

/** Checks and repairs the document at `path`, even one that is too damaged to open. */
export async function repairDocument(path: string, options: OpenOptions & WorkOptions = {}): Promise<CheckResult> {
  checked('options', optional({ ...OPEN_OPTIONS.entries, ...WORK }), options);
  const { signal, onProgress, ...rest } = options;
  const { origin = 'library', password = null, onWarning } = rest;
  let document: NotexDocument;
  try {
    document = await openDocument(path, rest);
  } catch (error) {
    const { isRepairable, repairFile } = await import('./unopenable.js');
    if (!hasCode(error, 'document-damaged', 'not-a-document')) throw error;
    return withProgress(options, async (progress) => {
      if (!(await isRepairable(error))) throw error;
      const documents = new OpenDocuments(origin);
      const open = (rebuilt: string) => documents.open(rebuilt, password);
      const outcome = await repairFile(error, password, open, progress).finally(() => documents.closeAll());
      if (outcome.failure !== null) onWarning?.(outcome.failure);
      return findingsJson(outcome);
    });
  }
  return document.maintenance.check({ repair: true, signal, onProgress }).finally(() => document.close());
}

/** The paths of the documents in the user's workspace. The first is the one that commands use by default. */
export function listWorkspace(): string[] {
  return workspacePaths();
}
