import { createDecipheriv, pbkdf2Sync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Progress } from '../../src/model/progress.js';
import { addressOf } from '../../src/store/db/connection.js';
import { passphrasesOf } from '../../src/store/db/passphrases.js';
import { Document } from '../../src/store/document/document.js';
import { backUp, changePassword } from '../../src/store/maintenance/files.js';
import { documentWith, folderWith, outlineOf } from '../support/documents.js';

const HEX = 'aB'.repeat(32);
const RAW = [
  `raw:${'k'.repeat(32)}`,
  `raw:${'я'.repeat(24)}`,
  `raw:${HEX}`,
  `raw:${HEX}${'0'.repeat(32)}`,
  `x'${HEX}'`,
  `X'${HEX}${'0'.repeat(32)}!`,
];

/** Release 1 gave SQLite the password as it is. */
async function madeByRelease1(password: string): Promise<string> {
  const path = join(folderWith(), 'old.notex');
  (await documentWith('Bank')).sql.run('VACUUM INTO ?', addressOf(path, { bytes: Buffer.from(password) }));
  return path;
}

/** The first page has the salt, then the header's page size, and its IV before the HMAC at its end. */
function opens(path: string, key: Buffer): boolean {
  const page = readFileSync(path);
  const cipher = createDecipheriv('aes-256-cbc', key, page.subarray(4016, 4032)).setAutoPadding(false);
  return (
    cipher
      .update(page.subarray(16, 32))
      .toString('hex')
      .match(/^1000....50402020/) !== null
  );
}

const derived = (path: string, passphrase: string) =>
  pbkdf2Sync(passphrase, readFileSync(path).subarray(0, 16), 256_000, 32, 'sha512');

test.each(RAW)('%s is known for a raw key', async (password) => {
  expect(opens(await madeByRelease1(password), passphrasesOf(password)[1].rawKey)).toBe(true);
});

test.each(['raw:short', `RAW:${HEX}`, `raw:${'z'.repeat(64)}`, `x'${HEX}`])(
  '%s is a passphrase as it is',
  (password) => {
    expect(passphrasesOf(password)).toEqual([{ bytes: Buffer.from(password) }]);
  },
);

test('a file under a raw key opens, and its backup and its next password get a derived one', async () => {
  const [password] = RAW;
  const path = await madeByRelease1(password);
  expect(() => Document.open(path, RAW[2])).toThrow('Wrong password');
  const document = Document.open(path, password);
  await backUp(document, `${path}.copy`, new Progress());
  await changePassword(document, password, new Progress());
  expect(outlineOf(document)).toBe('Bank');
  document.close();
  for (const file of [path, `${path}.copy`]) expect(opens(file, derived(file, `text:${password}`))).toBe(true);
});
