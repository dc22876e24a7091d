import { spawn } from 'node:child_process';
import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { makeHome, notex, notexJson } from '../support/program.js';

export const NOTEX = fileURLToPath(new URL('../../bin/notex.js', import.meta.url));

/** A home whose current document, `a.notex`, is empty. */
export function newDocument() {
  const home = makeHome();
  const path = join(home, 'a.notex');
  notexJson(home, ['init', path]);
  const file = (name, content) => {
    writeFileSync(join(home, name), content);
    return join(home, name);
  };
  return {
    home,
    path,
    file,
    run: (...args) => notex(home, args),
    json: (...args) => notexJson(home, args),
    titles: (...args) => notexJson(home, ['ls', ...args]).map((row) => row.title),
    /** An executable shell script, in which `notex` is this program. */
    script(name, lines) {
      const script = file(name, `#!/bin/bash\nnotex() { "${process.execPath}" "${NOTEX}" "$@"; }\n${lines}\n`);
      chmodSync(script, 0o700);
      return script;
    },
    /** Starts notex, or a script, without waiting for it. */
    launch(args, command = [process.execPath, NOTEX]) {
      const [program, ...first] = command;
      const env = { ...process.env, NOTEX_HOME: home, NOTEX_DOC: path };
      const child = spawn(program, [...first, ...args], { cwd: home, env });
      const output = { stdout: '', stderr: '' };
      for (const name of Object.keys(output)) child[name].on('data', (data) => (output[name] += data));
      return new Promise((resolve) => child.on('close', (status) => resolve({ status, ...output })));
    },
  };
}

/** The result of a run that was refused: nothing on standard output, and no stack trace. */
export function refusal(status, message) {
  return { status, stdout: '', stderr: expect.stringMatching(new RegExp(`^notex: (?![^]*\\n +at )[^]*${message}`)) };
}

export const SILENT = { status: 0, stdout: '', stderr: '' };
