import { chmodSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { Clipboard } from '../../src/system/clipboard.js';
import { splitCommand } from '../../src/system/programs.js';
import { folderWith, processEnvironment } from '../support/documents.js';

test.each([
  ['code --wait', ['code', '--wait']],
  [`"/opt/My Editor/ed" -c 'set tw=0' a\\ b`, ['/opt/My Editor/ed', '-c', 'set tw=0', 'a b']],
  ['vi $HOME;ls', ['vi', '$HOME;ls']],
])('the command %s is the words %j', (command, words) => {
  expect(splitCommand(command)).toEqual(words);
});

const environments = [process.env, processEnvironment].map((live) => ({ live, saved: { ...live } }));
const setVariables = (values) => environments.forEach(({ live }) => Object.assign(live, values));

afterEach(() => {
  for (const { live, saved } of environments) {
    for (const name of Object.keys(live)) if (!(name in saved)) Reflect.deleteProperty(live, name);
    Object.assign(live, saved);
  }
});

function script(name, text) {
  const path = join(folderWith({ [name]: `#!/bin/sh\n${text}` }), name);
  chmodSync(path, 0o700);
  return path;
}

describe('the clipboard', () => {
  test('with no tool, it offers the text to the terminal and remembers it', () => {
    setVariables({ PATH: folderWith() });
    const offered = [];
    const clipboard = new Clipboard((text) => offered.push(text));
    clipboard.write('Ёж');
    expect([offered, clipboard.read()]).toEqual([['Ёж'], 'Ёж']);
  });

  test("with the desktop's tool, it pastes what another program copied", () => {
    const xclip = script('xclip', 'if [ "$3" = -o ]; then cat "$0.held"; else cat > "$0.held"; fi');
    setVariables({ DISPLAY: 'test', WAYLAND_DISPLAY: '', PATH: dirname(xclip) + delimiter + process.env.PATH });
    new Clipboard(() => undefined).write('one\r\ntwo');
    expect(new Clipboard(() => undefined).read()).toBe('one\ntwo');
  });
});
