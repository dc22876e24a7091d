import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeHome, notex, notexJson } from '../support/program.js';

// These files were written by the first release. If this test fails, mend the program, and never the files.
function copyOfFixtures() {
  const home = makeHome();
  cpSync(new URL('../fixtures/format-1', import.meta.url), home, { recursive: true });
  writeFileSync(join(home, 'password'), 'sesame\n');
  return home;
}

function expectEveryFeature(home, path) {
  const run = (...args) => notexJson(home, [...args, '--doc', path], { env: { TZ: 'UTC' } });
  const titles = (...args) => run(...args).map(({ title }) => title);
  const password = ['--note-password-file', join(home, 'password')];
  const file = (...args) => notex(home, ['attach', 'get', ...args, '--out', '-', '--doc', path]).stdout;

  expect(titles('ls', '--recursive').join()).toBe(
    'Imported,Projects,Talks,Congress,Budget,0.1,0.2,Planning,Standup,Diary,Disputed',
  );
  const congress = run('show', 'Congress');
  expect(congress).toMatchObject({ body: 'See [[Speakers]].', date: '2027-04-21', tags: ['events', 'java'] });
  expect(congress.tasks).toMatchObject([
    { name: 'Hall', cost: 12.5 },
    { outline: '1.1', duration: 5, resources: ['Anna'] },
  ]);
  expect(congress.parents).toHaveLength(2);
  expect(run('history', 'Congress').length).toBeGreaterThan(2);
  expect(run('show', 'Talks')).toMatchObject({ body: 'Фёдор 文件 🚀', mentionedBy: [congress.id] });
  expect(run('show', 'Budget').total).toBe('0.3');
  expect(run('show', 'Disputed')).toMatchObject({
    conflict: true,
    body: expect.stringMatching(/Friday[^]*Tuesday|Tuesday[^]*Friday/),
  });
  expect(run('show', 'Diary', ...password)).toMatchObject({ encrypted: true, body: 'secret words' });
  expect([file('Congress', 'note.txt'), file('Diary', 'note.txt', ...password)]).toEqual([
    'attached words',
    'attached words',
  ]);
  expect(run('agenda', '--from', '2027-03-20', '--to', '2027-03-31')).toMatchObject([
    { title: 'Standup', when: '2027-03-29T07:00:00+00:00' },
  ]);
  expect([titles('search', 'едор'), titles('trash', 'ls')]).toEqual([['Talks'], ['Trashed']]);
  expect(run('check').sound).toBe(true);
}

test('a document in format 1 opens whole, and its last change can be undone', () => {
  const home = copyOfFixtures();
  expectEveryFeature(home, 'plain.notex');
  notexJson(home, ['undo', '--doc', 'plain.notex']);
  expect(notexJson(home, ['show', 'Trashed', '--doc', 'plain.notex']).parents).toEqual(['root']);
});

test('a new document gets all of it from a sync folder in format 1', () => {
  const home = copyOfFixtures();
  mkdirSync(join(home, 'new'));
  notexJson(home, ['init', 'new/plain.notex']);
  notexJson(home, ['sync', 'sync']);
  expectEveryFeature(home, 'new/plain.notex');
});

test('so does one with a password', () => {
  const home = copyOfFixtures();
  const password = ['--password-file', 'password'];
  mkdirSync(join(home, 'new'));
  notexJson(home, ['init', 'new/locked.notex', '--encrypt', ...password]);
  notexJson(home, ['sync', 'sync', ...password]);
  for (const path of ['locked.notex', 'new/locked.notex']) {
    expect(notexJson(home, ['show', 'Hidden', '--doc', path, ...password]).body).toBe('under a password');
  }
});
