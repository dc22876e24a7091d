import Database from 'better-sqlite3-multiple-ciphers';
import {
  chmodSync,
  copyFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Progress } from '../../src/model/progress.js';
import { readHead } from '../../src/store/document/heads.js';
import { readAttachment } from '../../src/store/edits/attachments.js';
import { decryptNote, lockNote, unlockNote, WrongNotePassword } from '../../src/store/edits/encryption.js';
import {
  blobContent,
  documentWith,
  folderWith,
  followMention,
  idOf,
  importPaths,
  noteAt,
  openDocument,
  outlineOf,
  problemsOf,
  recordsOf,
} from '../support/documents.js';
import { openFile, seeActive, seeWindow, startOn } from '../support/interface.js';
import { makeHome, notex, start } from '../support/program.js';

const FIXTURES = fileURLToPath(new URL('../fixtures/mynotex', import.meta.url));
const OUTLINE = 'Work Projects(Links and picture, Congress 2016, Empty note), Личное(Список покупок, Secret)';
const SECRET = 'The safe code is **4711**.\nСекретная строка.';
const PICTURE = '27A77C1F-1913-47CC-A485-1F57D681365A-img0000.jpeg';

function change(file, statements) {
  new Database(file).exec(statements).close();
}

function sample(statements = '', folder = folderWith()) {
  cpSync(FIXTURES, folder, { recursive: true });
  change(join(folder, 'sample-a.mnt'), statements);
  return join(folder, 'sample-a.mnt');
}

async function imported(file = sample()) {
  const document = await documentWith();
  return { document, file, summary: await importPaths(document, [file]) };
}

const unlock = (document, title, password) => unlockNote(document, idOf(document, title), password, new Progress());
const storedBody = (document, title) => readHead(document.sql, idOf(document, title)).body.text();

