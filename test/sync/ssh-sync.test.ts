import { expect, jest, test } from '@jest/globals';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { SftpTransport } from '../../src/sync/transports/sftp.js';
import { documentWith, folderWith } from '../support/documents.js';
import { openInterface, quit } from '../support/interface.js';
import { makeHome, notex, notexJson, start } from '../support/program.js';
import { edit, sync } from './support/devices.js';
import { describeWith, openSftp } from './support/sftp.js';
import { SSHD, startSshd } from './support/sshd.js';

function newDevice() {
  const home = makeHome();
  notexJson(home, ['init', 'work.notex']);
  return home;
}

/** A server with the folder `notes`, and a device that has one note. */
async function serverAndLaptop(options = {}) {
  const server = await startSshd(options);
  const folder = join(server.home, 'notes');
  mkdirSync(folder);
  const laptop = newDevice();
  notexJson(laptop, ['add', 'Plan']);
  return { server, folder, laptop, env: { NOTEX_SSH: server.command } };
}

const titlesIn = (home) =>
  notexJson(home, ['ls', 'Inbox'])
    .map(({ title }) => title)
    .sort();

describeWith(SSHD, 'a sync over SSH', () => {
  test('shares its folder with a notex on the server', async () => {
    const { server, folder, laptop, env } = await serverAndLaptop();
    const onServer = newDevice();
    expect(notex(laptop, ['sync', 'server:notes'], { env })).toEqual({
      status: 0,
      stdout: expect.stringContaining('sent, 0 received.'),
      stderr: '',
    });
    notexJson(onServer, ['sync', folder]);
    notexJson(onServer, ['add', 'Reply']);
    notexJson(onServer, ['sync']);
    writeFileSync(join(laptop, 'config.json'), JSON.stringify({ sshCommand: server.command }));
    expect(notexJson(laptop, ['sync'])).toMatchObject({ sent: 0, received: 1 });
    expect([laptop, onServer].map(titlesIn)).toEqual([
      ['Plan', 'Reply'],
      ['Plan', 'Reply'],
    ]);
  });

  test('that is cut in the middle of a pack is finished by the next', async () => {
    const { server, folder, laptop, env } = await serverAndLaptop();
    notexJson(laptop, ['add', 'Large', '--body-file', '-'], { input: randomBytes(600_000).toString('base64') });
    let limit = 200_000;
    const wire = createServer((near) => {
      const far = connect(server.port, '127.0.0.1');
      near.pipe(far).pipe(near);
      near.on('data', () => near.bytesRead > limit && near.destroy());
      for (const socket of [near, far])
        socket.on('error', () => undefined).on('close', () => [near.destroy(), far.destroy()]);
    })
      .listen(0, '127.0.0.1')
      .unref();
    await once(wire, 'listening');
    const address = `ssh://server:${wire.address().port}/~/notes`;

    const cut = start(laptop, ['sync', address], { env });
    await cut.see('The connection to server was cut');
    expect(await cut.exited()).toMatchObject({ exitCode: 1 });
    limit = Infinity;
    expect(await start(laptop, ['sync', address], { env }).exited()).toMatchObject({ exitCode: 0 });
    wire.close();

    expect(readdirSync(folder, { recursive: true }).filter((name) => name.includes('partial'))).toEqual([]);
    const onServer = newDevice();
    notexJson(onServer, ['sync', folder]);
    expect(titlesIn(onServer)).toEqual(['Large', 'Plan']);
  });

  test('asks for a passphrase on the terminal, also from the interface', async () => {
    const { laptop, env } = await serverAndLaptop({ passphrase: 'sesame' });
    const command = start(laptop, ['sync', 'server:notes'], { env });
    await command.see('Enter passphrase');
    command.type('sesame\n');
    await command.see('sent, 0 received.');
    await command.exited();

    notexJson(laptop, ['add', 'Later']);
    const program = await openInterface(laptop, [], { env });
    program.press('Ctrl-K');
    await program.see('Enter passphrase');
    program.type('sesame\n');
    await program.see('Inbox', '1 sent');
    await quit(program);
  });

  test('of one changed note takes at most 12 round trips, whatever the number of packs', async () => {
    const [shared, one, other] = [folderWith(), await documentWith('A, B'), await documentWith()];
    process.env.NOTEX_SSH = 'true';
    const opening = jest.spyOn(SftpTransport, 'open');
    const countedSync = async () => {
      const { transport, roundTripsOf } = await openSftp(shared);
      opening.mockImplementationOnce((session) => session.greeted.catch(() => transport));
      return roundTripsOf(() => sync(one, { folder: 'server:notes' }));
    };
    const roundTrips = [];
    await countedSync();
    await sync(other, { folder: shared });
    for (let round = 0; round < 16; round++) {
      await edit(other, 'B', { body: `there ${round}` });
      expect(await sync(other)).toMatchObject({ sent: 1, received: Math.min(round, 1) });
      await edit(one, 'A', { body: `here ${round}` });
      roundTrips.push(await countedSync());
    }
    opening.mockRestore();
    expect(Math.max(...roundTrips)).toBeLessThanOrEqual(12);
  });
});
