import { readFileSync } from 'node:fs';
import { makeHome, notex } from '../support/program.js';
import { play } from './replay.js';

// The first release gave these answers, and scripts rely on them. If this test fails, mend the program, and never the
// recording. Each step builds on those before it, so start with the first failure.
const session = JSON.parse(readFileSync(new URL('../fixtures/release-1/session.json', import.meta.url), 'utf8'));

let results;
beforeAll(() => {
  results = play(notex, makeHome(), session);
});

test.each(session.steps.map(({ run }, index) => [index + 1, run]))('step %i: notex %s', (number) => {
  expect(results[number - 1]).toEqual(session.steps[number - 1].gives);
});