describe('import', () => {
  test('brings in all of a file, and leaves it as it was', async () => {
    const file = sample();
    const before = [readFileSync(file).toString('hex'), readdirSync(dirname(file))];
    const { document, summary } = await imported(file);
    expect([readFileSync(file).toString('hex'), readdirSync(dirname(file))]).toEqual(before);
    expect(summary).toMatchObject({ imported: 5, folders: 2, skipped: 0, warnings: [] });
    expect(outlineOf(document)).toBe(OUTLINE);
    expect(await problemsOf(document)).toEqual([]);
    expect(noteAt(document, 'Work Projects')).toMatchObject({
      body: 'Things for the office.\nSecond comment line.',
      color: '#800000',
      background: '#c0dcc0',
    });

    const congress = noteAt(document, 'Congress 2016');
    expect(congress).toMatchObject({ date: '2016-04-21', color: '#000080', background: '#ffe0c0' });
    expect(congress.tags).toEqual(['conference', 'planning', '@office']);
    expect(congress.modified).toBe(new Date(2026, 11, 21, 4, 20, 11, 325).getTime());
    expect(congress.body.split('\n\n')).toEqual([
      '# Congress 2016',
      'This has **bold**, *italic*, <u>underlined</u> and ~~struck~~ words.\n' +
        '<span style="color:#ff0000">Red text</span>, a <mark>highlighted part</mark> and `monospace` too.\n' +
        'if a \\< b && c > d then print "\\&amp;" \\<b>not a tag\\</b>',
      '## Languages',
      '- Free Pascal\n- TypeScript\n- Rust',
      '### Steps',
      '1. Book the hall\n2. Invite speakers',
      ...['<div align="right">', 'Signed, the committee', '</div>', 'End.'],
    ]);
    expect(congress.attachments.map(({ name }) => name)).toEqual(['budget 2016.csv', 'гости.txt']);
    expect(congress.tasks).toMatchObject([
      { name: 'Speaker engagement', parent: null },
      { parent: congress.tasks[0].id, state: 'done', resources: ['Mark', 'John', 'Lisa'], priority: 5, cost: 1200.5 },
      { start: '2016-05-02', completion: 20, notes: 'By e-mail first, then phone.\nSecond line; with semicolon.' },
      { name: 'Напечатать брошюру', parent: null, start: null, end: '2016-06-07', cost: null },
    ]);

    const links = noteAt(document, 'Links and picture');
    expect(links.body).toBe(
      'See mnt://Личное/Список_покупок and https://example.org/page tagged #idea here.\n' +
        'Picture below:\n![](attachment:img0000.jpeg)\nAfter the picture.',
    );
    expect(
      blobContent(document, links.attachments[0].blob).equals(readFileSync(join(FIXTURES, 'sample-a', PICTURE))),
    ).toBe(true);
    expect(links.mentions).toEqual([['mnt://Личное/Список_покупок', idOf(document, 'Список покупок')]]);
    expect(noteAt(document, 'Список покупок').body).toContain('- [x] Молоко\n- [ ] Хлеб');
  });

  test('reads a file of version 1.2', async () => {
    const { document } = await imported(join(FIXTURES, 'legacy.mnt'));
    expect(outlineOf(document)).toBe('Old notes(Старая заметка, Locked)');
    expect(noteAt(document, 'Старая заметка')).toMatchObject({
      body: 'Plain and **жирный** text.\n\n- one\n- two\n\nEnd',
      attachments: [{ name: 'гости.txt' }],
    });
    await unlock(document, 'Locked', 'ключ');
    expect(noteAt(document, 'Locked').body).toBe('старый секрет');
  });

  test('reads the fewest columns, and notes without a subject', async () => {
    const file = join(folderWith(), 'FIRST.MNT');
    change(
      file,
      `CREATE TABLE Subjects (IDSubjects INTEGER PRIMARY KEY, SubjectsName);
      CREATE TABLE Notes (IDNotes INTEGER PRIMARY KEY, NotesText, NotesTitle, ID_Subjects, NotesDTMod);
      INSERT INTO Subjects VALUES (1, 'S');
      INSERT INTO Notes VALUES (1, 'a &lt; b', 'R&amp;D', 1, 0), (2, NULL, 'Lost', 9, NULL)`,
    );
    const { document } = await imported(file);
    expect(outlineOf(document)).toBe('S(R&D), Notes without a subject(Lost)');
    expect(noteAt(document, 'R&D').body).toBe('a \\< b');
  });

  test('notes with one UID stay apart, and those with no place in the order go last', async () => {
    const { document } = await imported(
      sample("UPDATE Notes SET NotesUID = 'X'; UPDATE Notes SET NotesSort = NULL WHERE IDNotes = 2"),
    );
    expect(outlineOf(document)).toContain('(Congress 2016, Empty note, Links and picture)');
  });

  test('names each file that is missing, damaged or outside the folder', async () => {
    const file = sample(
      `UPDATE Notes SET NotesText = '<IMG SRC="../a-img0001.jpeg">', NotesUID = '../a', NotesAttName = 'b' WHERE IDNotes = 3`,
    );
    const at = (name) => join(dirname(file), 'sample-a', name);
    renameSync(at(PICTURE), at('../a-img0001.jpeg'));
    symlinkSync(at('../a-img0001.jpeg'), at(PICTURE));
    renameSync(at('BC6AD4E9-297C-418E-809E-A6C5206DCD6D-гости.zip'), at('../a-b.zip'));
    writeFileSync(at('BC6AD4E9-297C-418E-809E-A6C5206DCD6D-budget 2016.zip'), 'PK');
    const { summary } = await imported(file);
    expect(summary.imported).toBe(5);
    const names = summary.warnings.map((warning) => /: (.*) was not attached/.exec(warning)[1]);
    expect(names).toEqual(['img0000.jpeg', 'budget 2016.csv', 'гости.txt', 'b', 'img0001.jpeg']);
  });

  test('warns of bytes that are not UTF-8', async () => {
    const { summary } = await imported(sample("UPDATE Notes SET NotesText = CAST(x'61ff' AS TEXT) WHERE IDNotes = 3"));
    expect(summary.warnings).toEqual(['"Empty note": Some bytes are not valid UTF-8, and were replaced.']);
  });

  test('a link leads into its own file, though the document has a note of that name', async () => {
    const document = await documentWith('Личное(Список покупок)');
    const older = idOf(document, 'Список покупок');
    await importPaths(document, [sample()]);
    expect(followMention(document, 'Links and picture', 'mnt://Личное/Список_покупок')).toBe('Список покупок');
    expect(noteAt(document, 'Links and picture').mentions[0][1]).not.toBe(older);
  });

  test('again, from any copy, updates', async () => {
    const { document } = await imported();
    expect(await importPaths(document, [sample()])).toMatchObject({ imported: 0, updated: 0, unchanged: 5 });
    const changed = sample("UPDATE Notes SET NotesTags = 'new' WHERE IDNotes IN (1, 5)");
    expect(await importPaths(document, [changed])).toMatchObject({ imported: 0, updated: 2, unchanged: 3 });
    expect([outlineOf(document), noteAt(document, 'Congress 2016').tags]).toEqual([OUTLINE, ['new']]);
  });

  test('a file left in the middle of a save reads as it was before, and keeps its journal', async () => {
    const [file, crashed] = [sample(), sample()];
    const writer = new Database(file);
    writer.exec("PRAGMA cache_size = 1; BEGIN; UPDATE Notes SET NotesTitle = 'Half', NotesText = hex(zeroblob(99999))");
    for (const suffix of ['', '-journal']) copyFileSync(file + suffix, crashed + suffix);
    writer.close();
    expect(outlineOf((await imported(crashed)).document)).toBe(OUTLINE);
    expect(existsSync(`${crashed}-journal`)).toBe(true);
  });

  test.each([
    ['a.mnt', 'just some text, and no database', 'It is not a database.'],
    ['a.mnt', '', 'It has no subjects and notes.'],
    ['a.mnt', readFileSync(join(FIXTURES, 'sample-a.mnt')).subarray(0, 5000), 'The database is damaged.'],
    ['a.mnt.pgp', 'x', 'Decrypt it with GnuPG first.'],
  ])('refuses %s, case %#', async (name, content, message) => {
    await expect(imported(join(folderWith({ [name]: content }), name))).rejects.toThrow(message);
  });
});

