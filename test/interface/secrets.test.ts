import { tracesIn } from '../encryption/support.js';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Progress } from '../../src/model/progress.js';
import { Document } from '../../src/store/document/document.js';
import { encryptNote, unlockNote } from '../../src/store/edits/encryption.js';
import { editNote, readNote } from '../../src/store/edits/notes.js';
import { syncDocument } from '../../src/sync/sync.js';
import { documentWith, folderWith, idOf, noteAt } from '../support/documents.js';
import {
  eventually,
  homeWith,
  openInterface,
  quit,
  runCommand,
  seeActive,
  seePanels,
  startOn,
} from '../support/interface.js';
import { notex } from '../support/program.js';

async function bodyUnder(password, document, title) {
  await unlockNote(document, idOf(document, title), password, new Progress());
  return noteAt(document, title).body;
}

async function encryptFirst(program) {
  program.press('Ctrl-Y');
  await program.see('stay readable');
  program.type('sesame\nsesame\n');
  await program.see('This note is encrypted.');
}

test('a note is encrypted, unlocked, edited, locked again on leaving, and decrypted', async () => {
  const { program, document } = await startOn('Diary, Other', { bodies: { Diary: 'hidden words' } });
  await encryptFirst(program);
  program.press('F4');
  program.type('wrong\n');
  await program.see('Wrong password');
  program.type('sesame\n');
  await seeActive(program, { form: 'Edit' });
  program.type('more ');
  program.press('F10');
  await program.see('more hidden words', 'Saved.');
  program.press('Down', 'Up');
  await program.see('This note is encrypted.');
  expect(program.output()).not.toContain('sesame');
  expect(await bodyUnder('sesame', document, 'Diary')).toBe('more hidden words');

  program.press('Ctrl-Y');
  program.type('sesame\n\n');
  await program.see('no longer encrypted');
  expect(noteAt(document, 'Diary')).toMatchObject({ encrypted: false, body: 'more hidden words' });
});

test('the draft of an encrypted note is encrypted too, and comes back with its password', async () => {
  const { program, document, home } = await startOn('Diary', { bodies: { Diary: 'old' } });
  await encryptFirst(program);
  program.press('F4');
  program.type('sesame\nunsaved ');
  await program.see('unsaved old');
  program.hangUp();
  await program.exited();
  for (const file of [document.path, `${document.path}-wal`])
    expect(readFileSync(file).includes('unsaved')).toBe(false);
  const next = await openInterface(home);
  await next.see('never saved');
  next.type('\nsesame\n');
  await next.see('unsaved old');
});

test.each(['a command', 'a sync'])('text typed while %s encrypts its note is saved sealed', async (by) => {
  const { program, document, home } = await startOn('Diary', { bodies: { Diary: 'old' } });
  const [other, folder] = [by === 'a sync' ? await documentWith() : document, folderWith()];
  const sync = async (...devices) => {
    if (other !== document) for (const device of devices) await syncDocument(device, { folder }, new Progress());
  };
  await sync(document, other);
  program.press('F4');
  program.type('quokka ');
  await program.until(() => document.sql.value('SELECT 1 FROM draft'));
  await encryptNote(other, idOf(other, 'Diary'), 'sesame', new Progress());
  await sync(other, document);
  program.type('wombat ');
  await program.see('quokka wombat old', 'only in memory');
  if (by === 'a sync') program.press('F10');
  await program.see('once you give the');
  expect(tracesIn(home, ['wombat'])).toEqual([]);
  program.type('sesame\n');
  await program.see('Saved');
  await program.until(() => !document.sql.value("SELECT 1 FROM preference WHERE name = 'traces'"));
  expect(tracesIn(home, ['quokka', 'wombat'])).toEqual([]);
  expect(await bodyUnder('sesame', document, 'Diary')).toBe('quokka wombat old');
});

test('the draft of an encrypted version that was erased comes back with the password that it had', async () => {
  const { program, document, home } = await startOn('Diary', { bodies: { Diary: 'old' } });
  await encryptFirst(program);
  program.press('F4');
  program.type('sesame\nunsaved ');
  await program.see('unsaved old');
  program.hangUp();
  await program.exited();
  const draft = document.sql.row('SELECT id, owner, time, content FROM draft');
  await bodyUnder('sesame', document, 'Diary');
  await encryptNote(document, idOf(document, 'Diary'), 'newer', new Progress());
  // A sync leaves the draft as it is, where a change of password on this device seals it anew.
  document.sql.run('REPLACE INTO draft (id, owner, time, content) VALUES (?, ?, ?, ?)', ...Object.values(draft));

  const next = await openInterface(home);
  await next.see('never saved');
  next.type('\nnewer\n');
  await next.see('Wrong password', 'not encrypted');
  next.type('sesame\n');
  await next.see('New note', 'unsaved');
});

