import { expect, test } from '@jest/globals';
import { randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FolderTransport } from '../../src/sync/transports/folder.js';
import { folderWith } from '../support/documents.js';
import { describeWith, openSftp, SFTP_SERVER } from './support/sftp.js';

const TRANSPORTS = [
  ['a folder', process.execPath, async (folder) => new FolderTransport(folder)],
  ['SFTP', SFTP_SERVER, async (folder) => (await openSftp(folder)).transport],
  ['SFTP without extensions', SFTP_SERVER, async (folder) => (await openSftp(folder, { isPlain: true })).transport],
];

for (const [name, program, open] of TRANSPORTS) {
  async function over(files = {}) {
    const folder = folderWith(files);
    return { folder, transport: await open(folder), text: (path) => readFileSync(join(folder, path), 'utf8') };
  }

  describeWith(program, name, () => {
    test('a listing follows links, and is null where there is no folder', async () => {
      const { folder, transport } = await over({ 'план 1': 'four' });
      mkdirSync(join(folder, 'sub'));
      for (const [link, target] of Object.entries({ toFile: 'план 1', toFolder: 'sub', broken: 'nothing' })) {
        symlinkSync(target, join(folder, link));
      }
      const entries = (await transport.list('')).map(
        ({ name, isFolder, size }) => `${name} ${isFolder ? 'folder' : size}`,
      );
      expect(entries.sort()).toEqual(['sub folder', 'toFile 4', 'toFolder folder', 'план 1 4']);
      expect(await transport.list('toFolder')).toEqual([]);
      expect(await transport.list('nothing')).toBeNull();
      expect(await transport.list('план 1')).toBeNull();
      expect(await (await open(join(folder, 'nothing'))).list('')).toBeNull();
    });

    test('what is written is read back, whatever size the reader expects', async () => {
      const { transport } = await over();
      for (const size of [0, 1, 32_768, 32_769, 5_000_000]) {
        const content = randomBytes(size);
        const written = await transport.write('file', content, '.partial');
        expect(written).toMatchObject({ name: 'file', isFolder: false, size });
        expect(await transport.list('')).toEqual([written]);
        for (const expected of [undefined, size, 0, size + 70_000]) {
          expect((await transport.read('file', expected)).equals(content)).toBe(true);
        }
      }
      expect(await transport.read('nothing')).toBeNull();
      expect(await transport.read('no/thing', 5)).toBeNull();
    });

    test('a write replaces the file and a partial one that was left, and is private', async () => {
      const { folder, transport, text } = await over({ file: 'old' });
      writeFileSync(join(folder, '.partial'), 'left by a killed sync', { mode: 0o600 });
      await transport.write('file', Buffer.from('new'), '.partial');
      expect([readdirSync(folder), text('file'), statSync(join(folder, 'file')).mode & 0o777]).toEqual([
        ['file'],
        'new',
        0o600,
      ]);
    });

    test('a failed write leaves nothing behind', async () => {
      const { folder, transport } = await over();
      mkdirSync(join(folder, 'taken'));
      await expect(transport.write('taken', Buffer.from('new'), '.partial')).rejects.toHaveProperty('code');
      await expect(transport.write('no/file', Buffer.from('new'), '.partial')).rejects.toMatchObject({
        code: 'ENOENT',
      });
      expect(readdirSync(folder)).toEqual(['taken']);
    });

    test('making and removing can be repeated, and a rename replaces', async () => {
      const { folder, transport, text } = await over({ a: 'A', b: 'B', c: 'C' });
      for (let time = 0; time < 2; time++) await Promise.all([transport.makeFolder('sub'), transport.remove('c')]);
      await expect(transport.makeFolder('no/sub')).rejects.toMatchObject({ code: 'ENOENT' });
      await transport.rename('a', 'b');
      await expect(transport.rename('a', 'b')).rejects.toMatchObject({ code: 'ENOENT' });
      expect([readdirSync(folder).sort(), text('b')]).toEqual([['b', 'sub'], 'A']);
    });

    test('many calls may overlap', async () => {
      const { folder, transport } = await over();
      const names = Array.from({ length: 500 }, (_, index) => String(index));
      for (const name of names) writeFileSync(join(folder, name), name);
      expect((await Promise.all(names.map((name) => transport.read(name)))).map(String)).toEqual(names);
      await Promise.all(names.map((name) => transport.remove(name)));
      expect(await transport.list('')).toEqual([]);
    });
  });
}
