import assert from 'node:assert';
import { createHash, randomFillSync } from 'node:crypto';
import { appendFileSync, createReadStream } from 'node:fs';
import { join } from 'node:path';
import { NOTEX } from '../support/paths.js';
import { timeAndPeak } from '../support/peak.js';

const PIECE_BYTES = 10_000_000;
const COPY = `const fs = require('node:fs');
  fs.createReadStream(process.argv[1]).pipe(fs.createWriteStream(process.argv[2], { flush: true }));`;

async function digestOf(path) {
  const hash = createHash('sha256');
  for await (const piece of createReadStream(path)) hash.update(piece);
  return hash.digest('hex');
}

export default async function attachments(context) {
  const [bytes, size] = context.large ? [1e9, '1 GB'] : [1e8, '100 MB'];
  const home = context.folder();
  const env = context.environment(home);
  const [original, copy, saved] = ['original', 'copy', 'saved'].map((name) => join(home, name));
  // Random bytes do not compress, like the video and the archives that are this large.
  const piece = Buffer.alloc(PIECE_BYTES);
  for (let written = 0; written < bytes; written += PIECE_BYTES) appendFileSync(original, randomFillSync(piece));

  const measure = (...args) => timeAndPeak(context, args, env);

  context.notex(['init', join(home, 'files.notex')], env);
  context.notex(['add', 'Files'], env);
  const baseline = measure('-e', COPY, original, copy);
  const runs = {
    [`Attaching ${size}`]: measure(NOTEX, 'attach', 'add', 'Files', original),
    [`Saving ${size}`]: measure(NOTEX, 'attach', 'get', 'Files', 'original', '--out', saved),
  };
  assert.equal(await digestOf(saved), await digestOf(original), 'The attachment came back changed');

  for (const [name, run] of Object.entries(runs)) {
    const row = (unit) => ({ value: run[unit], unit, baseline: { name: 'Node, copying', value: baseline[unit] } });
    context.report({ name: `${name}, peak memory`, ...row('MiB'), budget: { most: 200 } });
    context.report({ name: `${name}, one run`, ...row('ms') });
  }
}
