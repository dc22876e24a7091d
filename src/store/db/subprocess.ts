import { NotexError } from '../../model/errors.js';
import type { Progress } from '../../model/progress.js';
import { nodeChildProcess } from '../../system/built-ins.js';
import { atExit } from '../../system/process.js';
import { driverPath, firstPragmas } from './connection.js';
import { BUSY_TIMEOUT_MS } from './locks.js';
import type { Sql, SqlValue } from './sql.js';

/** Ends the process when its parent is gone. It is a thread, because the main one is inside SQLite. */
const WATCHDOG = `
  const { workerData: parent } = require('node:worker_threads');
  while (process.ppid === parent) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  process.kill(process.pid, 'SIGKILL');`;

const PROGRAM = `
  const { parent, driver, address, options, pragmas, isEncrypted, text, parameters } = JSON.parse(require('node:fs').readFileSync(0, 'utf8'));
  if (process.ppid !== parent) process.exit();
  new (require('node:worker_threads').Worker)(${JSON.stringify(WATCHDOG)}, { eval: true, execArgv: [], workerData: parent }).unref();
  process.env.SQLITE_USE_URI = '1';
  try {
    const connection = new (require(driver))(address, options);
    connection.exec(pragmas);
    // Temporary files are not encrypted.
    if (isEncrypted) connection.exec('PRAGMA temp_store = MEMORY');
    if (!options.readonly) connection.exec('PRAGMA synchronous = FULL; PRAGMA secure_delete = ON');
    const statement = connection.prepare(text);
    const values = statement.reader ? statement.pluck().all(parameters) : (statement.run(parameters), []);
    connection.close();
    console.log(JSON.stringify({ values }));
  } catch ({ code, message }) {
    console.log(JSON.stringify({ code, message }));
  }`;

interface Answer {
  readonly values?: SqlValue[];
  readonly code?: string;
  readonly message?: string;
}

/**
 * Runs one long statement, such as VACUUM, in a process of its own: SQLite cannot pause it, and only a process can be
 * stopped in the middle. Returns the first column of its rows.
 */
export async function runInSubprocess(
  { connection }: Sql,
  text: string,
  parameters: readonly string[],
  progress: Progress,
): Promise<SqlValue[]> {
  // Detached, so that Ctrl-C reaches only this process, which reports it as a cancellation.
  const child = nodeChildProcess().spawn(process.execPath, ['-e', PROGRAM], {
    stdio: ['pipe', 'pipe', 'ignore'],
    detached: true,
    windowsHide: true,
  });
  const options = { readonly: connection.readonly, fileMustExist: true, timeout: BUSY_TIMEOUT_MS };
  const stop = () => child.kill('SIGKILL');
  let output = '';
  child.stdout.setEncoding('utf8').on('data', (chunk: string) => (output += chunk));
  child.stdin.on('error', stop);
  const isEncrypted = connection.name.includes('hexkey=');
  // The address holds the password, so it goes through a pipe: arguments can be read by other users.
  child.stdin.end(
    JSON.stringify({
      parent: process.pid,
      driver: driverPath(),
      address: connection.name,
      options,
      pragmas: firstPragmas(connection.name),
      isEncrypted,
      text,
      parameters,
    }),
  );
  const ended = new Promise((resolve) => child.on('close', resolve).on('error', resolve));

  progress.begin(null);
  const release = atExit(stop);
  try {
    await progress.waitFor(ended);
  } finally {
    release();
    stop();
    await ended;
  }
  if (output === '') throw new NotexError('failed', 'The work was stopped before its end, perhaps for lack of memory.');
  const { values, code, message } = JSON.parse(output) as Answer;
  if (!values) throw Object.assign(new Error(message), { code });
  return values;
}
