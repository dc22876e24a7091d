import { expect, jest, test } from '@jest/globals';
import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { describeError } from '../../src/i18n/describe-error.js';
import { encodePacket, REPLY, REQUEST } from '../../src/sync/transports/sftp-packets.js';
import { DONE, SftpSession } from '../../src/sync/transports/sftp-session.js';
import { folderWith } from '../support/documents.js';
import { describeWith, openSftp, replyTo, SFTP_SERVER } from './support/sftp.js';

const failure = (request) => replyTo(request, REPLY.status, 4, 'Failure', '');

describeWith(SFTP_SERVER, 'the SFTP client', () => {
  test('round trips do not grow with the number of files', async () => {
    const names = Array.from({ length: 3000 }, (_, index) => `${index}.pack`);
    const { transport, roundTripsOf } = await openSftp(
      folderWith(Object.fromEntries(names.map((name) => [name, name]))),
    );
    const some = names.slice(0, 100);
    expect(await roundTripsOf(async () => expect(await transport.list('')).toHaveLength(3000))).toBe(2);
    expect(await roundTripsOf(() => Promise.all([transport.list(''), transport.read('0.pack')]))).toBe(2);
    expect(await roundTripsOf(() => Promise.all(some.map((name) => transport.read(name, name.length))))).toBe(2);
    expect(await roundTripsOf(() => transport.write('new', randomBytes(1_000_000), '.partial'))).toBe(3);
    expect(await roundTripsOf(() => transport.read('new', 1_000_000))).toBe(2);
    expect(await roundTripsOf(() => Promise.all(some.map((name) => transport.remove(name))))).toBe(1);
  });

  test('only a part of a large file is under way at once', async () => {
    const { transport, counts } = await openSftp(folderWith());
    await transport.write('large', Buffer.alloc(10_000_000), '.partial');
    await transport.read('large');
    expect(counts.mostAtOnce).toBeLessThan(140);
  });

  test('a server may send less than was asked for', async () => {
    const content = randomBytes(100_000);
    const answer = (request) => {
      const at = request.length - 4;
      if (request[4] === REQUEST.read) request.writeUInt32BE(Math.min(5000, request.readUInt32BE(at)), at);
    };
    const { transport } = await openSftp(folderWith({ file: content }), { answer });
    expect((await transport.read('file')).equals(content)).toBe(true);
  });

  test.each([
    [0n, 0n, 'disk-full', 'The disk of host is full'],
    [9000n, 1n, 'read-only', 'The disk of host is read-only'],
    [9000n, 0n, 'io', 'or your quota there, may be full'],
  ])(
    'a bare "Failure" with %d free blocks and flags %d is %s, and the old file stays',
    async (free, flags, code, words) => {
      const folder = folderWith({ file: 'old' });
      const answer = (request) => {
        if (request[4] === REQUEST.write) return failure(request);
        if (request[4] !== REQUEST.extended || !request.includes('statvfs@')) return undefined;
        return replyTo(request, REPLY.extended, 4096n, 4096n, 9999n, free, free, 0n, 0n, 0n, 1n, flags, 255n);
      };
      const { transport } = await openSftp(folder, { answer });
      await expect(transport.write('file', Buffer.from('new'), '.partial')).rejects.toMatchObject({
        code,
        message: expect.stringContaining(words),
      });
      expect([readdirSync(folder), readFileSync(join(folder, 'file'), 'utf8')]).toEqual([['file'], 'old']);
    },
  );

  test('without an atomic rename, a failed one puts the old file back', async () => {
    const folder = folderWith({ file: 'old' });
    const answer = (request) =>
      request[4] === REQUEST.rename && !request.includes('.partial.old') ? failure(request) : undefined;
    const { transport } = await openSftp(folder, { answer, isPlain: true });
    await expect(transport.write('file', Buffer.from('new'), '.partial')).rejects.toThrow('could not write');
    expect([readdirSync(folder), readFileSync(join(folder, 'file'), 'utf8')]).toEqual([['file'], 'old']);
  });

  test('a denied permission names the file', async () => {
    const folder = folderWith();
    const { transport } = await openSftp(folder, { options: ['-R'] });
    expect(await transport.write('file', Buffer.of(1), '.partial').catch(describeError)).toBe(
      `Permission denied: host:${folder}/file`,
    );
  });

  test('names that lead out of the folder are ignored', async () => {
    const names = ['..', '../a', 'a/b', '', 'a\0b', 'good'];
    let isFirst = true;
    const answer = (request) => {
      if (request[4] !== REQUEST.readFolder || !isFirst) return undefined;
      isFirst = false;
      return replyTo(request, REPLY.names, names.length, ...names.flatMap((name) => [name, '', 4, 0o100600]));
    };
    const { transport } = await openSftp(folderWith(), { answer });
    expect((await transport.list('')).map(({ name }) => name)).toEqual(['good']);
  });

  test.each([
    ['an enormous packet', () => Buffer.of(0x7f, 0, 0, 0)],
    ['an unknown request', () => encodePacket(REPLY.data, [999_999, 'a'])],
    ['another type', (request) => replyTo(request, REPLY.handle, 'a')],
    ['a length beyond the packet', (request) => replyTo(request, REPLY.data, 5000)],
    ['more than was asked for', (request) => replyTo(request, REPLY.data, Buffer.alloc(40_000))],
  ])('a reply with %s is refused', async (_, reply) => {
    const answer = (request) => (request[4] === REQUEST.read ? reply(request) : undefined);
    const { transport } = await openSftp(folderWith({ file: 'a' }), { answer });
    await expect(transport.read('file')).rejects.toThrow('host sent an answer that is not valid SFTP.');
  });

  test('closing fails what is under way, and what comes later', async () => {
    const { transport } = await openSftp(folderWith());
    const listing = transport.list('').catch(({ code }) => code);
    await transport.close();
    expect([await listing, await transport.read('a').catch(({ code }) => code)]).toEqual([
      'connection-lost',
      'connection-lost',
    ]);
  });
});

test('a silent server is given up on, but not a password prompt or an idle connection', async () => {
  jest.useFakeTimers({ doNotFake: ['nextTick'] });
  try {
    const link = { input: new PassThrough(), output: new PassThrough(), close: jest.fn(async () => undefined) };
    const session = new SftpSession(link, 'host', true);
    jest.advanceTimersByTime(600_000);
    link.input.write(encodePacket(REPLY.version, [3]));
    await session.greeted;
    jest.advanceTimersByTime(600_000);
    expect(link.close).not.toHaveBeenCalled();
    const removing = session.request(REQUEST.remove, ['a'], DONE);
    jest.advanceTimersByTime(60_000);
    await expect(removing).rejects.toThrow('host has not answered for a minute.');
    expect(link.close).toHaveBeenCalled();
  } finally {
    jest.useRealTimers();
  }
});
