import { NotexError } from '../../model/errors.js';
import { Cancelled } from '../../model/progress.js';
import { nodeChildProcess } from '../../system/built-ins.js';
import { expandPath } from '../../system/directories.js';
import { isInstalled, splitCommand } from '../../system/programs.js';
import { SftpSession, type SftpLink } from './sftp-session.js';
import { SftpTransport } from './sftp.js';
import type { SshAddress } from './ssh-address.js';
import { failedLogin, harmless, lostConnection } from './ssh-failure.js';
import type { Transport } from './transport.js';

export interface SshOptions {
  /** Replaces `ssh`: the value of `NOTEX_SSH`, or else of the setting `sshCommand`. */
  readonly command?: string | undefined;
  /** Leaves the terminal alone. Where a prompt might have helped, the failure has the code `login-needs-prompt`. */
  readonly batch?: boolean | undefined;
  /** Cancels the login. */
  readonly signal?: AbortSignal | undefined;
}

// But for the last, these are scp's: what a user has set up for a shell on that host is not for a transfer.
const SETTINGS = [
  'ForwardAgent=no',
  'ForwardX11=no',
  'ClearAllForwardings=yes',
  'PermitLocalCommand=no',
  'RemoteCommand=none',
  'RequestTTY=no',
  'ControlMaster=no',
  'ServerAliveInterval=15',
];
// A time limit would also run while a jump host asks for a password.
const BATCH_SETTINGS = ['BatchMode=yes', 'ConnectTimeout=15'];
const GRACE_MS = 1000;
const KEPT_OUTPUT = 8192;

function commandLine({ user, host, port }: SshAddress, { command = '', batch }: SshOptions): [string, ...string[]] {
  const [name = 'ssh', ...options] = splitCommand(command);
  const program = name.startsWith('~/') ? expandPath(name) : name;
  if (!isInstalled(program)) {
    throw new NotexError('not-installed', 'A sync over SSH needs the program "{program}", which was not found.', {
      program,
    });
  }
  return [
    program,
    ...options,
    ...[...SETTINGS, ...(batch ? BATCH_SETTINGS : [])].map((setting) => `-o${setting}`),
    ...(user === undefined ? [] : ['-l', user]),
    ...(port === undefined ? [] : ['-p', String(port)]),
    ...['-s', '--', host, 'sftp'],
  ];
}

/** Waits for `event`, but not for long. */
async function briefly(event: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([event, new Promise((resolve) => (timer = setTimeout(resolve, GRACE_MS)))]);
  clearTimeout(timer);
}

function startSsh(address: SshAddress, options: SshOptions): SftpLink {
  const [program, ...words] = commandLine(address, options);
  const batch = options.batch ?? false;
  // BatchMode does not reach the ssh that is started for a jump host. Without a terminal, that one cannot ask either.
  const child = nodeChildProcess().spawn(
    program,
    words,
    batch ? { detached: true, env: { ...process.env, SSH_ASKPASS_REQUIRE: 'never' } } : {},
  );
  let [said, isLoggingIn, hasEnded] = ['', true, false];
  const ended = new Promise<void>((resolve) => {
    child.on('exit', () => resolve());
    child.on('error', (error) => {
      said += error.message;
      resolve();
    });
  }).then(() => (hasEnded = true));
  const saidAll = new Promise((resolve) => child.stderr.on('close', resolve));
  // A program that ssh started can keep the pipe open.
  void ended.then(() => briefly(saidAll)).then(() => setImmediate(() => child.stdout.destroy()));

  child.stdout.once('data', () => ([said, isLoggingIn] = ['', false]));
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    said = (said + text).slice(-KEPT_OUTPUT);
    // Prompts go to the terminal by themselves, but "try again" and "touch your key" come this way.
    if (isLoggingIn && !batch && process.stderr.isTTY) process.stderr.write(harmless(text));
  });

  const kill = (signal: NodeJS.Signals): void => {
    if (hasEnded || child.pid === undefined) return;
    try {
      process.kill(batch ? -child.pid : child.pid, signal);
    } catch {
      // It has just ended.
    }
  };
  return {
    input: child.stdout,
    output: child.stdin,
    async explainEnd(wasGreeted) {
      await briefly(Promise.all([ended, saidAll]));
      if (child.signalCode === 'SIGINT') return new Cancelled();
      const end = {
        host: address.host,
        program,
        said,
        status: String(child.signalCode ?? child.exitCode ?? '?'),
        batch,
      };
      return wasGreeted ? lostConnection(end) : failedLogin(end);
    },
    async close() {
      isLoggingIn = false;
      child.stdin.destroy();
      kill('SIGTERM');
      await briefly(ended);
      kill('SIGKILL');
      await ended;
      child.stdout.destroy();
      child.stderr.destroy();
    },
  };
}

/** Logs in with the system's ssh. Unless `batch` is set, ssh may use the terminal until this has settled. */
export async function openSsh(address: SshAddress, options: SshOptions = {}): Promise<Transport> {
  const { signal, batch } = options;
  if (signal?.aborted) throw new Cancelled();
  const session = new SftpSession(startSsh(address, options), address.host, !batch);
  const cancel = (): void => void session.end(new Cancelled());
  signal?.addEventListener('abort', cancel);
  try {
    return await SftpTransport.open(session, address);
  } finally {
    signal?.removeEventListener('abort', cancel);
  }
}
