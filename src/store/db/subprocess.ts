import type { Progress } from '../../model/progress.js';
import { runScript } from '../../system/script.js';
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
  // The address holds the password, so it goes through a pipe: arguments can be read by other users.
  const input = JSON.stringify({
    parent: process.pid,
    driver: driverPath(),
    address: connection.name,
    options: { readonly: connection.readonly, fileMustExist: true, timeout: BUSY_TIMEOUT_MS },
    pragmas: firstPragmas(connection.name),
    isEncrypted: connection.name.includes('hexkey='),
    text,
    parameters,
  });
  progress.begin(null);
  const output = await runScript(PROGRAM, [], input, progress);
  const { values, code, message } = JSON.parse(output) as Answer;
  if (!values) throw Object.assign(new Error(message), { code });
  return values;
}
