// Moves the source's first note to the destination, and kills itself just before its n-th statement that writes.
// If it gets to the end, it prints those statements.
import { ROOT } from '../../../src/model/note/note.js';
import { Progress } from '../../../src/model/progress.js';
import { childrenOf } from '../../../src/store/derived/graph.js';
import { Document } from '../../../src/store/document/document.js';
import { transferNotes } from '../../../src/store/tree/copy.js';

const [from, to, fatal] = process.argv.slice(2);
const [source, destination] = [from, to].map((path) => Document.open(path));
const statements = [];

function mayDie(text) {
  if (statements.push(text) - 1 === Number(fatal)) process.kill(process.pid, 'SIGKILL');
}

for (const { sql } of [source, destination]) {
  // With so small a cache, pages reach the journal before their commit, as they do in a large move.
  sql.connection.pragma('cache_size = 1');
  for (const method of ['run', 'insert']) {
    const original = sql[method].bind(sql);
    sql[method] = (text, ...parameters) => {
      mayDie(text);
      return original(text, ...parameters);
    };
  }
}

const placement = { parent: ROOT, id: childrenOf(source.sql, ROOT)[0] };
void transferNotes(source, [placement], destination, { list: ROOT }, new Progress()).then(() => {
  mayDie('the end');
  console.log(JSON.stringify(statements));
});