test('the idle timer saves the editor and clears the screen, and the note keeps its text', async () => {
  const { document, home } = await homeWith('Diary', { Diary: 'hidden' });
  writeFileSync(join(home, 'config.json'), '{"lockAfterMinutes": 0.05}');
  const program = await openInterface(home, [document.path]);
  await encryptFirst(program);
  program.press('F4');
  program.type('sesame\nstill ');
  await program.see('still hidden');
  await program.see('All that is encrypted is locked.', 'This note is encrypted.');
  expect(program.text()).not.toContain('hidden');
  expect(await bodyUnder('sesame', document, 'Diary')).toBe('still hidden');
});

test('a document gets a password, locks, and opens as it was left', async () => {
  const { document, home } = await homeWith('Plans(Trip)');
  document.close();
  const program = await openInterface(home, [document.path]);
  program.press('Right', 'Down');
  runCommand(program, 'Password of the document');
  program.type('sesame\ntypo\n');
  await program.see('The two passwords differ.');
  program.type('sesame\nsesame\n');
  await program.see('is set');
  runCommand(program, 'Lock now');
  await program.see('test is locked.');
  expect(program.text()).not.toContain('Plans');
  await quit(program);
  expect(() => Document.open(document.path)).toThrow('needs its password');

  const next = await openInterface(home);
  next.type('wrong\n');
  await next.see('Wrong password');
  next.type('sesame\n');
  await seePanels(next, { title: 'test ▸ Plans', cursor: 'Trip' });
});

test('a sync brings a conflict, whose two versions stand side by side until one is kept', async () => {
  const folder = join(folderWith(), 'new');
  const { program, document } = await startOn('Other, Plan', { bodies: { Plan: 'Meet on Monday\n\nBring tea' } });
  program.press('Ctrl-K');
  program.type(`${folder}\n`);
  await program.see('Synced: 2 sent, 0 received.');
  program.press('Down');
  await program.see('synced today');

  const other = await documentWith();
  await syncDocument(other, { folder }, new Progress());
  editNote(other, idOf(other, 'Plan'), { body: 'Meet on Tuesday\n\nBring tea and cake' });
  await syncDocument(other, {}, new Progress());
  editNote(document, idOf(document, 'Plan'), { body: 'Meet on Friday\n\nBring tea' });
  await program.see('changes to sync');
  program.press('Home', 'Ctrl-K');
  await program.see('1 note has a conflict');
  program.press('Alt-K');
  await program.see('One version', 'Another version', 'Tuesday', 'Friday');
  if (program.find('Friday').x > 40) program.press('Tab');
  program.press('Enter');
  const settled = { body: 'Meet on Friday\n\nBring tea and cake', conflict: null };
  await eventually(program, () => expect(noteAt(document, 'Plan')).toMatchObject(settled));
});

test('three titles of a note outlast its encryption, and are offered in turn', async () => {
  const { document, home } = await homeWith('Plan');
  const [id, folder] = [idOf(document, 'Plan'), folderWith({ password: 'sesame' })];
  const devices = [document, await documentWith(), await documentWith()];
  const titles = ['Alpha', 'Bravo', 'Delta'];
  const sync = (device) => syncDocument(device, { folder }, new Progress());
  for (const device of devices) await sync(device);
  devices.forEach((device, index) => editNote(device, id, { title: titles[index] }));
  for (const device of devices.toReversed()) await sync(device);
  const password = ['--note-password-file', join(folder, 'password')];
  expect(notex(home, ['encrypt', id, '-d', document.path, ...password]).status).toBe(0);

  const program = await openInterface(home, [document.path]);
  const offered = () => [...program.text().matchAll(/Title: (\w+)/g)].map(([, title]) => title);
  program.press('Alt-K');
  await program.see('Password');
  program.type('sesame\n');
  await program.see('Another version');
  const [first, second] = offered();
  const third = titles.find((title) => title !== first && title !== second);
  program.press('Tab', 'Enter');
  await program.until(() => offered().join() === [second, third].join());
  program.press('Tab', 'Enter');
  await program.see('The conflict is settled.');
  expect(readNote(document, id).state).toMatchObject({ title: third, conflict: null, disputes: undefined });
});

test('with automatic sync, quitting sends and starting receives', async () => {
  const folder = folderWith();
  const { document, home } = await homeWith('Mine');
  const other = await documentWith('Theirs');
  for (const device of [document, other]) await syncDocument(device, { folder }, new Progress());
  writeFileSync(join(home, 'config.json'), '{"autoSync": true}');
  const program = await openInterface(home, [document.path]);
  await program.see('Theirs');
  program.press('F7');
  program.type('Late');
  program.press('F10');
  await quit(program);
  await syncDocument(other, {}, new Progress());
  expect(noteAt(other, 'Late').title).toBe('Late');
});
