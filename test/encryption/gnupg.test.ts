import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Cancelled, Progress } from '../../src/model/progress.js';
import { decryptFile, encryptFile, listRecipients } from '../../src/system/gnupg.js';
import { cancelledWhen } from '../support/cancelling.js';
import { folderWith, processEnvironment } from '../support/documents.js';
import { runCommand, startOn } from '../support/interface.js';

const ANNA = 'Анна (work: books) <anna@example.org>';
const [own, other] = [folderWith(), folderWith()];
const gpg = (home, args, input) =>
  execFileSync('gpg', ['--homedir', home, '--batch', '--disable-dirmngr', ...args], { input, stdio: 'pipe' });
const makeKey = (home, name, ...kind) => gpg(home, ['--passphrase', '', '--quick-generate-key', name, ...kind]);
const encrypt = (path, recipient = 'anna@example.org') => encryptFile(path, recipient, new Progress());

function fileWith(content, name = 'plan.txt') {
  const folder = folderWith({ [name]: content });
  return { path: join(folder, name), files: () => readdirSync(folder).sort() };
}

beforeAll(() => {
  processEnvironment.GNUPGHOME = own;
  makeKey(own, ANNA, 'future-default');
  makeKey(own, 'Signer <signer@example.org>', 'ed25519', 'sign');
  makeKey(other, 'Boris <boris@example.org>', 'future-default');
  gpg(own, ['--import'], gpg(other, ['--export']));
});

// Ahead of the hook that removes the folders, through which the agents are found.
describe('GnuPG', () => {
  afterAll(() => {
    delete processEnvironment.GNUPGHOME;
    for (const home of [own, other]) execFileSync('gpgconf', ['--homedir', home, '--kill', 'gpg-agent']);
  });

  test('the interface encrypts and decrypts a file', async () => {
    const { path, files } = fileWith('words');
    const { program } = await startOn('', { env: { GNUPGHOME: own } });
    runCommand(program, 'Encrypt a file with');
    program.type(`${path}\nanna\n`);
    await program.see('The original is still there.');
    rmSync(path);
    runCommand(program, 'Decrypt a file with');
    program.type(`${path}.pgp\n`);
    await program.see('plan.txt. The original');
    expect([files(), readFileSync(path, 'utf8')]).toEqual([['plan.txt', 'plan.txt.pgp'], 'words']);
    program.press('F7');
    await program.see('New note');
  });

  test('GnuPG gets the terminal to ask for a passphrase, and gives it back', async () => {
    const locking = ['--pinentry-mode', 'loopback', '--passphrase', 'open sesame', '--no-symkey-cache', '--symmetric'];
    const { path } = fileWith(gpg(own, locking, 'words'), 'plan.txt.gpg');
    const { program } = await startOn('', { env: { GNUPGHOME: own } });
    runCommand(program, 'Decrypt a file with');
    program.type(`${path}\n`);
    await program.see('Passphrase:');
    program.type('open sesame\n');
    await program.see('plan.txt. The original');
    expect(readFileSync(path.slice(0, -'.gpg'.length), 'utf8')).toBe('words');
    program.press('F7');
    await program.see('New note');
  });

  test('lists the keys that can be encrypted to', async () => {
    const fingerprint = expect.stringMatching(/^[\dA-F]{40}$/);
    expect(await listRecipients()).toEqual([
      { name: ANNA, fingerprint },
      { name: 'Boris <boris@example.org>', fingerprint },
    ]);
  });

  test.each(['plan.txt', '--output $(x); "план".bin'])(
    '%s goes there and back, and nothing is replaced',
    async (name) => {
      const content = randomBytes(100_000);
      const { path, files } = fileWith(content, name);
      expect(await encrypt(path)).toBe(`${path}.pgp`);
      await expect(encrypt(path)).rejects.toThrow('already exists');
      await expect(decryptFile(`${path}.pgp`)).rejects.toThrow('already exists');
      rmSync(path);
      expect(await decryptFile(`${path}.pgp`)).toBe(path);
      expect([readFileSync(path).equals(content), statSync(path).mode & 0o777]).toEqual([true, 0o600]);
      expect(files()).toEqual([name, `${name}.pgp`]);
    },
  );

  test("a file for somebody else's key opens only with that key", async () => {
    const { path, files } = fileWith('For Boris');
    const encrypted = await encrypt(path, 'Boris');
    expect(gpg(other, ['--decrypt', encrypted]).toString()).toBe('For Boris');
    rmSync(path);
    await expect(decryptFile(encrypted)).rejects.toThrow('No secret key');
    expect(files()).toEqual(['plan.txt.pgp']);
  });

  test('a file that a stranger has signed opens too', async () => {
    makeKey(other, 'Stranger <stranger@example.org>', 'ed25519', 'sign');
    gpg(other, ['--import'], gpg(own, ['--export', 'anna']));
    const options = ['--trust-model', 'always', '-r', 'anna', '-u', 'stranger', '--armor', '--sign', '--encrypt'];
    const { path } = fileWith(gpg(other, options, 'Hello'), 'letter');
    expect(await decryptFile(path)).toBe(`${path}.decrypted`);
    expect(readFileSync(`${path}.decrypted`, 'utf8')).toBe('Hello');
  });

  test.each([
    ['nobody@example.org', 'no usable key'],
    ['Signer', 'no usable key'],
    ['--version', 'no usable key'],
    ['example.org', 'fits several keys'],
    [' ', 'Name the recipient'],
  ])('the recipient "%s" is refused', async (recipient, message) => {
    const { path, files } = fileWith('Words');
    await expect(encrypt(path, recipient)).rejects.toThrow(message);
    expect(files()).toEqual(['plan.txt']);
  });

  test('a file that is changed, cut short or not encrypted leaves nothing', async () => {
    const { path, files } = fileWith(randomBytes(300_000));
    const encrypted = await encrypt(path);
    const bytes = readFileSync(encrypted);
    rmSync(path);
    for (const [content, message] of [
      [bytes.with(200_000, bytes[200_000] ^ 1), 'GnuPG failed'],
      [bytes.subarray(0, 200_000), 'GnuPG failed'],
      ['Plain words', 'was not encrypted'],
    ]) {
      writeFileSync(encrypted, content);
      await expect(decryptFile(encrypted)).rejects.toThrow(message);
      expect(files()).toEqual(['plan.txt.pgp']);
    }
  });

  test('cancelling leaves nothing', async () => {
    const { path, files } = fileWith('Plan');
    const progress = cancelledWhen(() => files().length > 1);
    await expect(encryptFile(path, 'anna', progress)).rejects.toThrow(Cancelled);
    expect(files()).toEqual(['plan.txt']);
  });

  test('a missing file and a folder are refused', async () => {
    await expect(encrypt(join(own, 'missing'))).rejects.toThrow('There is no file');
    await expect(decryptFile(own)).rejects.toThrow('is not a file');
  });
});
