import AdmZip from 'adm-zip';
import { existsSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, stringify } from 'yaml';
import { INBOX, ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { BLANK_TASK } from '../../src/model/tasks/tasks.js';
import { readHead, writeNote } from '../../src/store/document/heads.js';
import { readAttachment } from '../../src/store/edits/attachments.js';
import { encryptNote, unlockNote } from '../../src/store/edits/encryption.js';
import { createNote, editNote, ensureInbox, readNote } from '../../src/store/edits/notes.js';
import { undoOrRedo } from '../../src/store/tree/undo.js';
import {
  attach,
  documentWith,
  folderWith,
  followMention,
  idOf,
  importPaths,
  noteAt,
  outlineOf,
  problemsOf,
} from '../support/documents.js';
import { add, contentOf, exportTo, filesIn, importBack } from './support.js';

describe('the folder', () => {
  test('has a file for each note, beside a folder for its list and one for its attachments', async () => {
    const document = await documentWith('Projects(Fair, House), Planning(Fair)');
    editNote(document, idOf(document, 'Fair'), { body: '![Map](attachment:town%20map.png)\n', tags: ['spring'] });
    await attach(document, idOf(document, 'Fair'), 'town map.png', 'picture');
    const { path, read } = await exportTo(document, 'markdown');
    expect(filesIn(path)).toEqual([
      'Planning.md',
      'Projects.md',
      'Projects/Fair.assets/town map.png',
      'Projects/Fair.md',
      'Projects/House.md',
    ]);
    expect(read('Projects/House.md')).toMatch(/^---\ndate: .*\ncreated: .*\nmodified: .*\nnotex: {"order":2}\n---\n$/);
    expect(read('Projects/Fair.md')).toMatch(
      /^tags: \["spring"\]$[^]*---\n!\[Map\]\(Fair.assets\/town%20map.png\)\n$/m,
    );
  });

  test('mentions name the file where the title does not', async () => {
    const document = await documentWith('Plain, In/out, Old, A(Same)');
    add(document, 'Same');
    add(document, 'Links', '[[Plain]] [[In/out#Part]] [[Old|it]] [[Same]] [[Nowhere]]\n\n| [[In/out]] |');
    editNote(document, idOf(document, 'Old'), { title: 'New' });
    const { read } = await exportTo(document, 'markdown');
    expect(read('Links.md').split('---\n')[2]).toBe(
      '[[Plain]] [[In_out#Part|In/out]] [[New|it]] [[A/Same|Same]] [[Nowhere]]\n\n| [[In_out\\|In/out]] |',
    );
  });

  test('any title gets a name of its own that every system takes', async () => {
    const document = await documentWith();
    const long = 'я'.repeat(1000);
    for (const title of [
      '../../x',
      '..',
      'a:b',
      'a/b',
      'CON',
      'nul.txt',
      'Plan',
      'PLAN',
      'Plan',
      '',
      'end.',
      long,
      long,
    ]) {
      add(document, title);
    }
    const stems = [
      '_._.._x',
      '__',
      'a_b',
      'a_b (2)',
      'CON_',
      'nul_.txt',
      'Plan',
      'PLAN (2)',
      'Plan (3)',
      'Untitled',
      'end_',
    ];
    const { path } = await exportTo(document, 'markdown');
    const names = [...stems, long.slice(0, 64), `${long.slice(0, 64)} (2)`].map((stem) => `${stem}.md`);
    expect(filesIn(join(path, '..'))).toEqual(names.map((name) => `out.markdown/${name}`).sort());
  });

  test('a chain 10,000 deep has short paths, and comes back as a chain', async () => {
    const document = await documentWith();
    document.transact(null, (tx) => {
      for (let depth = 0, parent = ROOT; depth < 10_000; depth++) {
        parent = createNote(tx, { parent }, { title: 'One more step down' }).note;
      }
    });
    const { path } = await exportTo(document, 'markdown');
    expect(filesIn(path).filter((name) => name.length < 200)).toHaveLength(10_000);
    expect(contentOf((await importBack(path)).document)).toEqual(contentOf(document));
  });
});

describe('importing back', () => {
  test('Inbox is still Inbox, and the import is one step of undo', async () => {
    const document = await documentWith('A');
    document.transact(null, ensureInbox);
    const back = (await importBack((await exportTo(document, 'markdown')).path)).document;
    expect(idOf(back, '/Inbox')).toBe(INBOX);
    await undoOrRedo(back, 'undo', new Progress());
    expect([outlineOf(back), await problemsOf(back)]).toEqual(['', []]);
  });

  test('into the same document makes copies, and leaves the originals', async () => {
    const document = await documentWith('A(B), C(B)');
    document.transact(null, ensureInbox);
    await importPaths(document, [(await exportTo(document, 'zip')).path]);
    expect(outlineOf(document)).toBe('A(B), C(B), Inbox, A(B), C(B), Inbox');
  });

  test('chosen branches keep the links among them', async () => {
    const document = await documentWith('A(B(D), C(D, B)), E(D)');
    const ids = ['C', 'B', 'C'].map((title) => idOf(document, title));
    const back = await importBack((await exportTo(document, 'markdown', { ids })).path);
    expect([outlineOf(back.document), back.warnings]).toEqual(['C(D, B(D)), B', []]);
  });

  test('thousands of tasks are no limit', async () => {
    const document = await documentWith();
    const task = { ...BLANK_TASK, parent: null, position: 'a0', notes: 'x'.repeat(500) };
    add(document, 'Plan', '', ROOT, { tasks: Array.from({ length: 3000 }, (_, at) => ({ ...task, id: `t${at}` })) });
    const back = await importBack((await exportTo(document, 'markdown')).path);
    expect(noteAt(back.document, 'Plan').tasks).toHaveLength(3000);
  });

  test.each(['markdown', 'zip'])('from %s, an encrypted note opens with its password', async (format) => {
    const document = await documentWith('Old name');
    const id = add(document, 'Diary', 'swordfish [[Old name]]');
    await attach(document, id, 'treasure.txt', 'doubloons');
    await encryptNote(document, id, 'pw', new Progress());
    editNote(document, idOf(document, 'Old name'), { title: 'New name' });
    const back = (await importBack((await exportTo(document, format)).path)).document;
    const copy = idOf(back, 'Diary');
    await unlockNote(back, copy, 'pw', new Progress());
    const { state, body } = readNote(back, copy);
    expect([body.text(), state.attachments[0].name]).toEqual(['swordfish [[Old name]]', 'treasure.txt']);
    expect(Buffer.concat([...readAttachment(back, copy, state.attachments[0])]).toString()).toBe('doubloons');
    expect([followMention(back, 'Diary', 'Old name'), await problemsOf(back)]).toEqual(['New name', []]);
  });

  test('a plain version that waits beside an envelope stays behind', async () => {
    const document = await documentWith();
    const id = add(document, 'Diary', 'first');
    await encryptNote(document, id, 'pw', new Progress());
    document.transact(null, (tx) => {
      const { state, body } = readHead(tx.sql, id);
      const text = `${body.text()}\nplain:{"text":"swordfish","mentions":[],"files":{}}`;
      writeNote(tx, id, { state, body: { id: null, text: () => text } });
    });
    const { read, warnings } = await exportTo(document, 'markdown');
    expect(read('Diary.assets/text.sealed')).toMatch(/^notex1:.*$/);
    expect(warnings).toEqual([
      expect.stringContaining('stays encrypted'),
      expect.stringContaining('not encrypted yet'),
    ]);
  });

  test('the plain attachments of a note that MyNotex encrypted stay behind', async () => {
    const document = await documentWith();
    const id = add(document, 'Diary', 'first');
    await attach(document, id, 'map.txt', 'doubloons');
    document.transact(null, (tx) => {
      const state = { ...readHead(tx.sql, id).state, encrypted: true };
      writeNote(tx, id, { state, body: { id: null, text: () => 'mynotex:AAAA:BBBB' } });
    });
    const { path, warnings } = await exportTo(document, 'markdown');
    expect(readdirSync(join(path, 'Diary.assets'))).toEqual(['text.sealed']);
    expect(warnings[1]).toContain('not encrypted yet');
  });
});

describe('a folder that was worked in', () => {
  async function worked() {
    const document = await documentWith('A(Z, Y), B(Y)');
    editNote(document, idOf(document, 'Y'), { body: 'one\n![](attachment:p.png)\n', color: '#123456', number: '7' });
    await attach(document, idOf(document, 'Y'), 'p.png', 'picture');
    const { path, read } = await exportTo(document, 'markdown');
    return { path, text: read('A/Y.md'), save: (content) => writeFileSync(join(path, 'A/Y.md'), content) };
  }

  test.each([
    ['CRLF and a byte-order mark', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    [
      'its front matter as block YAML',
      (text) => text.replace(/(?<=^---\n)[^]*?\n(?=---)/, (yaml) => stringify(parse(yaml))),
    ],
  ])('a file saved with %s reads the same', async (_, convert) => {
    const { path, text, save } = await worked();
    const clean = contentOf((await importBack(path)).document);
    save(convert(text));
    expect(contentOf((await importBack(path)).document)).toEqual(clean);
  });

  test('new links, new files and new names are taken up', async () => {
    const { path, text, save } = await worked();
    save(`${text}![](../new.png)`);
    writeFileSync(join(path, 'new.png'), 'new');
    writeFileSync(join(path, 'Fresh.md'), 'text');
    renameSync(join(path, 'A/Z.md'), join(path, 'A/Renamed.md'));
    const { document, warnings } = await importBack(path);
    expect([outlineOf(document), warnings]).toEqual(['Fresh, A(Renamed, Y), B(Y)', []]);
    expect(noteAt(document, 'Y').body).toBe('one\n![](attachment:p.png)\n![](attachment:new.png)');
  });

  test('a parent or an attachment that is gone is named', async () => {
    const { path } = await worked();
    for (const name of ['B.md', 'A/Y.assets/p.png']) rmSync(join(path, name));
    const { document, warnings } = await importBack(path);
    expect(outlineOf(document)).toBe('A(Z, Y)');
    expect(warnings).toEqual([
      expect.stringContaining('parent ../B.md'),
      expect.stringContaining('p.png was not found'),
    ]);
  });

  test('a damaged field is kept as text, and never stored', async () => {
    const { path, text, save } = await worked();
    save(text.replace('#123456', 'bright'));
    const { document, warnings } = await importBack(path);
    expect(noteAt(document, 'Y')).toMatchObject({ color: null, body: expect.stringContaining('"color":"bright"') });
    expect(warnings).toEqual([expect.stringContaining('is damaged')]);
  });

  test('front matter cannot name a file outside the folder', async () => {
    const { path, text, save } = await worked();
    writeFileSync(join(path, '../private.png'), 'private');
    save(text.replace('"Y.assets/p.png"', '"../../private.png"'));
    const { document } = await importBack(path);
    expect(noteAt(document, 'Y').attachments).toEqual([]);
  });
});

describe('a zip from elsewhere', () => {
  test('reads as a folder, without what leads out of it', async () => {
    const zip = new AdmZip();
    const files = {
      'Vault/a.md': '![](img/p.png) [[b]]',
      'Vault/b.md': '',
      'Vault/img/p.png': 'p',
      '__MACOSX/a.md': '',
    };
    for (const [name, text] of Object.entries(files)) zip.addFile(name, Buffer.from(text));
    zip.addFile('up.md', Buffer.from('out')).entryName = '../up.md';
    const folder = folderWith({ 'in/NOTES.ZIP': zip.toBuffer() });
    const { document, warnings } = await importBack(join(folder, 'in/NOTES.ZIP'));
    expect([outlineOf(document), followMention(document, 'a', 'b')]).toEqual(['Vault(a, b)', 'b']);
    expect(noteAt(document, 'a').attachments).toMatchObject([{ name: 'p.png', size: 1 }]);
    expect([warnings, existsSync(join(folder, 'up.md'))]).toEqual([[expect.stringContaining('leads out')], false]);
  });

  test('one that is damaged is refused by name', async () => {
    await expect(importBack(join(folderWith({ 'a.zip': 'text' }), 'a.zip'))).rejects.toThrow(/a\.zip.*not a zip/);
  });
});
