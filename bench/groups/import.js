import { renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { buildDocument, cachedDocument } from '../support/cache.js';
import { sized } from '../support/shapes.js';
import { figure } from '../support/table.js';

const MEGABYTE = 1e6;

export default function importing(context) {
  for (const size of context.sizes.slice(1)) {
    const shape = sized(size);
    const [barePath, path] = ['bare.sqlite', 'imported.notex'].map((name) => join(context.folder(), name));
    const bare = buildDocument('bare', barePath, shape);
    rmSync(barePath);
    const { seconds, cpuSeconds, peakMiB, textBytes } = buildDocument('notex', path, shape);
    const report = (what, row) => context.report({ name: `${what}, ${figure(size)} notes`, ...row });

    const name = 'table and FTS5';
    report('Import', {
      value: seconds,
      unit: 's',
      baseline: { name, value: bare.seconds },
      budget: { times: 2 },
      remark: `CPU ${figure(cpuSeconds)} s and ${figure(bare.cpuSeconds)} s`,
    });
    report('Peak memory importing', {
      value: peakMiB,
      unit: 'MiB',
      baseline: { name, value: bare.peakMiB },
      budget: { most: 400 },
    });
    report('File size', {
      value: statSync(path).size / MEGABYTE,
      unit: 'MB',
      baseline: { name: 'the text', value: textBytes / MEGABYTE },
      budget: { times: 1.7 },
    });
    // The other groups need not build it again.
    cachedDocument(shape, (cachedPath) => renameSync(path, cachedPath));
  }
}
