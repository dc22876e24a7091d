import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { newDocument, refusal } from '../cli/support.js';
import { notex, start } from '../support/program.js';
import { tracesIn } from './support.js';

const NOTE = ['--note-password-file', 'one'];
const DOCUMENT = ['--password-file', 'one'];

function withBank() {
  const program = newDocument();
  program.file('one', 'пароль 1\n');
  program.file('two', 'second');
  program.json('add', 'Bank', '--parent', '/', '--body', 'quokka');
  return program;
}

async function answer(program, question, text) {
  await program.see(question);
  program.type(`${text}\n`);
}

describe('a note', () => {
  test('is encrypted, edited, given another password and decrypted', () => {
    const { home, run, json } = withBank();
    expect(json('encrypt', 'Bank', ...NOTE)).toMatchObject({ encrypted: true, body: null });
    expect(json('edit', 'Bank', '--add-tag', 'money')).toMatchObject({ tags: ['money'], body: null });
    expect(json('edit', 'Bank', '--append', 'wombat', ...NOTE).body).toBe('quokka\nwombat');
    expect(json('show', 'Bank')).toMatchObject({ encrypted: true, body: null });
    expect(run('show', 'Bank')).toMatchObject({ status: 0, stdout: expect.stringContaining('need the password') });
    expect([json('ls')[0].encrypted, json('search', 'quokka')]).toEqual([true, []]);
    const { revision } = json('history', 'Bank').at(-1);
    expect(json('show', 'Bank', '--revision', revision, ...NOTE).body).toBe('quokka');
    expect(json('history', 'Bank', '--restore', revision, ...NOTE).body).toBe('quokka');
    json('encrypt', 'Bank', ...NOTE, '--new-password-file', 'two');
    expect(tracesIn(home, ['quokka', 'wombat'])).toEqual([]);
    expect(json('decrypt', 'Bank', '--note-password-file', 'two')).toMatchObject({ encrypted: false, body: 'quokka' });
  });

  test('without its password, nothing waits and nothing changes', () => {
    const { run, json } = withBank();
    expect(run('encrypt', 'Bank')).toEqual(refusal(1, '--note-password-file'));
    expect(run('decrypt', 'Bank')).toEqual(refusal(1, 'is not encrypted'));
    json('encrypt', 'Bank', ...NOTE);
    for (const args of [['show', '--body'], ['edit', '--body', ''], ['edit'], ['decrypt']]) {
      expect(run(...args, 'Bank')).toEqual(refusal(1, '--note-password-file'));
    }
    expect(run('encrypt', 'Bank', ...NOTE)).toEqual(refusal(1, '--new-password-file'));
    expect(run('show', 'Bank', '--note-password-file', 'two')).toEqual(refusal(1, 'Wrong password'));
    expect(run('show', 'Bank', '--body', ...NOTE).stdout).toBe('quokka');
  });

  test('its attachments need the password', () => {
    const { home, run, json, file } = withBank();
    json('encrypt', 'Bank', ...NOTE);
    file('passport.txt', 'wombat');
    const commands = [
      ['add', 'Bank', 'passport.txt'],
      ['ls', 'Bank'],
      ['get', 'Bank', 'passport.txt', '-o', '-'],
      ['rm', 'Bank', 'passport.txt'],
    ];
    const outputs = commands.map((args) => {
      expect(run('attach', ...args)).toEqual(refusal(1, '--note-password-file'));
      return run('attach', ...args, ...NOTE).stdout;
    });
    expect(outputs).toEqual(['6  passport.txt\n', '6  passport.txt\n', 'wombat', '']);
    expect([json('attach', 'ls', 'Bank', ...NOTE), tracesIn(home, ['passport'])]).toEqual([[], []]);
  });

  test('a password file is read however it was saved', () => {
    const { run, json, file } = withBank();
    json('encrypt', 'Bank', ...NOTE);
    const show = (content) => run('show', 'Bank', '--body', '--note-password-file', file('other', content));
    for (const encoding of ['utf8', 'utf16le']) {
      expect(show(Buffer.from('\ufeffпароль 1\r\nA remark', encoding)).stdout).toBe('quokka');
    }
    expect(show('\nпароль 1')).toEqual(refusal(1, 'first line is empty'));
    expect(run('show', 'Bank', '--note-password-file', 'missing')).toEqual(refusal(1, 'password from missing'));
  });

  test('a terminal asks twice, and shows no password', async () => {
    const { home, json } = withBank();
    const mistyped = start(home, ['encrypt', 'Bank']);
    await answer(mistyped, 'New password for "Bank":', 'пароль 1\nпароль 2');
    await mistyped.see('differ');
    const program = start(home, ['encrypt', 'Bank']);
    await answer(program, 'New password', 'пароль 2\x7f1');
    await answer(program, 'The same again:', 'пароль 1');
    await program.see('stay readable');
    expect([program.output().includes('пароль'), json('show', 'Bank', ...NOTE).body]).toEqual([false, 'quokka']);

    const shown = start(home, ['show', 'Bank']);
    await answer(shown, 'Password for "Bank"', 'пароль 1');
    await shown.see('quokka');
    await start(home, ['show', 'Bank', '--json'], { rows: 40 }).see('"body": null');
    const cancelled = start(home, ['decrypt', 'Bank']);
    await cancelled.see('Password');
    cancelled.write('\x03');
    expect((await cancelled.exited()).exitCode).toBe(1);
  });

  test('an editor gets the text only after a warning', async () => {
    const { home, json, script } = withBank();
    json('encrypt', 'Bank', ...NOTE);
    const env = { EDITOR: script('editor', 'touch ran; echo -n " wombat" >> "$1"') };
    const declined = start(home, ['edit', 'Bank', ...NOTE], { env });
    await answer(declined, '[y/N]', 'n');
    expect([(await declined.exited()).exitCode, existsSync(join(home, 'ran'))]).toEqual([1, false]);
    expect(notex(home, ['edit', 'Bank', ...NOTE], { env }).stderr).toContain('temporary file that is not encrypted');
    expect(json('show', 'Bank', ...NOTE).body).toBe('quokka wombat');
  });
});

