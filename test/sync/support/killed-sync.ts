// Syncs a document, and kills itself just before its n-th step that writes. If it gets to the end, it prints the steps.
import { Progress } from '../../../src/model/progress.js';
import { Document } from '../../../src/store/document/document.js';
import { syncDocument } from '../../../src/sync/sync.js';
import { FolderTransport } from '../../../src/sync/transports/folder.js';

const [path, folder, fatal] = process.argv.slice(2);
const document = Document.open(path);
const steps = [];

function mayDie(step) {
  if (steps.push(step) - 1 === Number(fatal)) process.kill(process.pid, 'SIGKILL');
}

function watch(owner, methods, nameOf) {
  for (const method of methods) {
    const original = owner[method];
    owner[method] = function (...parameters) {
      mayDie(nameOf(method, parameters));
      return original.apply(this, parameters);
    };
  }
}

// With so small a cache, pages reach the journal before their commit, as they do in a large sync.
document.sql.connection.pragma('cache_size = 1');
watch(document.sql, ['run', 'insert'], (_, [text]) => text);
watch(document.sql, ['truncateWal'], (method) => `file: ${method}`);
watch(FolderTransport.prototype, ['makeFolder', 'write', 'rename', 'remove'], (method) => `file: ${method}`);

void syncDocument(document, { folder }, new Progress()).then(() => {
  mayDie('the end');
  console.log(JSON.stringify(steps));
});
