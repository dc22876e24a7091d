// Measures notex against its budgets. Each file in groups/ is a group of rows: its default export takes a `Context`.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { cpus, loadavg, tmpdir, totalmem, type } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { removeOldCaches } from './support/cache.js';
import { inProject } from './support/paths.js';
import { printGroup, printHeader } from './support/table.js';

// The import comes first, because it leaves the documents that the others need.
const GROUPS = [...new Set(['import', ...readdirSync(inProject('bench/groups')).map((file) => basename(file, '.js'))])];
const USAGE = `Usage: npm run bench -- [--only NAME,...] [--large] [--markdown]
  --only      Run some of the groups: ${GROUPS.join(', ')}
  --large     Add the document of 100,000 notes of 15,000 characters, which takes gigabytes in ${tmpdir()}
  --markdown  Print the table in Markdown`;

function readOptions() {
  try {
    const flag = { type: 'boolean', default: false };
    const options = { only: { type: 'string' }, large: flag, markdown: flag, help: flag };
    const { only, ...flags } = parseArgs({ options }).values;
    const groups = only?.split(',') ?? GROUPS;
    const unknown = groups.find((group) => !GROUPS.includes(group));
    if (unknown !== undefined) throw new Error(`There is no group "${unknown}".`);
    return { groups, ...flags };
  } catch (error) {
    console.error(`${error.message}\n${USAGE}`);
    process.exit(2);
  }
}

function runScript(script, ...args) {
  return spawnSync(process.execPath, [inProject(script), ...args], { stdio: 'inherit' });
}

const { groups, large, markdown, help } = readOptions();
if (help) {
  console.log(USAGE);
  process.exit();
}

// Reading these certificates slows every start of Node, the baseline's too, which would flatter each ratio.
delete process.env.NODE_EXTRA_CA_CERTS;
// Ctrl-C ends the running group, and this process stays to clear up after it.
process.on('SIGINT', () => undefined);

if (runScript('scripts/build.js', 'bench/product.js', 'bench/dist').status !== 0) process.exit(1);
removeOldCaches();

const ripgrep = spawnSync('rg', ['--version'], { encoding: 'utf8' }).stdout?.match(/^\S+ \S+/)?.[0] ?? 'no ripgrep';
const machine = `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()}`;
console.log(`${machine}; Node ${process.versions.node}, ${ripgrep}. Load at the start: ${loadavg()[0].toFixed(1)}.\n`);
printHeader(markdown);

// Each group has a process of its own, so that no group is slowed by the heap of another.
for (const group of groups) {
  const scratch = mkdtempSync(join(tmpdir(), 'notex-bench-run-'));
  printGroup(group, markdown);
  const { status, signal } = runScript(
    'bench/support/run-group.js',
    group,
    JSON.stringify({ large, markdown, scratch }),
  );
  rmSync(scratch, { recursive: true, force: true });
  if (status === 0) continue;
  console.error(`The group "${group}" did not finish.`);
  process.exitCode = 1;
  if (signal === 'SIGINT') break;
}