describe('an encrypted note', () => {
  const { vectors } = JSON.parse(readFileSync(join(FIXTURES, 'crypto-vectors.json'), 'utf8'));

  test('moves to our encryption when first opened, with its files, and the old ciphertext goes', async () => {
    const file = sample();
    copyFileSync(
      join(FIXTURES, 'sample-a', PICTURE),
      join(dirname(file), 'sample-a', '2D83EA24-1CCC-41B0-B37D-7AFB9FF99891-img0000.jpeg'),
    );
    const { document } = await imported(file);
    const old = storedBody(document, 'Secret');
    expect(old).toMatch(/^mynotex:/);
    const records = recordsOf(document);
    await expect(unlock(document, 'Secret', 'wrong')).rejects.toThrow(WrongNotePassword);
    expect(recordsOf(document)).toEqual(records);

    expect(await unlock(document, 'Secret', 'correct horse')).toMatchObject({ wasMixed: false, needsAnother: false });
    expect(storedBody(document, 'Secret')).toMatch(/^notex1:[^\n]*$/);
    const onDisk = Buffer.concat([readFileSync(document.path), readFileSync(`${document.path}-wal`)]);
    expect([old.slice(-40), 'keys.txt', 'safe code'].filter((trace) => onDisk.includes(trace))).toEqual([]);

    lockNote(document, idOf(document, 'Secret'));
    await unlock(document, 'Secret', 'correct horse');
    const { id, body, attachments } = noteAt(document, 'Secret');
    expect([body, ...attachments.map(({ name }) => name)]).toEqual([SECRET, 'keys.txt', 'img0000.jpeg']);
    expect(
      Buffer.concat([...readAttachment(document, id, attachments[1])]).equals(
        readFileSync(join(FIXTURES, 'sample-a', PICTURE)),
      ),
    ).toBe(true);
    expect(await problemsOf(document)).toEqual([]);

    await decryptNote(document, id, new Progress());
    expect(await importPaths(document, [file])).toMatchObject({ unchanged: 5 });
    expect(storedBody(document, 'Secret')).toBe(SECRET);
  });

  test.each(vectors.slice(0, 3))(
    'opens with the password "$password"',
    async ({ password, plaintext, ciphertext, checkField }) => {
      const { document } = await imported(
        sample(`UPDATE Notes SET NotesText = '${ciphertext}', NotesCheckPwd = '${checkField}' WHERE IDNotes = 5`),
      );
      await unlock(document, 'Secret', password);
      expect(noteAt(document, 'Secret').body).toBe(plaintext);
    },
  );

  test('opens past a damaged check, but a damaged text is not converted', async () => {
    const { document } = await imported(sample("UPDATE Notes SET NotesCheckPwd = 'x' WHERE IDNotes = 5"));
    await expect(unlock(document, 'Secret', 'wrong')).rejects.toThrow(WrongNotePassword);
    await unlock(document, 'Secret', 'correct horse');
    expect(noteAt(document, 'Secret').body).toBe(SECRET);

    const damaged = await imported(sample("UPDATE Notes SET NotesText = replace(NotesText, 'BURQ', 'AAAA')"));
    await expect(unlock(damaged.document, 'Secret', 'correct horse')).rejects.toThrow('its text is damaged');
  });

  test('shows in a read-only document', async () => {
    const { document: first } = await imported();
    first.close();
    chmodSync(first.path, 0o444);
    const document = openDocument(first.path);
    await unlock(document, 'Secret', 'correct horse');
    expect(noteAt(document, 'Secret')).toMatchObject({ body: SECRET, attachments: [{ name: 'keys.txt' }] });
    expect(storedBody(document, 'Secret')).toMatch(/^mynotex:/);
  });
});

