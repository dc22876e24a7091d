import { closeSync, fsyncSync, lstatSync, openSync, statSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { NotexError } from '../model/errors.js';
import { Progress } from '../model/progress.js';
import { nodeChildProcess } from './built-ins.js';
import { publishNew } from './new-name.js';
import { reservePartial } from './partial-files.js';
import { isInstalled } from './programs.js';

/** Whatever gpg.conf says, no key is looked for on the network. */
const ALWAYS = ['--batch', '--disable-dirmngr', '--no-auto-key-locate', '--no-auto-key-retrieve', '--status-fd', '3'];

export interface Recipient {
  readonly fingerprint: string;
  /** Such as `Anna <anna@example.org>`. */
  readonly name: string;
}

interface Run {
  readonly succeeded: boolean;
  readonly output: string;
  readonly messages: string;
  /** The keywords that GnuPG reports to programs, which do not depend on its language. */
  readonly statuses: ReadonlySet<string>;
}

function collect(stream: unknown): () => string {
  let text = '';
  (stream as Readable | null)?.setEncoding('utf8').on('data', (chunk: string) => (text += chunk));
  return () => text;
}

async function gpg(options: readonly string[], progress: Progress, output: number | 'pipe' = 'pipe'): Promise<Run> {
  const program = ['gpg', 'gpg2'].find(isInstalled);
  if (!program)
    throw new NotexError('program-failed', 'GnuPG was not found. Install it, so that the command "gpg" works.');
  // It reads nothing from standard input, but learns from it on which terminal to ask for a passphrase.
  const child = nodeChildProcess().spawn(program, [...ALWAYS, ...options], {
    stdio: [process.stdin.isTTY ? 'inherit' : 'ignore', output, 'pipe', 'pipe'],
  });
  const [printed, messages, report] = [collect(child.stdout), collect(child.stderr), collect(child.stdio[3])];
  const ended = new Promise((done, fail) => child.on('close', done).on('error', fail));
  try {
    await progress.waitFor(ended);
  } finally {
    child.kill();
    await ended;
  }
  const statuses = new Set(report().match(/(?<=^\[GNUPG:\] )\w+/gm));
  return { succeeded: child.exitCode === 0, output: printed(), messages: messages(), statuses };
}

function failure({ messages }: Run): NotexError {
  const cause = messages.trim().split('\n').slice(-2).join(' ').replaceAll('gpg: ', '');
  return new NotexError('program-failed', 'GnuPG failed: {cause}', { cause });
}

function parseKeys(listing: string): Recipient[] {
  return listing.split(/^(?=pub:)/m).flatMap((block) => {
    const records = block.split('\n').map((line) => line.split(':'));
    // In capitals are the uses of the key as a whole: E is missing if it has expired or is revoked, and D is disabled.
    const uses = records.find(([kind]) => kind === 'pub')?.[11] ?? '';
    const fingerprint = records.find(([kind]) => kind === 'fpr')?.[9];
    if (fingerprint === undefined || !uses.includes('E') || uses.includes('D')) return [];
    const name = records.find(([kind, validity]) => kind === 'uid' && validity !== 'r')?.[9] ?? fingerprint;
    return {
      fingerprint,
      name: name.replace(/\\x(\w\w)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
    };
  });
}

/** The keys in the user's keyring that can be encrypted to. */
export async function listRecipients(): Promise<Recipient[]> {
  const run = await gpg(['--with-colons', '--list-keys'], new Progress());
  if (!run.succeeded) throw failure(run);
  return parseKeys(run.output);
}

async function findRecipient(recipient: string, progress: Progress): Promise<Recipient> {
  if (recipient === '') throw new NotexError('invalid', 'Name the recipient.');
  const found = parseKeys((await gpg(['--with-colons', '--list-keys', '--', recipient], progress)).output);
  const [first] = found;
  if (!first)
    throw new NotexError('invalid', 'GnuPG has no usable key for "{recipient}". Import it first.', { recipient });
  if (found.length === 1) return first;
  throw new NotexError('ambiguous', '"{recipient}" fits several keys. Give the fingerprint of one: {keys}', {
    recipient,
    keys: found.map(({ fingerprint, name }) => `${fingerprint} ${name}`).join('; '),
  });
}

function requireFile(path: string): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new NotexError('file-not-found', 'There is no file {path}.', { path });
  if (!stats.isFile()) throw new NotexError('unreadable', '{path} is not a file.', { path });
}

function refuseExisting(path: string): void {
  if (lstatSync(path, { throwIfNoEntry: false })) {
    throw new NotexError('file-exists', '{path} already exists. Move or rename it first.', { path });
  }
}

/** The result has another name until it is whole, and has passed GnuPG's check for changes. */
async function produce(path: string, write: (file: number) => Promise<void>): Promise<string> {
  refuseExisting(path);
  const { path: partial, remove } = reservePartial(dirname(path));
  let file: number | undefined;
  try {
    file = openSync(partial, 'wx', 0o600);
    await write(file);
    fsyncSync(file);
    publishNew(partial, path, refuseExisting);
    return path;
  } finally {
    if (file !== undefined) closeSync(file);
    remove();
  }
}

/** Writes `NAME.pgp` beside the file, and returns its path. `recipient` is a fingerprint, an address or part of a name. */
export async function encryptFile(path: string, recipient: string, progress: Progress): Promise<string> {
  const source = resolve(path);
  requireFile(source);
  progress.begin(null);
  const { fingerprint } = await findRecipient(recipient.trim(), progress);
  return produce(`${source}.pgp`, async (file) => {
    // GnuPG cannot ask here whether to use a key that nobody has signed. The user imported it, and has now chosen it.
    const key = ['--trust-model', 'always', '--recipient', fingerprint];
    const run = await gpg([...key, '--output', '-', '--encrypt', '--', source], progress, file);
    if (!run.succeeded) throw failure(run);
  });
}

/**
 * Writes the file without its `.pgp`, `.gpg` or `.asc`, or else as `NAME.decrypted`, and returns that path.
 * GnuPG may ask for a passphrase on the terminal, so the caller must have let go of that.
 */
export async function decryptFile(path: string, progress = new Progress()): Promise<string> {
  const source = resolve(path);
  requireFile(source);
  progress.begin(null);
  const target = /^\.(pgp|gpg|asc)$/i.test(extname(source)) ? source.slice(0, -4) : `${source}.decrypted`;
  return produce(target, async (file) => {
    const run = await gpg(['--skip-verify', '--output', '-', '--decrypt', '--', source], progress, file);
    const { succeeded, statuses } = run;
    const name = basename(source);
    if (succeeded && statuses.has('DECRYPTION_OKAY')) return;
    if (!statuses.has('BEGIN_DECRYPTION') && (succeeded || statuses.has('NODATA'))) {
      throw new NotexError('unreadable', '{name} was not encrypted with GnuPG.', { name });
    }
    throw failure(run);
  });
}
