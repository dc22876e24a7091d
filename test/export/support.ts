import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { exportNotes } from '../../src/formats/write.js';
import { mentionTargets } from '../../src/model/note/mentions.js';
import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { childrenOf, walk } from '../../src/store/derived/graph.js';
import { readHead } from '../../src/store/document/heads.js';
import { sortOf } from '../../src/store/document/preferences.js';
import { resolveMention } from '../../src/store/edits/mentions.js';
import { addNote } from '../../src/store/edits/notes.js';
import { blobContent, documentWith, folderWith, importPaths } from '../support/documents.js';

export const TREE_FORMATS = ['markdown', 'zip', 'html', 'opml', 'csv', 'json'];

export function add(document, title, body = '', parent = ROOT, fields = {}) {
  return addNote(document, { parent }, { title, body, ...fields }).note;
}

/** Exports to a new place, unless `path` names one. */
export async function exportTo(
  document,
  format,
  { ids = [ROOT], path = '', progress = new Progress(), ...options } = {},
) {
  const out = path || join(folderWith(), `out.${format}`);
  const result = await exportNotes(document, ids, format, out, options, progress);
  return { ...result, path: out, read: (name = '') => readFileSync(join(out, name), 'utf8') };
}

export async function importBack(path) {
  const document = await documentWith();
  return { document, ...(await importPaths(document, [path])) };
}

export function filesIn(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((item) => !item.isDirectory())
    .map((item) => relative(folder, join(item.parentPath, item.name)))
    .sort();
}

/** All that a user can see of a document, with a number in place of each id. */
export function contentOf(document) {
  const { sql } = document;
  const ids = [...walk([ROOT], (id) => childrenOf(sql, id))];
  const numbers = new Map(ids.map((id, index) => [id, index]));
  return ids.map((id) => {
    const { state, body, time } = readHead(sql, id);
    const targets = new Set([...state.mentions.map(([target]) => target), ...mentionTargets(body.text())]);
    return {
      ...state,
      source: null,
      modified: time,
      body: body.text(),
      sort: sortOf(document, id),
      children: childrenOf(sql, id).map((child) => numbers.get(child)),
      mentions: [...targets].sort().map((target) => [target, numbers.get(resolveMention(sql, state.mentions, target))]),
      attachments: state.attachments.map(({ name, blob }) => [name, blobContent(document, blob).toString('hex')]),
    };
  });
}
