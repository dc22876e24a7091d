import { lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { abbreviatePath, expandPath, ownFile } from '../../src/system/directories.js';
import { readSettings, saveSettings } from '../../src/system/settings.js';
import { addToWorkspace, markUsed, readWorkspace } from '../../src/system/workspace.js';
import { folderWith } from '../support/documents.js';

const homeWith = (files = {}) => (process.env.NOTEX_HOME = folderWith(files));

test('own files are in NOTEX_HOME, else in the XDG directories, of which a relative one is ignored', () => {
  Object.assign(process.env, { NOTEX_HOME: '', XDG_CONFIG_HOME: '/etc/mine', XDG_STATE_HOME: 'relative' });
  expect(ownFile('config', 'a')).toBe('/etc/mine/notex/a');
  expect(ownFile('state', 'a')).toBe(join(homedir(), '.local/state/notex/a'));
  const home = homeWith();
  expect(ownFile('config', 'a')).toBe(join(home, 'a'));
});

test('a tilde is the home directory, both ways', () => {
  expect([expandPath('~/a'), expandPath('~a')]).toEqual([join(homedir(), 'a'), join(process.cwd(), '~a')]);
  expect([abbreviatePath(join(homedir(), 'a')), abbreviatePath(`${homedir()}2`)]).toEqual(['~/a', `${homedir()}2`]);
});

describe('settings', () => {
  test.each(['', '\ufeff{}\r\n'])('an empty file gives the defaults (%#)', (content) => {
    homeWith({ 'config.json': content });
    expect(readSettings()).toMatchObject({ settings: { autosave: true, dateOrder: 'dmy' }, mistakes: [] });
  });

  test('each mistake is named, and the other settings hold', () => {
    homeWith({ 'config.json': '{"mouse": "no", "dateOrder": "mdy", "constructor": 1}' });
    expect(readSettings()).toMatchObject({
      settings: { mouse: true, dateOrder: 'mdy' },
      mistakes: [
        expect.stringMatching('"mouse" can be true, false'),
        expect.stringMatching('no setting "constructor"'),
      ],
    });
  });

  test.each(['{"mouse": false,}', '[]'])('%s is named as unreadable, and is not saved over', (content) => {
    const home = homeWith({ 'config.json': content });
    expect(readSettings().mistakes).toEqual([expect.stringMatching('config.json cannot be read')]);
    expect(() => saveSettings({ autosave: false })).toThrow('cannot be read');
    expect(readFileSync(join(home, 'config.json'), 'utf8')).toBe(content);
  });

  test('saving keeps the rest of the file, and a symbolic link to it', () => {
    const home = homeWith({ 'dotfiles/notex.json': '{"later": 1}' });
    symlinkSync('dotfiles/notex.json', join(home, 'config.json'));
    saveSettings({ mouse: false });
    expect(lstatSync(join(home, 'config.json')).isSymbolicLink()).toBe(true);
    expect(JSON.parse(readFileSync(join(home, 'config.json'), 'utf8'))).toEqual({ later: 1, mouse: false });
  });
});

describe('the workspace', () => {
  test('a temporary document is recent, but is not reopened', () => {
    const home = homeWith();
    for (const path of ['/a', '/b', '/a']) addToWorkspace(path);
    for (const path of ['/a', '/b', '/a', '/temporary']) markUsed(path);
    expect(readWorkspace()).toEqual({ documents: ['/a', '/b'], recent: ['/temporary', '/a', '/b'], last: '/a' });
    expect(statSync(join(home, 'workspace.json')).mode & 0o777).toBe(0o600);
  });

  test.each(['{"docum', 'null', '{"documents": [1], "recent": "a", "last": 2}'])('%s counts as empty', (content) => {
    homeWith({ 'workspace.json': content });
    expect(readWorkspace()).toEqual({ documents: [], recent: [], last: null });
  });
});
