import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Bundle } from '../../bin/bundle.js';
import { makeHome } from '../support/program.js';

/** A copy of the built program, in another place than it was built for. */
function install() {
  const root = makeHome();
  for (const name of ['bin', 'dist']) cpSync(name, join(root, name), { recursive: true });
  writeFileSync(join(root, 'package.json'), '{ "type": "module", "version": "7.7.7" }');
  const dist = join(root, 'dist');
  const { cacheFolder } = new Bundle(dist);
  const env = { ...process.env, NOTEX_HOME: root };
  const run = (...words) =>
    spawnSync(process.execPath, [join(root, 'bin/notex.js'), ...words], { encoding: 'utf8', env });
  return { root, dist, cacheFolder, run };
}

function rewrite(path, change) {
  writeFileSync(path, change(readFileSync(path)));
}

function replaceWithFolder(path) {
  rmSync(path);
  mkdirSync(path);
}

test.each([false, true])('V8 accepts the compiled code of every file of a build (heap held: %s)', (isHeld) => {
  const { root } = install();
  // In a process of its own, since jest runs with other flags.
  const check = `
    const bundle = new (require('./bin/bundle.js').Bundle)('dist');
    if (${isHeld}) bundle.holdYoungHeap();
    const names = fs.readdirSync('dist').filter((name) => name.endsWith('.cjs'));
    JSON.stringify([...new Set(names.map((name) => bundle.script(name).cachedDataRejected))])`;
  expect(execFileSync(process.execPath, ['-p', check], { cwd: root, encoding: 'utf8' })).toBe('[false]\n');
});

test('a young heap that is held stays small, also after more code is loaded', () => {
  const sizeAfterWork = (prepare) => {
    const work = `
      const bundle = new (require('./bin/bundle.js').Bundle)('dist');
      ${prepare};
      bundle.script('main.cjs');
      const kept = Array.from({ length: 2e6 }, (_, number) => ({ number }));
      String(v8.getHeapSpaceStatistics().find((space) => space.space_name === 'new_space').space_size)`;
    return Number(execFileSync(process.execPath, ['-p', work], { encoding: 'utf8' }));
  };
  expect(sizeAfterWork('bundle.holdYoungHeap()')).toBeLessThan(sizeAfterWork('') / 2);
});

test.each([
  ['missing', (path) => rmSync(path)],
  ['empty', (path) => writeFileSync(path, '')],
  ['cut short', (path) => rewrite(path, (code) => code.subarray(0, code.length >> 1))],
  ['damaged', (path) => rewrite(path, (code) => code.fill(0xff, code.length >> 1))],
  ['unreadable', replaceWithFolder],
])('the program runs, and writes nothing to its own folder, when compiled code is %s', (_, spoil) => {
  const { root, cacheFolder, run } = install();
  for (const name of readdirSync(cacheFolder)) spoil(join(cacheFolder, name));
  const files = readdirSync(root, { recursive: true });
  expect(run('--version')).toMatchObject({ status: 0, stdout: '7.7.7\n', stderr: '' });
  expect(readdirSync(root, { recursive: true })).toEqual(files);
});

test('a file of several megabytes is read whole', () => {
  const { dist, run } = install();
  rewrite(join(dist, 'main.cjs'), (source) => `${' '.repeat(3 * 2 ** 20)}${source}`);
  expect(run('--version').stdout).toBe('7.7.7\n');
});

test('code compiled from another source of the same length is not run', () => {
  const { dist, run } = install();
  rewrite(join(dist, 'main.cjs'), (source) =>
    source.toString().replace('--get-yargs-completions', '--get-yargs-COMPLETIONS'),
  );
  expect(run('--get-yargs-COMPLETIONS', 'notex', 'ini').stdout).toBe('init\n');
});

test('the start of the interface reads two files', () => {
  const { root, dist } = install();
  const start = readdirSync(dist).find((name) => name.startsWith('start-'));
  const check = `
    const bundle = new (require('./bin/bundle.js').Bundle)('dist');
    const [read, script] = [[], bundle.script.bind(bundle)];
    bundle.script = (name) => (read.push(name), script(name));
    bundle.load('main.cjs');
    bundle.load('${start}');
    console.log(JSON.stringify(read));
    process.exit()`;
  const output = execFileSync(process.execPath, ['-e', check], { cwd: root, env: { NOTEX_HOME: root } });
  expect(JSON.parse(output)).toEqual(['main.cjs', start]);
});

test('an install whose SQLite was not built says what to do, and makes no document', () => {
  const { root, run } = install();
  const driver = 'node_modules/better-sqlite3-multiple-ciphers';
  for (const name of ['lib', 'package.json']) cpSync(join(driver, name), join(root, driver, name), { recursive: true });
  expect(run('init', join(root, 'new.notex'))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(
      /^notex: SQLite was not built .* --allow-scripts=better-sqlite3-multiple-ciphers\.\n$/,
    ),
  });
  expect(readdirSync(root).filter((name) => name.includes('new.notex'))).toEqual([]);
});
