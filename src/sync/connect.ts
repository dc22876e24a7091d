import { hasCode } from '../model/errors.js';
import type { Progress } from '../model/progress.js';
import { readSettings } from '../system/settings.js';
import { answerOf } from './folder.js';
import { FolderTransport } from './transports/folder.js';
import { parseSshAddress, type SshAddress } from './transports/ssh-address.js';
import type { Transport } from './transports/transport.js';

/** How a login may ask for a password, or about a host's key. By default it may not. */
export interface Access {
  /** Leaves the terminal to ssh while `login` runs. */
  readonly lendTerminal?: (<Result>(login: () => Promise<Result>) => Promise<Result>) | undefined;
  /** Borrows the terminal only after a login without it has failed. */
  readonly triesUnasked?: boolean | undefined;
}

async function logIn(address: SshAddress, { lendTerminal, triesUnasked }: Access, progress: Progress) {
  const { openSsh } = await import('./transports/ssh.js');
  const command = process.env.NOTEX_SSH || readSettings().settings.sshCommand;
  const withPrompts = () => openSsh(address, { command });
  if (lendTerminal && !triesUnasked) return lendTerminal(withPrompts);
  const stop = new AbortController();
  const opening = openSsh(address, { command, batch: true, signal: stop.signal });
  try {
    return await answerOf(opening, progress);
  } catch (error) {
    stop.abort();
    await opening.then((transport) => transport.close()).catch(() => undefined);
    if (lendTerminal && hasCode(error, 'login-needs-prompt')) return lendTerminal(withPrompts);
    throw error;
  }
}

/** Runs `work` with the way to the folder at `address` open. */
export async function withTransport<Result>(
  address: string,
  access: Access,
  progress: Progress,
  work: (transport: Transport) => Promise<Result>,
): Promise<Result> {
  const remote = parseSshAddress(address);
  const transport = remote ? await logIn(remote, access, progress) : new FolderTransport(address);
  try {
    return await work(transport);
  } catch (error) {
    // Ctrl-C ends ssh too, and that is then no fault of the connection.
    if (hasCode(error, 'connection-lost')) await progress.waitFor(new Promise((resolve) => setImmediate(resolve)));
    throw error;
  } finally {
    await transport.close();
  }
}
