import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Progress } from '../../src/model/progress.js';
import { Document } from '../../src/store/document/document.js';
import { checkDocument } from '../../src/store/maintenance/check.js';
import { documentWith, folderWith, noteAt, outlineOf } from '../support/documents.js';
import { documentIn } from '../support/interface.js';
import { makeHome, notexJson } from '../support/program.js';
import { seeded } from '../support/random.js';

const KILLS = Number(process.env.NOTEX_KILLS ?? 12);
const NOTEX = fileURLToPath(new URL('../../bin/notex.js', import.meta.url));
const FILES = 40;

/** Runs a command, and kills it after `delay` ms unless it is done by then. Returns whether it was, and how long it ran. */
function runOrKill(home, args, delay = 60_000) {
  const started = Date.now();
  const child = spawn(process.execPath, [NOTEX, ...args], { env: { NOTEX_HOME: home }, stdio: 'ignore' });
  const timer = setTimeout(() => child.kill('SIGKILL'), delay);
  return new Promise((resolve) =>
    child.on('exit', (status, signal) => {
      clearTimeout(timer);
      resolve({ status, wasKilled: signal !== null, took: Date.now() - started });
    }),
  );
}

test(
  `killed ${KILLS} times while saving, moving, importing and syncing, it loses nothing that it acknowledged`,
  async () => {
    const [home, shared] = [makeHome(), folderWith()];
    const made = await documentIn(home, 'test', 'Log, Left(Mover), Right, Imports');
    const { path } = made;
    made.close();
    const random = seeded(7);
    const acknowledged = [];
    const filesOf = (round) =>
      Object.fromEntries(Array.from({ length: FILES }, (_, index) => [`r${round}-${index}.md`, `text ${index}`]));
    const commands = [
      (round) => ['edit', 'Log', '--append', `line ${round};`],
      (_, outline) => ['mv', 'Mover', outline.includes('Left(Mover)') ? 'Right' : 'Left'],
      (round) => ['import', folderWith(filesOf(round)), '--parent', 'Imports'],
      () => ['sync', shared],
    ];
    const usual = [];

    for (let [round, kills, outline] = [0, 0, 'Left(Mover)']; kills < KILLS; round++) {
      const kind = round % commands.length;
      // The first of each kind runs to its end. Later ones are killed in the second half of that time, where the writing is.
      const delay = usual[kind] && usual[kind] * (0.5 + random.below(600) / 1000);
      const { status, wasKilled, took } = await runOrKill(
        home,
        [...commands[kind](round, outline), '--doc', path],
        delay,
      );
      if (wasKilled) kills++;
      else {
        expect(status).toBe(0);
        usual[kind] = took;
        if (kind === 0) acknowledged.push(`line ${round};`);
      }

      const document = Document.open(path);
      outline = outlineOf(document);
      expect(acknowledged.filter((line) => !noteAt(document, 'Log').body.includes(line))).toEqual([]);
      expect(outline.match(/Mover/g)).toHaveLength(1);
      expect(kind === 2 && !wasKilled ? [FILES] : [0, FILES]).toContain(outline.split(`r${round}-`).length - 1);
      if (kills === KILLS) expect((await checkDocument(document, new Progress())).problems).toEqual([]);
      document.close();
    }

    const other = await documentWith();
    for (const each of [path, other.path]) notexJson(home, ['sync', shared, '--doc', each]);
    const document = Document.open(path);
    expect(outlineOf(other)).toBe(outlineOf(document));
    document.close();
  },
  300_000 + KILLS * 6000,
);