describe('a document', () => {
  test('gets a password, another, and none', async () => {
    const { home, run, json, titles } = withBank();
    expect(run('password', '--remove')).toEqual(refusal(1, 'has no password'));
    expect(json('password', ...DOCUMENT).encrypted).toBe(true);
    expect(tracesIn(home, ['quokka', 'Bank'])).toEqual([]);
    expect(run('ls')).toEqual(refusal(1, '--password-file'));
    expect(run('password', ...DOCUMENT)).toEqual(refusal(1, '--new-password-file'));
    json('password', ...DOCUMENT, '--new-password-file', 'two');
    expect(run('ls', ...DOCUMENT)).toEqual(refusal(1, 'Wrong password'));
    const program = start(home, ['password', '--remove']);
    await answer(program, 'Password for "a":', 'second');
    await program.see('no longer has a password');
    expect(titles()).toEqual(['Bank']);
  });

  test('is made with a password, takes in notes, and is searched only with it', () => {
    const { home, path, run, json } = withBank();
    expect(run('init', 'b.notex', '--encrypt')).toEqual(refusal(1, '--password-file'));
    expect(existsSync(join(home, 'b.notex'))).toBe(false);
    json('init', 'b.notex', '--encrypt', ...DOCUMENT);
    const copy = ['cp', 'Bank', '/', '--doc', path, '--to-doc', 'b.notex'];
    expect(run(...copy)).toEqual(refusal(1, '--to-password-file'));
    expect(json(...copy, '--to-password-file', 'one').body).toBe('quokka');
    const search = ['search', 'quokka', '--all', '--count'];
    expect(run(...search)).toEqual({
      status: 0,
      stdout: '1\n',
      stderr: expect.stringContaining('b.notex was left out'),
    });
    expect(run(...search, ...DOCUMENT).stdout).toBe('2\n');
  });
});
