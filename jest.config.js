export default {
  roots: ['<rootDir>/test'],
  // The tests on other projects' files run only where NOTEX_SAMPLES names the folder that holds them.
  testPathIgnorePatterns: process.env.NOTEX_SAMPLES ? [] : ['/test/samples/'],
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023' } }] },
  // Many tests wait for the program that they started, so no core needs to be kept free.
  maxWorkers: '100%',
  // Only against a hang: the longest test takes half a minute on an idle machine.
  testTimeout: 300_000,
  // A worker ends up with a heap of nearly a gigabyte, and can need over half a second to give it back.
  workerGracefulExitTimeout: 10_000,
};
