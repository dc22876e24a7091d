import { afterEach } from '@jest/globals';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { isInstalled } from '../../../src/system/programs.js';
import { folderWith } from '../../support/documents.js';
import { SFTP_SERVER } from './sftp.js';

export const SSHD =
  SFTP_SERVER && isInstalled('ssh') ? ['/usr/sbin/sshd', '/usr/bin/sshd'].find(existsSync) : undefined;

const servers = [];
afterEach(() => Promise.all(servers.splice(0).map((stop) => stop())));

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

/**
 * An OpenSSH server on loopback for one test, with keys and settings of its own on both sides. `command` is an ssh that
 * knows it as `server`, and `home` is where relative paths start. `settings` gives its last lines.
 */
export async function startSshd({
  settings = (home: string) => `Subsystem sftp internal-sftp -d ${home}`,
  passphrase = '',
} = {}) {
  const folder = folderWith();
  const [home, file] = [join(folder, 'home'), (name: string) => join(folder, name)];
  mkdirSync(home);
  // As root, sshd does not start without this, which its service would have made.
  if (process.getuid() === 0) mkdirSync('/run/sshd', { recursive: true, mode: 0o755 });
  for (const [name, phrase] of [
    ['host', ''],
    ['client', passphrase],
  ]) {
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-a', '1', '-N', phrase, '-f', file(name)]);
  }
  const port = await freePort();
  writeFileSync(file('known_hosts'), `server ${readFileSync(file('host.pub'), 'utf8')}`);
  writeFileSync(file('authorized_keys'), readFileSync(file('client.pub')));
  writeFileSync(
    file('sshd_config'),
    `ListenAddress 127.0.0.1:${port}
     HostKey ${file('host')}
     AuthorizedKeysFile ${file('authorized_keys')}
     AuthenticationMethods publickey
     PidFile none
     StrictModes no
     PermitUserRC no
     SetEnv HOME=${home}
     ${settings(home)}\n`,
  );
  writeFileSync(
    file('ssh_config'),
    `Host *
     HostName 127.0.0.1
     Port ${port}
     HostKeyAlias server
     IdentityFile ${file('client')}
     IdentitiesOnly yes
     IdentityAgent none
     KexAlgorithms curve25519-sha256
     UserKnownHostsFile ${file('known_hosts')}
     GlobalKnownHostsFile /dev/null\n`,
  );
  const server = spawn(SSHD, ['-D', '-e', '-f', file('sshd_config')], { stdio: ['ignore', 'ignore', 'pipe'] });
  const ended = once(server, 'exit');
  const stop = async () => {
    server.kill();
    await ended;
  };
  servers.push(stop);
  let log = '';
  await new Promise((resolve, reject) => {
    server.stderr.on('data', (text) => (log += text).includes('Server listening') && resolve());
    void ended.then(() => reject(new Error(`sshd did not start: ${log}`)));
  });
  return { home, port, file, stop, command: `ssh -F ${file('ssh_config')}` };
}
