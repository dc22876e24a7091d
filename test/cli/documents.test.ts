import { chmodSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { makeHome, notex, notexJson } from '../support/program.js';
import { newDocument, refusal } from './support.js';

test('the very first run makes a document with welcome notes', () => {
  const home = makeHome();
  expect(notexJson(home, ['ls']).length).toBeGreaterThan(0);
  expect(existsSync(join(home, 'notes.notex'))).toBe(true);
});

test('init makes an empty, private document the current one', () => {
  const { home, run, json, titles } = newDocument();
  json('add', 'In a', '--parent', '/');
  expect(run('init', 'b.notex').stdout).toBe(`Created ${join(home, 'b.notex')}.\n`);
  expect(statSync(join(home, 'b.notex')).mode & 0o777).toBe(0o600);
  expect(titles()).toEqual([]);
});

test('--doc beats NOTEX_DOC, and neither changes the workspace', () => {
  const { home, json, titles } = newDocument();
  json('init', 'b.notex');
  const workspace = () => readFileSync(join(home, 'workspace.json'), 'utf8');
  const before = workspace();
  notexJson(home, ['add', 'By variable', '--parent', '/'], { env: { NOTEX_DOC: 'a.notex' } });
  notexJson(home, ['-d', 'a.notex', 'add', 'By option', '--parent', '/'], { env: { NOTEX_DOC: 'b.notex' } });
  expect(titles('--doc=a.notex')).toEqual(['By variable', 'By option']);
  expect(titles()).toEqual([]);
  expect(workspace()).toBe(before);
});

describe('bad input is named, and changes nothing', () => {
  let document;
  let twins;
  const files = () =>
    readdirSync(document.home)
      .filter((name) => name !== 'backups')
      .map((name) => [name, readFileSync(join(document.home, name), 'latin1')]);

  beforeAll(() => {
    document = newDocument();
    const { json, file, path } = document;
    twins = [json('add', 'Twin').id, json('add', 'Twin', '--parent', '/').id];
    const bytes = readFileSync(path);
    chmodSync(file('locked.notex', bytes), 0o400);
    file('cut.notex', bytes.subarray(0, 5000));
    bytes.writeInt32BE(999, 60);
    file('newer.notex', bytes);
    file('text.notex', 'Just some text.\n');
    file('empty.notex', '');
    file('binary.dat', Buffer.from([0, 1, 2, 3, 0, 0, 255, 0, 0]));
    file('note.md', 'Text');
  });

  test.each([
    ['add X -d text.notex', 1, 'not a notex document'],
    ['add X -d empty.notex', 1, 'not a notex document'],
    ['add X -d newer.notex', 1, 'newer notex'],
    ['add X -d cut.notex', 1, 'damaged'],
    ['add X -d missing.notex', 1, 'no document .*missing.notex'],
    ['ls -d .', 1, 'folder'],
    ['add X -d locked.notex', 1, 'read-only'],
    ['edit /Twin -d locked.notex', 1, 'read-only'],
    ['unlink /Twin / -d locked.notex', 1, 'read-only'],
    ['import note.md -d locked.notex', 1, 'read-only'],
    ['init a.notex', 1, 'already exists'],
    ['init nowhere/b.notex', 1, 'no folder'],
    ['show Nothing --json', 1, 'No note .*"Nothing"'],
    ['add X --parent Nothing', 1, 'No note'],
    ['add X --body-file missing.txt', 1, 'missing.txt. No such file'],
    ['add X --body-file .', 1, 'folder'],
    ['add X --body-file binary.dat', 1, 'binary'],
    ['add X --body-file note.md --encoding runes', 2, 'Unknown encoding "runes"'],
    ['edit /Twin --encoding runes', 2, 'Unknown encoding "runes"'],
    ['import note.md --encoding runes', 2, 'Unknown encoding "runes"'],
    ['link /Twin /Twin', 1, 'inside itself'],
    ['import note.md missing.md', 1, 'missing.md'],
    ['import note.md --format runes', 2, 'Unknown format "runes"'],
    ['mv /Twin /Twin', 1, 'inside itself'],
    ['mv /Inbox /Inbox/Twin', 1, 'its own branch'],
    ['mv /Twin /', 1, 'in that list already'],
    ['mv / /Twin', 1, 'root cannot be moved'],
    ['mv /Twin /Inbox --from /Inbox', 1, 'not in "/Inbox". It is in:\\n  root +/\\n'],
    ['mv /Twin / --to-doc missing.notex', 1, 'no document .*missing.notex'],
    ['mv /Twin / --to-doc locked.notex', 1, 'locked is read-only'],
    ['mv /Twin / -d locked.notex --to-doc a.notex', 1, 'locked is read-only'],
    ['cp /Twin / --to-doc text.notex', 1, 'not a notex document'],
    ['cp /Twin / --to-doc=', 2, 'empty'],
    ['cp / /Twin', 1, 'root cannot be copied'],
    ['rm /', 1, 'root cannot be deleted'],
    ['rm Twin', 1, 'could mean 2 notes'],
    ['trash restore Twin', 1, 'Nothing in the trash'],
    ['trash empty -d locked.notex', 1, 'read-only'],
    ['trash restore', 2, 'ID is missing[^]*notex trash restore --help'],
    ['trash emtpy', 2, 'Did you mean "notex trash empty"[^]*notex trash --help'],
    ['trash Twin', 2, 'It has: ls, restore, empty'],
    ['trash --json', 2, 'needs a command'],
    ['restore Twin', 1, 'notex trash restore'],
    ['redo', 1, 'nothing to redo'],
    ['history /Twin --restore zz', 1, 'no version "zz"'],
    ['history /Twin --restore=', 1, 'no version ""'],
    ['show /Twin --revision zz', 1, 'no version "zz"'],
    ['backup a.notex', 1, 'already exists'],
    ['backup nowhere/b.notex', 1, 'no folder'],
    ['compact -d locked.notex', 1, 'read-only'],
    ['check --repair -d locked.notex', 1, 'read-only'],
    ['', 1, 'not a terminal'],
    ['-l', 1, 'not a terminal'],
    ['a.notex', 1, 'not a terminal'],
    ['keys', 1, 'not a terminal'],
    ['add', 2, 'TITLE is missing[^]*notex add --help'],
    ['add Two words', 2, '"words" is one argument too many'],
    ['add X --tga a', 2, 'Did you mean --tag'],
    ['add X --body', 2, '--body needs a value'],
    ['add X --body a --body b', 2, 'only once'],
    ['add X --body a --body-file note.md', 2, 'together'],
    ['add X --date 31.02.2026', 2, '"31.02.2026" is not a date'],
    ['add X --doc=', 2, 'empty'],
    ['edit /Twin --append a --body b', 2, 'together'],
    ['ls --recursive=no', 2, 'takes no value'],
    ['link /Twin', 2, 'PARENT is missing'],
    ['shwo Twin --body', 2, 'Did you mean "notex show"'],
    ['constructor', 2, 'no command or file "constructor"\\.\\n'],
    ['--dco a ls', 2, 'Did you mean --doc'],
    ['a.notex ls', 2, 'use --doc'],
    ['a.notex -l', 2, 'only one'],
    ['--json', 2, 'needs a command'],
  ])('notex %s', (line, status, message) => {
    const before = files();
    expect(document.run(...line.split(' ').filter(Boolean))).toEqual(refusal(status, message));
    expect(files()).toEqual(before);
  });

  test('an ambiguous name lists the candidates', () => {
    const listed = `${twins[0]}  /Inbox/Twin\\n  ${twins[1]}  /Twin`;
    expect(document.run('edit', 'Twin', '--title', 'X')).toEqual(refusal(1, listed));
    expect(document.titles('-r')).toEqual(['Inbox', 'Twin', 'Twin']);
  });

  test('a title or a text past its limit', () => {
    expect(document.run('add', 'x'.repeat(1001))).toEqual(refusal(1, '1,000'));
    const input = Buffer.alloc(64 * 1024 * 1024 + 1, 'a');
    expect(notex(document.home, ['add', 'X', '--body-file', '-'], { input })).toEqual(refusal(1, '64 MiB'));
    expect(document.titles('/Inbox')).toEqual(['Twin']);
  });

  test('a read-only document can still be read', () => {
    expect(document.titles('-d', 'locked.notex')).toEqual(['Inbox', 'Twin']);
  });
});
