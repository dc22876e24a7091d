import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { runInThisContext } from 'node:vm';
import { readSources } from '../../src/formats/read.js';
import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { Document } from '../../src/store/document/document.js';
import { readHead, writeNote } from '../../src/store/document/heads.js';
import { appendLink } from '../../src/store/document/links.js';
import { resolveMention } from '../../src/store/edits/mentions.js';
import { createNote, readNote } from '../../src/store/edits/notes.js';
import { checkDocument } from '../../src/store/maintenance/check.js';
import { readWholeList } from '../../src/store/queries/lists.js';
import { resolveReference } from '../../src/store/queries/references.js';
import { readBlob, storeBlob } from '../../src/store/records/blobs.js';
import { importNotes } from '../../src/store/tree/import.js';
import { readTrash } from '../../src/store/tree/trash.js';

/** Jest gives tests a copy of `process.env`. Native code and other programs see this one. */
export const processEnvironment = runInThisContext('process').env;
processEnvironment.SQLITE_USE_URI = '1';

const folders: string[] = [];
const documents: Document[] = [];

afterAll(() => {
  for (const document of documents) document.close();
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A folder that holds `files`, by their relative paths, and goes when the tests end. */
export function folderWith(files: Record<string, string | Uint8Array> = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'notex-test-')));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** One more connection to a file, as another process would have. */
export function openDocument(path: string): Document {
  const document = Document.open(path);
  documents.push(document);
  return document;
}

/** A new document from an outline such as `A(B, C(B)), D`. A title that comes again is one more link to its note. */
export async function documentWith(outline = ''): Promise<Document> {
  const document = await Document.create(join(folderWith(), 'test.notex'), (tx) => {
    const ids = new Map<string, string>();
    const lists = [ROOT];
    let last = ROOT;
    for (const token of outline.match(/[()]|[^(),\s][^(),]*/g) ?? []) {
      if (token === '(') lists.unshift(last);
      else if (token === ')') lists.shift();
      else {
        if (ids.has(token)) appendLink(tx, lists[0], ids.get(token));
        else ids.set(token, createNote(tx, { parent: lists[0] }, { title: token }).note);
        last = ids.get(token);
      }
    }
  });
  documents.push(document);
  return document;
}

/** The document in the notation of `documentWith`. A note's children are written only where it first appears. */
export function outlineOf(document: Document, list = ROOT, seen = new Set<string>()): string {
  const spell = ({ id, title, children }) => {
    if (children === 0 || seen.has(id)) return title;
    return `${title}(${outlineOf(document, id, seen.add(id))})`;
  };
  return readWholeList(document, list).map(spell).join(', ');
}

export const idOf = resolveReference;

/** A note's fields with its body as text. */
export function noteAt(document: Document, reference: string) {
  const { note, time, state, body } = readNote(document, idOf(document, reference));
  return { id: note, modified: time, ...state, body: body.text() };
}

/** The title of the note that a target in a note's body leads to. */
export function followMention(document: Document, from: string, target: string): string | undefined {
  const id = resolveMention(document.sql, noteAt(document, from).mentions, target);
  return id && noteAt(document, id).title;
}

export function blobContent(document: Document, blob: string): Buffer {
  return Buffer.concat([...readBlob(document.sql, blob)]);
}

export function countRows(document: Document, table: string): number {
  return document.sql.value(`SELECT count(*) FROM ${table}`);
}

/** Every record, to show that something wrote nothing. */
export function recordsOf(document: Document) {
  return ['revision', 'link', 'blob', 'action'].map((table) => document.sql.rows(`SELECT * FROM ${table}`));
}

export function importPaths(document: Document, paths: string[], options = {}) {
  return importNotes(document, readSources(paths, { dateOrder: 'dmy', ...options }), ROOT, new Progress());
}

/** Writes fields as they are, past the rules of editing. */
export function updateState(tx, id: string, fields): void {
  const { state, body } = readHead(tx.sql, id);
  writeNote(tx, id, { state: { ...state, ...fields }, body });
}

/** The placement that a path of titles such as `A/B` names. */
export function placementAt(document: Document, path: string) {
  return { parent: idOf(document, `/${path.split('/').slice(0, -1).join('/')}`), id: idOf(document, `/${path}`) };
}

export function trashedTitles(document: Document): string[] {
  return readTrash(document)
    .map(({ title }) => title)
    .sort();
}

export function attach(document: Document, id: string, name: string, content: string | Uint8Array) {
  return document.transactInSteps({ kind: 'edit', subject: id }, new Progress(), async (tx) => {
    const stored = await storeBlob(tx.sql, [Buffer.from(content)], new Progress());
    updateState(tx, id, { attachments: [...readHead(tx.sql, id).state.attachments, { name, ...stored }] });
    return stored.blob;
  });
}

export async function problemsOf(document: Document) {
  return (await checkDocument(document, new Progress())).problems;
}

/** An outline of so many levels of two notes, each of which is under both notes of the level above. */
export function doubleParents(levels: number): string {
  let outline = `L${levels}, R${levels}`;
  for (let level = levels - 1; level > 0; level--) {
    outline = `L${level}(${outline}), R${level}(L${level + 1}, R${level + 1})`;
  }
  return outline;
}

/** Holds the document as a long import in another process does. Returns the way to end that. */
export function holdDocument(document: Document) {
  return new Promise((held) => {
    const hold = () => new Promise((end) => held(() => (end(), work)));
    const work = document.transactInSteps({ kind: 'import', subject: null }, new Progress(), hold);
  });
}
