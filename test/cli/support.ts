import { spawn } from 'node:child_process';
import { chmodSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { documentWith, outlineOf } from '../support/documents.js';
import { makeHome, notex, notexJson, start } from '../support/program.js';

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

/** The program on a document made from an outline such as `A(B), C`. `document` is a connection of the test's own. */
export async function outlined(outline) {
  const document = await documentWith(outline);
  const home = dirname(document.path);
  const env = { NOTEX_DOC: document.path };
  return {
    document,
    home,
    run: (...args) => notex(home, args, { env }),
    json: (...args) => notexJson(home, args, { env }),
    onTerminal: (...args) => start(home, args, { env, columns: 120 }),
    outline: () => outlineOf(document),
  };
}

/** The result of a run that was refused: nothing on standard output, and no stack trace. */
export function refusal(status, message) {
  return { status, stdout: '', stderr: expect.stringMatching(new RegExp(`^notex: (?![^]*\\n +at )[^]*${message}`)) };
}

export const SILENT = { status: 0, stdout: '', stderr: '' };
