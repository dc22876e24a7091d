import { readFileSync } from 'node:fs';
import { notex, start } from '../support/program.js';
import { newDocument, refusal, SILENT } from './support.js';

function withNote(body = 'one\ntwo\nthree\n') {
  const document = newDocument();
  const { home, json, script } = document;
  json('add', 'Note', '--body', body, '--tag', 'Old,kept');
  return {
    ...document,
    body: () => json('show', 'Note').body,
    editWith: (lines, ref = 'Note') =>
      notex(home, ['edit', ref], { env: { EDITOR: script('editor', lines), TMPDIR: home } }),
  };
}

test('each option changes its own field', () => {
  const { run, json } = withNote('text');
  expect(run('edit', 'Note', '--add-tag', 'new', '--remove-tag', '#old')).toEqual(SILENT);
  expect(json('edit', 'Note', '--title', '42')).toMatchObject({ title: '42', body: 'text', tags: ['kept', 'new'] });
  expect(json('edit', '/Inbox/42', '--append', '- more').body).toBe('text\n- more');
  expect(json('edit', '/Inbox/42', '--body', '')).toMatchObject({ title: '42', body: '' });
  expect(json('edit', '/Inbox/42', '--append', 'first').body).toBe('first');
});

test('appends and tags from several processes at once all survive', async () => {
  const { json, launch } = withNote('0');
  const words = ['1', '2', '3', '4', '5', '6'];
  const runs = await Promise.all(words.map((word) => launch(['edit', 'Note', '--append', word, '--add-tag', word])));
  expect(runs).toEqual(words.map(() => SILENT));
  const { body, tags, conflict } = json('show', 'Note');
  expect(body.split('\n').sort()).toEqual(['0', ...words]);
  expect(tags.sort()).toEqual([...words, 'Old', 'kept']);
  expect(conflict).toBe(false);
});

describe('in an editor', () => {
  test('it gets the terminal, and Ctrl-C is its own', async () => {
    const { home, script, body } = withNote('old\n');
    const editor = script('editor', `trap 'echo typed >> "$1"; exit 0' INT; echo ready; read -r`);
    const program = start(home, ['edit', 'Note'], { env: { VISUAL: editor, EDITOR: 'false' } });
    await program.see('ready');
    program.write('\x03');
    expect(await program.exited()).toMatchObject({ exitCode: 0, signal: 0 });
    expect(body()).toBe('old\ntyped\n');
  });

  test('a file saved the Windows way is decoded', () => {
    const { file, editWith, body } = withNote();
    file('saved', Buffer.from('\ufeffдва\r\nтри\r\n', 'utf16le'));
    expect(editWith('cp saved "$1"')).toEqual(SILENT);
    expect(body()).toBe('два\nтри\n');
  });

  test('leaving without a change changes nothing', () => {
    const { editWith, body } = withNote('a\r\nb');
    expect(editWith('true')).toEqual(SILENT);
    expect(body()).toBe('a\r\nb');
  });

  test('what changed meanwhile is merged', () => {
    const { editWith, body } = withNote();
    expect(editWith(`notex edit Note --append four; printf 'ONE\\ntwo\\nthree\\n' > "$1"`)).toEqual(SILENT);
    expect(body()).toBe('ONE\ntwo\nthree\nfour');
  });

  test('a collision keeps both versions, and says so', () => {
    const { editWith, json } = withNote('start');
    expect(editWith('notex edit Note --body theirs; echo mine > "$1"').stderr).toContain('both versions');
    expect(json('show', 'Note')).toMatchObject({
      conflict: true,
      body: expect.stringMatching(/theirs[^]*mine|mine[^]*theirs/),
    });
  });

  test('when the editor fails, the note stays and the text is in its history', () => {
    const { editWith, body, json } = withNote('old');
    expect(editWith('echo precious > "$1"; exit 3')).toEqual(refusal(1, 'status 3.*history'));
    expect(body()).toBe('old');
    expect(json('history', 'Note', '--restore', json('history', 'Note')[1].revision).body).toBe('precious\n');
  });

  test('what is no text is kept and named', () => {
    const { editWith, body } = withNote('old');
    const result = editWith(`printf 'precious\\0\\1\\2 words' > "$1"`);
    expect(result).toEqual(refusal(1, 'binary'));
    expect(readFileSync(/kept in (.*)\./.exec(result.stderr)[1], 'utf8')).toContain('precious');
    expect(body()).toBe('old');
  });

  test('it is not started in vain', () => {
    const { home, run, editWith } = withNote();
    expect(editWith('echo started', '/')).toEqual(refusal(1, 'root'));
    expect(run('edit', 'Note')).toEqual(refusal(1, 'no terminal'));
    expect(notex(home, ['edit', 'Note'], { env: { EDITOR: 'absent-editor' } })).toEqual(refusal(1, 'absent-editor'));
  });
});

test('a text whose file is replaced while the editor has it becomes a new note', () => {
  const { home, path, json, script } = newDocument();
  json('backup', 'old.notex');
  json('add', 'Plan', '--body', 'old');
  const VISUAL = script('editor', `cp old.notex "${path}"; echo -n new > "$1"`);
  const { status, stderr } = notex(home, ['edit', 'Plan'], { env: { VISUAL } });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/has been replaced[^]*Saved as a new note/)]);
  expect([json('show', 'Inbox/Plan').body, json('check').sound]).toEqual(['new', true]);
});
