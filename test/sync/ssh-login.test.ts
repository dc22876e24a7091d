import { expect, test } from '@jest/globals';
import { once } from 'node:events';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { parseSshAddress } from '../../src/sync/transports/ssh-address.js';
import { openSsh } from '../../src/sync/transports/ssh.js';
import { closedAfterTest, describeWith, SFTP_SERVER } from './support/sftp.js';
import { SSHD, startSshd } from './support/sshd.js';

/** Keeps the id of the ssh process, for `pidOf`. */
async function connect(server, address = 'server:', options = {}) {
  const command = `sh -c 'echo $$ > ${server.file('pid')}; exec ${server.command} "$@"' sh`;
  return closedAfterTest(await openSsh(parseSshAddress(address), { command, batch: true, ...options }));
}

const pidOf = (server) => Number(readFileSync(server.file('pid'), 'utf8'));
const expectNoSsh = (server) => expect(() => process.kill(pidOf(server), 0)).toThrow('ESRCH');

async function expectFailure(server, code, words, connecting = connect(server)) {
  const error = await connecting.catch((error) => error);
  expect([error.code, error.message]).toEqual([code, expect.stringContaining(words)]);
  expectNoSsh(server);
}

describeWith(SSHD, 'a real SSH server', () => {
  test('each form of address reaches its folder, and closing ends ssh', async () => {
    const server = await startSshd();
    const [user, { home, port }] = [userInfo().username, server];
    await (await connect(server)).makeFolder('my notes');
    writeFileSync(join(home, 'my notes', 'file'), 'text');
    for (const address of [
      'server:my notes',
      `${user}@server:~/my notes/`,
      `ssh://${user}@server:${port}${home}/my%20notes`,
    ]) {
      const transport = await connect(server, address);
      expect(String(await transport.read('file'))).toBe('text');
      await transport.close();
      expectNoSsh(server);
    }
    await expectFailure(
      server,
      'sync-folder-missing',
      'where ~no-such-user is',
      connect(server, 'server:~no-such-user/a'),
    );
  });

  test('a host that is down', async () => {
    const server = await startSshd();
    await server.stop();
    await expectFailure(server, 'host-unreachable', 'server cannot be reached: Connection refused.');
  });

  test('a key that the server does not know', async () => {
    const server = await startSshd();
    copyFileSync(server.file('host.pub'), server.file('authorized_keys'));
    await expectFailure(
      server,
      'login-refused',
      'server refused the login',
      connect(server, 'server:', { batch: false }),
    );
  });

  test('a passphrase is not asked for in a batch', async () => {
    await expectFailure(
      await startSshd({ passphrase: 'sesame' }),
      'login-needs-prompt',
      'needs a password, a passphrase',
    );
  });

  test('an unknown or a changed host key is never accepted', async () => {
    const server = await startSshd();
    writeFileSync(server.file('known_hosts'), '');
    await expectFailure(server, 'login-needs-prompt', 'The key of server has not been accepted yet.');
    writeFileSync(server.file('known_hosts'), `server ${readFileSync(server.file('client.pub'))}`);
    await expectFailure(server, 'login-refused', 'may be another computer');
  });

  test.each(['', 'Subsystem sftp /missing/sftp-server'])('a server without SFTP: "%s"', async (line) => {
    await expectFailure(await startSshd({ settings: () => line }), 'program-failed', 'server does not offer SFTP.');
  });

  test('a chatty login script is quoted, without its control characters', async () => {
    const settings = () => String.raw`Subsystem sftp internal-sftp
      ForceCommand printf '\033[1mWelcome,\nfriend\007\n'; exec ${SFTP_SERVER}`;
    await expectFailure(
      await startSshd({ settings }),
      'program-failed',
      'server printed "Welcome, friend?" where SFTP should start.',
    );
  });

  test('a cut connection', async () => {
    const server = await startSshd();
    const transport = await connect(server);
    process.kill(pidOf(server), 'SIGKILL');
    await expectFailure(server, 'connection-lost', 'The connection to server was cut', transport.list(''));
  });

  test('a login that hangs can be cancelled', async () => {
    const [server, cancelling] = [await startSshd(), new AbortController()];
    const silent = createServer((socket) => {
      socket.on('error', () => undefined).resume();
      cancelling.abort();
    }).listen(0, '127.0.0.1');
    await once(silent, 'listening');
    const connecting = connect(server, `ssh://server:${silent.address().port}/a`, { signal: cancelling.signal });
    await expectFailure(server, 'cancelled', 'Cancelled', connecting).finally(() => silent.close());
  });
});

test.each([
  ['no-such-ssh -v', 'needs the program "no-such-ssh"'],
  ['false', 'false ended (1) before server had started SFTP.'],
])('the command "%s" is named as the cause', async (command, words) => {
  await expect(openSsh(parseSshAddress('server:'), { command })).rejects.toThrow(words);
});
