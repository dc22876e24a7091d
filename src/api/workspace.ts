import { existsSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { NotexError } from '../model/errors.js';
import { Document } from '../store/document/document.js';
import { ownFile } from '../system/directories.js';
import { addToWorkspace, markUsed, readWorkspace } from '../system/workspace.js';

/** Makes a document part of the workspace, and the one that opens when none is named. */
export function makeCurrent(document: Document): Document {
  addToWorkspace(document.path);
  markUsed(document.path);
  return document;
}

async function createFirstDocument(password: string | null): Promise<Document> {
  const path = ownFile('data', 'notes.notex');
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const { writeWelcomeNotes } = await import('../store/edits/welcome.js');
  try {
    return await Document.create(path, writeWelcomeNotes);
  } catch (error) {
    // It is there from before the workspace was lost, or another first run was quicker.
    if (existsSync(path)) return Document.open(path, password);
    throw error;
  }
}

/** The document last used. The very first run makes one. */
export async function openDefaultDocument(password: string | null = null): Promise<Document> {
  const { last } = readWorkspace();
  if (last === null) return makeCurrent(await createFirstDocument(password));
  if (existsSync(last)) return Document.open(last, password);
  throw new NotexError('default-document-missing', 'The document last used, {path}, is not there.', { path: last });
}