describe('the program', () => {
  test('shows an encrypted note with its old password', () => {
    const home = makeHome();
    expect(notex(home, ['import', sample()]).stdout).toBe('5 imported, 0 updated, 0 skipped.\n');
    writeFileSync(join(home, 'password'), 'correct horse\n');
    const shown = notex(home, ['show', 'Secret', '--note-password-file', 'password']);
    expect(shown).toMatchObject({ stdout: expect.stringContaining(SECRET), stderr: '' });
  });

  test('names import where it cannot offer to convert', () => {
    for (const args of [[sample()], ['--doc', sample(), 'show', 'Secret']]) {
      expect(notex(makeHome(), args)).toMatchObject({ status: 1, stderr: expect.stringContaining('"notex import"') });
    }
  });

  test('offers to convert, shows the warnings, and opens the result', async () => {
    const home = makeHome();
    sample('', home);
    rmSync(join(home, 'sample-a', PICTURE));
    const answering = async (question, answer) => {
      const program = start(home, ['sample-a.mnt'], { columns: 200 });
      await program.see(question);
      program.write(`${answer}\r`);
      return program;
    };
    await (await answering('sample-a.notex?', 'n')).exited();
    expect(existsSync(join(home, 'sample-a.notex'))).toBe(false);

    const program = await answering('sample-a.notex?', 'y');
    await program.see('img0000.jpeg was not attached', 'Press Enter');
    program.write('\r');
    await program.see('Work Projects');
    await (await answering('exists already', 'y')).see('Work Projects');
  });

  test('File > Open makes the same offer', async () => {
    const { program, home } = await startOn('A');
    copyFileSync(join(FIXTURES, 'sample-a.mnt'), join(home, 'old.MNT'));
    const before = readFileSync(join(home, 'old.MNT'));
    openFile(program, 'old.MNT');
    await program.see('Convert it to old.notex?');
    program.press('Esc');
    await program.gone('Convert it');
    expect(existsSync(join(home, 'old.notex'))).toBe(false);

    openFile(program, 'old.MNT');
    await program.see('Convert it to old.notex?');
    program.press('Enter');
    await seeWindow(program, 'old.notex', 'was not attached');
    program.press('Esc');
    await seeActive(program, { title: 'old', titles: ['Work Projects', 'Личное'] });
    expect(readFileSync(join(home, 'old.MNT')).equals(before)).toBe(true);

    openFile(program, 'test.notex');
    await seeActive(program, { title: 'test' });
    openFile(program, 'old.MNT');
    await program.see('Open old.notex?');
    program.press('Enter');
    await seeActive(program, { title: 'old' });
  });
});
