// Imports a shape into a new file, with notex or with a bare loop, and prints what that took.
import Database from 'better-sqlite3-multiple-ciphers';
import { Document, importNotes, Progress, ROOT } from '../dist/product.cjs';
import { importStream } from './shapes.js';

const [builder, path, shape] = process.argv.slice(2);
let makingMs = 0;
let textBytes = 0;

/** Making up the text is no part of an import, and counting it would flatter the ratio. */
function* notes() {
  let start = performance.now();
  for (const item of importStream(JSON.parse(shape))) {
    textBytes += Buffer.byteLength(item.note.title) + Buffer.byteLength(item.note.body);
    makingMs += performance.now() - start;
    yield item;
    start = performance.now();
  }
}

const BUILDERS = {
  async notex() {
    const document = await Document.create(path);
    const { warnings } = await importNotes(document, notes(), ROOT, new Progress());
    document.close();
    if (warnings.length > 0) throw new Error(warnings[0]);
  },

  bare() {
    const database = new Database(path);
    database.exec(`
      CREATE TABLE note (title TEXT, body TEXT);
      CREATE VIRTUAL TABLE text USING fts5(title, body, content = '');
      BEGIN`);
    const store = database.prepare('INSERT INTO note VALUES (?, ?)');
    const index = database.prepare('INSERT INTO text (rowid, title, body) VALUES (?, ?, ?)');
    for (const { note } of notes()) index.run(store.run(note.title, note.body).lastInsertRowid, note.title, note.body);
    database.exec('COMMIT').close();
  },
};

const start = performance.now();
await BUILDERS[builder]();
const seconds = (performance.now() - start - makingMs) / 1000;
const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
// The making is taken to have had the same share of a core as the rest.
const cpuSeconds = ((userCPUTime + systemCPUTime) / 1000 / performance.now()) * seconds;
console.log(JSON.stringify({ seconds, cpuSeconds, textBytes, peakMiB: maxRSS / 1024 }));
