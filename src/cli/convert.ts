import { existsSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { isMynotexFile } from '../formats/mynotex/format.js';
import { readSources } from '../formats/read.js';
import { t } from '../i18n/translate.js';
import { UserError } from '../model/errors.js';
import { ROOT } from '../model/note.js';
import { Document } from '../store/document.js';
import { importNotes } from '../store/import.js';
import { writeNewFile } from '../store/new-file.js';
import { harmless } from '../terminal/harmless.js';
import { confirm } from './confirm.js';
import { terminalToAsk, warn } from './output.js';
import { withProgress } from './progress.js';
import { settingsWithWarnings } from './settings.js';

async function pause(output: NodeJS.WriteStream, prompt: string): Promise<void> {
  const lines = createInterface({ input: process.stdin, output });
  await new Promise((resolve) => lines.once('close', () => resolve(null)).question(harmless(prompt), resolve));
  lines.close();
}

/** Returns the warnings. The document appears whole or not at all. */
async function convert(path: string, target: string): Promise<readonly string[]> {
  const stream = readSources([path], { format: 'mynotex', dateOrder: settingsWithWarnings().dateOrder });
  let warnings: readonly string[] = [];
  await writeNewFile(resolve(target), async (partial) => {
    const document = await Document.create(partial);
    try {
      ({ warnings } = await withProgress(t('Converting'), (progress) => importNotes(document, stream, ROOT, progress)));
    } finally {
      document.close();
    }
  });
  return warnings;
}

/** The document to open for `path`. For a MyNotex file that is its conversion, which is made if the user agrees. */
export async function offerConversion(path: string): Promise<string> {
  if (!isMynotexFile(path)) return path;
  const terminal = terminalToAsk();
  if (!terminal) {
    throw new UserError('{path} is a MyNotex file. To bring its notes in, use "notex import".', { path });
  }
  const target = `${path.slice(0, -extname(path).length)}.notex`;
  if (existsSync(target)) {
    warn(t('{path} is a MyNotex file, and {target} exists already. "notex import" can update that.', { path, target }));
    await confirm(t('Open {target}?', { target }));
    return target;
  }
  warn(t('{path} is a MyNotex file. It stays as it is.', { path }));
  await confirm(t('Convert it to {target}?', { target }));
  const warnings = await convert(path, target);
  warnings.forEach(warn);
  // The panels would cover the warnings at once.
  if (warnings.length > 0) await pause(terminal, t('Converted. Press Enter to open {target}.', { target }));
  return target;
}
