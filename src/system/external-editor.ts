import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeError } from '../i18n/describe-error.js';
import { t } from '../i18n/translate.js';
import { NotexError } from '../model/errors.js';
import { nodeChildProcess } from './built-ins.js';
import { isInstalled, splitCommand } from './programs.js';

function editorCommand(): [string, ...string[]] {
  const [program, ...options] = splitCommand(process.env.VISUAL || process.env.EDITOR || '');
  if (program === undefined) {
    const usual = ['editor', 'nano', 'vi'].find(isInstalled);
    if (usual !== undefined) return [usual];
    throw new NotexError('program-failed', 'No editor was found. Set $VISUAL or $EDITOR to one.');
  }
  if (isInstalled(program)) return [program, ...options];
  throw new NotexError(
    'program-failed',
    'The editor "{program}" was not found. Set $VISUAL or $EDITOR to one that is installed.',
    {
      program,
    },
  );
}

/**
 * Lets the user change `text` in their own editor, and hands the file's new content to `accept`.
 * The file stays until `accept` has succeeded. If that or the editor fails after the user has saved, the error names it.
 * `suspend` lends the terminal to the editor alone, so that `accept` can use it again.
 */
export async function editExternally<Result>(
  text: string,
  accept: (edited: Buffer) => Result | Promise<Result>,
  suspend = <Ended>(run: () => Ended) => run(),
): Promise<Result> {
  const [program, ...options] = editorCommand();
  const folder = mkdtempSync(join(tmpdir(), 'notex-'));
  const path = join(folder, 'note.md');
  let worthKeeping = false;
  try {
    writeFileSync(path, text, { mode: 0o600 });
    const { status, signal, error } = suspend(() =>
      nodeChildProcess().spawnSync(program, [...options, path], { stdio: 'inherit' }),
    );
    if (error) throw error;
    const edited = readFileSync(path);
    worthKeeping = edited.toString() !== text;
    if (status !== 0) {
      throw new NotexError(
        'program-failed',
        'The editor "{program}" ended with {status}, so the note was not changed.',
        {
          program,
          status: signal ?? t('status {status}', { status: String(status) }),
        },
      );
    }
    const result = await accept(edited);
    worthKeeping = false;
    return result;
  } catch (error) {
    if (!worthKeeping || !(error instanceof Error)) throw error;
    throw new NotexError('failed', '{cause} Your text is kept in {path}.', { cause: describeError(error), path });
  } finally {
    if (!worthKeeping) rmSync(folder, { recursive: true, force: true });
  }
}
