import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const TESTS = fileURLToPath(new URL('test', import.meta.url));

// These would take the fast tier over a minute, even where they do not start the program. Each is the start of a path.
const SLOW = [
  'encryption/',
  'export/',
  'formats/rich-text.',
  'interface/',
  'recovery/',
  'samples/',
  'search/large.',
  'search/properties.',
  'store/carving.',
  'store/chains.',
  'store/killed-move.',
  'store/long-texts.',
  'store/random-work.',
  'store/repair.',
  'store/shapes.',
  'store/trash.',
  'sync/bad-folders.',
  'sync/differences.',
  'sync/format-1.',
  'sync/killed.',
  'sync/later-versions.',
  'sync/meanwhile.',
  'sync/placing.',
  'sync/secrets.',
  'sync/simulation.',
  'sync/undone.',
  'widgets/',
];

/** Whether a file under test/ imports the helper that starts the built program, itself or through others. */
function needsProgram(file, seen = new Set()) {
  if (file === 'support/program.ts') return true;
  if (seen.has(file) || file.startsWith('..') || !existsSync(join(TESTS, file))) return false;
  seen.add(file);
  const imports = readFileSync(join(TESTS, file), 'utf8').matchAll(/(?:from |import[ (])'(\.[^']*)\.[jt]s'/g);
  return [...imports].some(([, path]) => needsProgram(join(dirname(file), `${path}.ts`), seen));
}

const fast = readdirSync(TESTS, { recursive: true }).filter(
  (file) => file.endsWith('.test.ts') && !SLOW.some((start) => file.startsWith(start)) && !needsProgram(file),
);

const shared = {
  roots: ['<rootDir>/test'],
  setupFilesAfterEnv: ['<rootDir>/test/support/own-home.js'],
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023' } }] },
};
const fastPatterns = fast.map((file) => `/test/${file.replace(/[^\w/-]/g, '\\$&')}$`);

export default {
  projects: [
    { ...shared, displayName: 'fast', testRegex: fastPatterns },
    {
      ...shared,
      displayName: 'slow',
      // The tests on other projects' files run only where NOTEX_SAMPLES names the folder that holds them.
      testPathIgnorePatterns: [...fastPatterns, ...(process.env.NOTEX_SAMPLES ? [] : ['/test/samples/'])],
    },
  ],
  // Many tests wait for the program that they started, so no core needs to be kept free.
  maxWorkers: '100%',
  // Only against a hang: the longest test takes half a minute on an idle machine.
  testTimeout: 300_000,
  // A worker ends up with a heap of nearly a gigabyte, and can need over half a second to give it back.
  workerGracefulExitTimeout: 10_000,
};
