import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { NOTEX } from '../support/paths.js';
import { timeAndPeak } from '../support/peak.js';
import { sized } from '../support/shapes.js';
import { figure } from '../support/table.js';

const FORMATS = ['markdown', 'zip', 'html', 'opml', 'csv', 'json'];

export default function exporting(context) {
  const env = context.environment();
  const idle = timeAndPeak(context, ['-e', '0'], env);
  const out = join(context.folder(), 'out');
  for (const format of FORMATS) {
    let smallest;
    for (const size of context.sizes.slice(1)) {
      const args = ['export', '--doc', context.document(sized(size)), '--format', format, '--out', out];
      const { ms, MiB } = timeAndPeak(context, [NOTEX, ...args], env);
      rmSync(out, { recursive: true });
      const name = `Export as ${format}, ${figure(size)} notes`;
      const each = ms / size;
      smallest ??= { name: `of ${figure(size)} notes`, value: each };
      const remark = `${figure(ms / 1000)} s in all`;
      context.report({
        name: `${name}, a note`,
        value: each,
        unit: 'ms',
        baseline: smallest,
        budget: { times: 1.5 },
        remark,
      });
      const baseline = { name: 'node -e 0', value: idle.MiB };
      context.report({ name: `${name}, peak memory`, value: MiB, unit: 'MiB', baseline, budget: { most: 400 } });
    }
  }
}
