import { chmodSync, existsSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { addNote, editNote } from '../../src/store/edits/notes.js';
import { attach, folderWith, idOf } from '../support/documents.js';
import {
  copiedTexts,
  eventually,
  goTo,
  homeWith,
  openInterface,
  quit,
  runCommand,
  seeWindow,
  statusLine,
} from '../support/interface.js';

const TITLE = '--help ../$(x) & Ёж';
const RECORDER = `printf '%s\\0' "$@" > "$0.arguments"; /bin/cat > "$0.input"`;
const PNG = Buffer.from('\x89PNG\r\n\x1a\n and the rest', 'latin1');

/** The interface on a note, with only these programs installed. Each records its call, then runs its script. */
async function startWith(scripts, body = '**Bold** 50% [[Plan]] ![](attachment:map.png)') {
  const { document, home } = await homeWith('Plan');
  const { note } = addNote(document, { parent: 'root' }, { title: TITLE, body, date: '2026-05-01', tags: ['fair'] });
  editNote(document, idOf(document, 'Plan'), { title: 'Renamed' });
  await attach(document, note, 'map.png', PNG);
  const [programs, temporary] = [folderWith(), folderWith()];
  for (const [name, script] of Object.entries(scripts)) {
    writeFileSync(join(programs, name), `#!/bin/sh\n${RECORDER}\n${script}`);
    chmodSync(join(programs, name), 0o700);
  }
  const open = () =>
    openInterface(home, [document.path], { env: { PATH: programs, TMPDIR: temporary, DISPLAY: 'test' } });
  const program = await open();
  goTo(program, 'Ёж');
  const callOf = (name) => ({
    options: readFileSync(join(programs, `${name}.arguments`), 'utf8')
      .split('\0')
      .slice(0, -1),
    input: readFileSync(join(programs, `${name}.input`), 'utf8'),
  });
  return { program, home, temporary, open, callOf };
}

const seeStatus = (program, text) => eventually(program, () => expect(statusLine(program)).toContain(text));

test('a note is copied as HTML from the menu, as LaTeX, and as formatted text', async () => {
  const { program, callOf } = await startWith({ xclip: '' });
  program.press('Alt-U', 'Enter');
  await seeStatus(program, 'Copied the note as HTML.');
  runCommand(program, 'Copy as LaTeX');
  await seeStatus(program, 'Copied the note as LaTeX.');
  const [html, latex] = copiedTexts(program);
  expect(html).toMatch(
    /<h1>--help \.\.\/\$\(x\) &amp; Ёж<\/h1>.*2026-05-01 · #fair.*<strong>Bold<\/strong> 50% Renamed/s,
  );
  expect(html).toContain(`src="data:image/png;base64,${PNG.toString('base64')}"`);
  expect(latex).toContain('\\textbf{Bold} 50\\% Renamed');

  runCommand(program, 'Copy as formatted text');
  await seeStatus(program, 'Copied the note as formatted text.');
  expect(callOf('xclip')).toEqual({ options: ['-selection', 'clipboard', '-t', 'text/html'], input: html });
});

test('the browser and LibreOffice get private files, which outlast the program and go an hour later', async () => {
  const { program, temporary, open, callOf } = await startWith({ 'xdg-open': '', open: '', soffice: '' });
  runCommand(program, 'Open in the browser');
  await seeStatus(program, 'Opened the note in the browser.');
  runCommand(program, 'Open in LibreOffice');
  await seeStatus(program, 'Opened a copy in LibreOffice.');
  await quit(program);

  const [page] = callOf(process.platform === 'darwin' ? 'open' : 'xdg-open').options;
  const [option, copy] = callOf('soffice').options;
  expect([option, dirname(dirname(page))]).toEqual(['--writer', temporary]);
  expect(page).toMatch(/\/help .* Ёж\.html$/);
  expect(readFileSync(page, 'utf8')).toContain('<strong>Bold</strong>');
  expect([page, dirname(page)].map((path) => statSync(path).mode & 0o777)).toEqual([0o600, 0o700]);

  const earlier = new Date(Date.now() - 2 * 3_600_000);
  for (const path of [page, dirname(page), dirname(copy)]) utimesSync(path, earlier, earlier);
  await quit(await open());
  expect([dirname(page), copy].map((path) => existsSync(path))).toEqual([false, true]);
});

test.each(['xdg-email', process.platform === 'darwin' ? 'open' : 'xdg-open'])('%s gets one address', async (name) => {
  const { program, callOf } = await startWith({ [name]: '' }, '**a**&attach=/x\n[[Plan]]');
  runCommand(program, 'E-mail');
  await seeStatus(program, 'Opened the note as a new e-mail.');
  const { options } = callOf(name);
  expect(options).toEqual([expect.stringMatching(/^mailto:\?/)]);
  expect([...new URL(options[0]).searchParams]).toEqual([
    ['subject', TITLE],
    ['body', expect.stringContaining('a&attach=/x\r\nRenamed\r\n')],
  ]);
});

test('a note too long for an address is copied for the e-mail', async () => {
  const body = 'слово '.repeat(5000).trim();
  const { program, callOf } = await startWith({ 'xdg-email': '' }, body);
  runCommand(program, 'E-mail');
  await seeStatus(program, 'Paste it into the new e-mail.');
  expect(callOf('xdg-email').options[0]).toMatch(/&body=$/);
  expect(copiedTexts(program)[0]).toContain(body);
});

test('printing sends plain text, and remembers the printer and the orientation', async () => {
  const { program, home, callOf } = await startWith({ lp: '' });
  const plain = ['-o', 'document-format=text/plain'];
  runCommand(program, 'Send: Print');
  program.press('Enter');
  await seeStatus(program, 'Sent the note to the printer.');
  expect(callOf('lp')).toEqual({
    options: ['-t', TITLE, '-o', 'orientation-requested=3', ...plain],
    input: `${TITLE}\n${'='.repeat(19)}\n2026-05-01 · #fair\n\nBold 50% Renamed [map.png]\n\nAttachments\n-----------\n\n- map.png\n`,
  });

  runCommand(program, 'Send: Print');
  program.type('Office\t ');
  await seeWindow(program, 'Print', 'Office', 'Landscape');
  program.press('Enter');
  await seeStatus(program, 'Sent the note to the printer.');
  expect(callOf('lp').options).toEqual(['-d', 'Office', '-t', TITLE, '-o', 'orientation-requested=4', ...plain]);
  expect(JSON.parse(readFileSync(join(home, 'config.json'), 'utf8'))).toEqual({
    printer: 'Office',
    orientation: 'landscape',
  });
  runCommand(program, 'Send: Print');
  await seeWindow(program, 'Print', 'Office', 'Landscape');
});

test("the printer's refusal is shown", async () => {
  const { program } = await startWith({ lp: 'echo "lp: No default destination." >&2; exit 1' });
  runCommand(program, 'Send: Print');
  program.press('Enter');
  await program.until(() => program.text().includes('Not printed: lp: No default destination.'));
});

test('a missing program is named, and no file is left', async () => {
  const { program, temporary } = await startWith({});
  for (const [command, name] of [
    ['Open in the browser', 'open,'],
    ['Open in LibreOffice', 'program libreoffice,'],
    ['E-mail', 'program xdg-email,'],
    ['Send: Print', 'program lp,'],
    ['Copy as formatted text', 'wl-copy or xclip'],
  ]) {
    runCommand(program, command);
    await program.until(() => program.text().includes(name));
    program.press('Esc');
    await program.until(() => !program.text().includes(name));
  }
  expect(readdirSync(temporary).filter((name) => name.startsWith('notex-opened-'))).toEqual([]);
});
