import { tracesIn } from '../encryption/support.js';
import { spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { allDrafts, openDraft } from '../../src/api/drafts.js';
import { versionsOf } from '../../src/api/history.js';
import { editNote, readNote } from '../../src/api/notes.js';
import { changePassword, encryptNote, unlockNote } from '../../src/api/secrets.js';
import { undoOrRedo } from '../../src/api/undo.js';
import { Progress } from '../../src/model/progress.js';
import { Document } from '../../src/store/document/document.js';
import { isOtherProcess, processName } from '../../src/system/process.js';
import { documentWith, idOf } from '../support/documents.js';
import { notex, start } from '../support/program.js';
import { NOTEX } from './support.js';

/** The test writes the file itself. The editor only names that, and ends with the status that it is sent. */
const EDITOR = `echo "$$ $1" > given.new; mv given.new given; until [ -s status ]; do sleep 0.02; done; exit $(cat status)`;
const BODY = 'one\n\ntwo\n\nthree\n';
const editors = [];

afterEach(() => editors.splice(0).forEach((name) => isOtherProcess(name) && process.kill(parseInt(name), 'SIGKILL')));

async function until(isSo) {
  for (let tries = 0; !isSo(); await pause(20)) if (++tries > 1000) throw new Error(`Never so: ${isSo}`);
}

async function withNote() {
  const document = await documentWith('Plan');
  const [home, id] = [dirname(document.path), idOf(document, 'Plan')];
  const change = (changes) => editNote(document, id, changes, new Progress());
  await change({ body: BODY });
  writeFileSync(join(home, 'password'), 'sesame');
  const body = () => readNote(document, id).body.text();

  async function edit({ args = [], script = EDITOR, options = '', onTerminal = false } = {}) {
    writeFileSync(join(home, 'editor.sh'), options ? `shift; ${script}` : script);
    const env = { NOTEX_HOME: home, NOTEX_DOC: document.path, VISUAL: `sh editor.sh ${options}`, LANG: 'C.UTF-8' };
    const words = ['edit', id, ...args];
    const program = onTerminal ? start(home, words, { env }) : undefined;
    const child = program
      ? undefined
      : spawn(process.execPath, [NOTEX, ...words], {
          cwd: home,
          env: { PATH: process.env.PATH, ...env },
          stdio: 'ignore',
        });
    const exited =
      program?.exited() ?? new Promise((resolve) => child.on('exit', (status, signal) => resolve(signal ?? status)));
    await until(() => existsSync(join(home, 'given')));
    const [, pid, file] = /^(\d+) (.*)/.exec(readFileSync(join(home, 'given'), 'utf8'));
    const editor = processName(Number(pid));
    editors.push(editor);
    const quit = (status) => writeFileSync(join(home, 'status'), String(status));
    return {
      file,
      program,
      exited,
      write: (text) => writeFileSync(file, text),
      save: (text, seen = text) => (writeFileSync(file, text), until(() => body() === seen)),
      exit: (status) => (quit(status), exited),
      signal: (name) => (child.kill(name), exited),
      endEditor: () => (quit(0), until(() => !isOtherProcess(editor))),
    };
  }
  return {
    ...{ document, home, id, change, body, edit },
    undo: () => undoOrRedo(document, 'undo', new Progress()),
    history: () => versionsOf(document, id).map((version) => version.body.text()),
    /** A command that has nothing to do with the document. Returns what it says. */
    next: () => notex(home, ['--version']).stderr,
    isTidy: () => !existsSync(join(home, 'editing')),
  };
}

test('each write is a version at once, an empty moment is none, and one undo spares what others did', async () => {
  const { change, edit, body, undo, history, isTidy } = await withNote();
  await change({ title: '../Plan: 1/2' });
  const { file, write, save, exit } = await edit();
  expect(basename(file)).toBe('_Plan_ 1_2.md');
  await save('ONE\n\ntwo\n\nthree\n');
  write('');
  await change({ body: 'ONE\n\ntwo\n\nTheirs\n' });
  writeFileSync(`${file}.new`, 'ONE!\n\ntwo\n\nthree\n');
  renameSync(`${file}.new`, file);
  await until(() => body() === 'ONE!\n\ntwo\n\nTheirs\n');
  write('ONE!!\n\nTWO\n\nthree\n');
  expect([await exit(0), body(), isTidy()]).toEqual([0, 'ONE!!\n\nTWO\n\nTheirs\n', true]);
  expect(history().slice(0, -1)).not.toContain('');
  await undo();
  expect(body()).toBe('one\n\ntwo\n\nTheirs\n');
  await undo();
  expect(body()).toBe(BODY);
});

test('a failing exit takes the writes back, even where they collided, and is no step of undo', async () => {
  const { document, id, change, edit, body, undo, history } = await withNote();
  const { save, write, exit } = await edit();
  await save('ONE\n\ntwo\n\nthree\n');
  await change({ body: 'ONE\n\ntwo\n\nTheirs\n' });
  write('ONE\n\ntwo\n\nMine\n');
  expect([await exit(1), body(), readNote(document, id).state.conflict]).toEqual([1, 'one\n\ntwo\n\nTheirs\n', null]);
  expect(history()).toContain('ONE\n\ntwo\n\nMine\n');
  await undo();
  expect(body()).toBe(BODY);
});

test('SIGTERM takes the file in, and removes it with the swap file', async () => {
  const { edit, body, isTidy } = await withNote();
  const { file, write, signal } = await edit();
  writeFileSync(join(dirname(file), '.Plan.md.swp'), 'swap');
  write('last words');
  expect([await signal('SIGTERM'), body(), isTidy()]).toEqual(['SIGTERM', 'last words', true]);
});

test('the failing exit of an editor that has lost its terminal takes nothing back', async () => {
  const { edit, body, isTidy } = await withNote();
  const script = `trap '' HUP; ${EDITOR.split('; until')[0]}; read line; exit 1`;
  const { program, write, exited } = await edit({ script, onTerminal: true });
  write('last words');
  program.hangUp();
  await exited;
  expect([body(), isTidy()]).toEqual(['last words', true]);
});

test.each([
  ['exits', (editor) => editor.exit(0)],
  ['is stopped', (editor) => editor.signal('SIGTERM')],
])('a note encrypted meanwhile gets no plain text when the editor %s, and the file is kept', async (_, end) => {
  const { document, home, id, edit, next, isTidy } = await withNote();
  const editor = await edit();
  await encryptNote(document, id, 'sesame', new Progress());
  editor.write('quokka');
  await end(editor);
  next();
  const kept = readdirSync(join(home, 'unsaved')).map((name) => readFileSync(join(home, 'unsaved', name), 'utf8'));
  expect([kept, readNote(document, id).state.conflict, allDrafts(document), isTidy()]).toEqual([
    ['quokka'],
    null,
    [],
    true,
  ]);
});

test('with the password of a note encrypted meanwhile, the text is merged into it', async () => {
  const { document, home, id, edit, body, isTidy } = await withNote();
  const editor = await edit({ args: ['--note-password-file', 'password'] });
  await editor.save(`wombat\n${BODY}`);
  await editNote(document, id, { append: 'four' }, new Progress());
  await encryptNote(document, id, 'sesame', new Progress());
  editor.write(`quokka\n${BODY}`);
  await editor.exit(0);
  expect([await editor.exited, tracesIn(home, ['quokka', 'wombat']), isTidy()]).toEqual([0, [], true]);
  await unlockNote(document, id, 'sesame', new Progress());
  expect(body()).toBe(`quokka\n${BODY}four`);
});

describe('once notex is killed', () => {
  test('an editor keeps its file while it runs, and any command takes its writes in', async () => {
    const { edit, body, undo, next, isTidy } = await withNote();
    const { file, save, write, signal, endEditor } = await edit();
    await save('first');
    expect(next()).toBe('');
    await signal('SIGKILL');
    write('second');
    expect([next(), body(), existsSync(file)]).toEqual([expect.stringContaining('"Plan" now has'), 'second', true]);
    write('third');
    await endEditor();
    next();
    expect([body(), isTidy()]).toEqual(['third', true]);
    await undo();
    expect(body()).toBe(BODY);
  });

  test('a window may write after its command has gone', async () => {
    const { edit, body, next } = await withNote();
    const { write, signal, endEditor } = await edit({ options: '--wait' });
    await signal('SIGKILL');
    await endEditor();
    expect(next()).toBe('');
    write('late');
    next();
    expect(body()).toBe('late');
  });

  test.each([
    ['empty', '', 0],
    ['zeroed', '\0'.repeat(20), 0],
    ['cut short', 'one\n\ntw', 1],
  ])('a file that is %s does not replace the text', async (_, text, drafts) => {
    const { document, edit, body, next, isTidy } = await withNote();
    const { write, signal, endEditor } = await edit();
    await signal('SIGKILL');
    write(text);
    await endEditor();
    next();
    expect([body(), allDrafts(document).length, isTidy()]).toEqual([BODY, drafts, true]);
  });

  test('a secret file goes at once, even with its document away, and comes back as a sealed draft', async () => {
    const { document, home, id, edit, next, isTidy } = await withNote();
    await encryptNote(document, id, 'sesame', new Progress());
    await changePassword(document, 'sesame', new Progress());
    document.close();
    const args = ['--password-file', 'password', '--note-password-file', 'password'];
    const { file, write, signal, endEditor } = await edit({ args });
    await signal('SIGKILL');
    write('quokka');
    await endEditor();
    const plainFiles = () =>
      readdirSync(home, { recursive: true, withFileTypes: true })
        .filter(
          (entry) => entry.isFile() && /quokka|Plan/.test(readFileSync(join(entry.parentPath, entry.name), 'latin1')),
        )
        .map(({ name }) => name);
    expect(plainFiles()).toEqual(['note.md']);

    renameSync(document.path, join(home, 'away'));
    expect([next(), existsSync(file), plainFiles()]).toEqual([expect.stringContaining('kept encrypted'), false, []]);
    renameSync(join(home, 'away'), document.path);
    expect([next(), isTidy(), plainFiles()]).toEqual([expect.stringContaining('now a draft'), true, []]);

    const opened = Document.open(document.path, 'sesame');
    await unlockNote(opened, id, 'sesame', new Progress());
    const [draft] = allDrafts(opened);
    expect(draft).toMatchObject({ title: 'Plan', changes: [] });
    expect(openDraft(draft, readNote(opened, id)).changes).toEqual([{ from: 0, to: BODY.length, insert: 'quokka' }]);
    opened.close();
  });
});
