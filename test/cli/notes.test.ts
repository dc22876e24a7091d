import { notex, notexJson, start } from '../support/program.js';
import { newDocument, refusal, SILENT } from './support.js';

const INSTANT = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d[+-]\d\d:\d\d$/);

describe('add and show', () => {
  test('a note goes to Inbox, and is shown with every field', () => {
    const { run, json } = newDocument();
    const added = run('add', 'Congress', '--body', 'On Friday.', '--tag', 'a, b', '--tag=#c', '--date', '2027-04-21');
    expect(added).toEqual({ ...SILENT, stdout: expect.stringMatching(/^[0-9a-f]{20}\n$/) });
    const id = added.stdout.trim();
    const plan = json('add', 'Plan', '--parent', '/', '--body', 'See [[Congress]].');

    expect(plan.parents).toEqual(['root']);
    expect(json('show', id.slice(0, 10))).toEqual({
      ...{ id, title: 'Congress', date: '2027-04-21', tags: ['a', 'b', 'c'], body: 'On Friday.' },
      ...{ children: 0, encrypted: false, conflict: false, parents: ['inbox'], mentionedBy: [plan.id] },
      ...{ number: null, function: null, total: null, event: null },
      ...{ created: INSTANT, modified: INSTANT, attachments: [], tasks: [] },
    });
    expect(run('show', '/Inbox/Congress').stdout).toBe(
      `Congress\nId: ${id}\nDate: 2027-04-21\nTags: a, b, c\nIn: /Inbox\nMentioned by: /Plan\n\nOn Friday.\n`,
    );
  });

  test('what looks like a number or an option stays text', () => {
    const { json } = newDocument();
    for (const text of ['007', '1e3', '-5', '- milk', '-draft', '--- x', '', 'true', '{title}']) {
      expect(json('add', text, '--body', text)).toMatchObject({ title: text, body: text });
    }
    expect(json('add', '--body', '--help', '--', '--tag')).toMatchObject({ title: '--tag', body: '--help', tags: [] });
    expect(json('show', '-draft').title).toBe('-draft');
  });

  test('a body file reads the same however it was saved', () => {
    const { home, file, json, run } = newDocument();
    const text = 'Привет, мир\nвторая строка\n';
    const windows = `\ufeff${text.replaceAll('\n', '\r\n')}`;
    for (const bytes of [windows, Buffer.from(windows, 'utf16le'), Buffer.from(windows, 'utf16le').swap16()]) {
      expect(json('add', 'File', '--body-file', file('body.txt', bytes)).body).toBe(text);
    }
    expect(notexJson(home, ['add', 'Piped', '--body-file', '-'], { input: windows }).body).toBe(text);

    const legacy = file('old.txt', Buffer.from('cff0e8e2e5f22c20ece8f0', 'hex'));
    const guessed = run('add', 'Old', '--body-file', legacy, '--json');
    expect(JSON.parse(guessed.stdout).body).toBe('Привет, мир');
    expect(guessed.stderr).toContain('guessed to be windows-1251');
    expect(json('add', 'Old', '--body-file', legacy, '--encoding', 'latin1').body).toBe('Ïðèâåò, ìèð');
  });

  test('a date takes any spelling, in the order of the settings', () => {
    const { file, json, run } = newDocument();
    expect(json('add', 'A', '--date', '4 марта 2026').date).toBe('2026-03-04');
    expect(json('add', 'B', '--date', '03/04/2026').date).toBe('2026-04-03');
    file('config.json', '{"dateOrder": "mdy"}');
    expect(run('edit', 'B', '--date', '03/04/2026').stderr).toContain('read as 2026-03-04');
    expect(json('show', 'B').date).toBe('2026-03-04');
  });
});

describe('output', () => {
  const hostile = 'a\x1b[2Jb\x07\x9bc';

  test('is exact in a pipe, and harmless on a terminal', async () => {
    const { home, run, json } = newDocument();
    const { id } = json('add', hostile, '--body', hostile);
    expect(run('show', id, '--body').stdout).toBe(hostile);
    for (const args of [
      ['show', id],
      ['ls', '/Inbox'],
      ['show', `no ${hostile}`],
    ]) {
      const program = start(home, args);
      await program.exited();
      expect(program.output()).toContain('a␛[2Jb␇\ufffdc');
      expect(program.output()).not.toContain('\x1b[2J');
    }
  });

  test('arrives whole, and ends quietly when the pipe is closed', async () => {
    const { home, run, script, launch } = newDocument();
    const input = 'a line\n'.repeat(200_000);
    notex(home, ['add', 'Long', '--body-file', '-'], { input });
    expect(run('show', 'Long', '--body').stdout === input).toBe(true);
    const piped = script('piped', 'set -o pipefail; notex show Long | head -1');
    expect(await launch([], [piped])).toEqual({ ...SILENT, stdout: 'Long\n' });
  });
});

describe('ls, link and unlink', () => {
  function projects() {
    const document = newDocument();
    const add = (title, parent, ...more) => document.json('add', title, '--parent', parent, ...more).id;
    const ids = { work: add('Work', '/'), home: add('Home', '/') };
    const plan = add('Plan', 'Work', '--date', '2026-01-02', '--tag', 'soon');
    return { ...document, ids: { ...ids, plan, step: add('Step', 'Plan', '--date', '2026-01-03') } };
  }

  test('a shared note, even in a loop, is listed once', () => {
    const { run, json, titles, ids } = projects();
    expect(run('link', 'Plan', 'Home')).toEqual(SILENT);
    expect(json('link', 'Work', 'Step').parents).toEqual(['root', ids.step]);
    expect(titles()).toEqual(['Work', 'Home']);
    expect(titles('--recursive')).toEqual(['Work', 'Plan', 'Step', 'Home']);
    expect(json('ls', 'Home')).toEqual([
      {
        id: ids.plan,
        title: 'Plan',
        date: '2026-01-02',
        tags: ['soon'],
        children: 1,
        encrypted: false,
        conflict: false,
      },
    ]);
    expect(run('ls', 'Work', '-r').stdout).toBe(
      `${ids.plan}  2026-01-02  Plan  (1)  #soon\n${ids.step}  2026-01-03    Step  (1)\n`,
    );
  });

  test('only the last placement takes a note to the trash', () => {
    const { run, json, titles, ids } = projects();
    run('link', 'Plan', 'Home');
    expect(run('link', 'Plan', 'Home')).toEqual(refusal(1, 'already'));
    expect(run('unlink', 'Plan', 'Work')).toEqual(SILENT);
    expect(run('unlink', 'Plan', 'Work')).toEqual(refusal(1, 'not in that list'));
    expect(json('show', 'Plan').parents).toEqual([ids.home]);
    expect(run('unlink', 'Plan', 'Home').stdout).toContain('now in the trash, with 1 note below it');
    expect(run('show', 'Plan')).toEqual(refusal(1, 'in the trash'));
    expect(json('unlink', 'Home', '/')).toEqual({ trashed: [ids.home] });
    expect(titles('--recursive')).toEqual(['Work']);
  });
});
