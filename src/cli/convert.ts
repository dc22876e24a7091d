import { existsSync } from 'node:fs';
import { convertedPath, convertFile, isMynotexFile } from '../api/transfer/import.js';
import { t } from '../i18n/translate.js';
import { NotexError } from '../model/errors.js';
import { confirm, pause } from './confirm.js';
import { terminalToAsk, warn } from './output.js';
import { withProgress } from './progress.js';
import { settingsWithWarnings } from './settings.js';

/** The document to open for `path`. For a MyNotex file that is its conversion, which is made if the user agrees. */
export async function offerConversion(path: string): Promise<string> {
  if (!isMynotexFile(path)) return path;
  const terminal = terminalToAsk();
  if (!terminal) {
    throw new NotexError('unreadable', '{path} is a MyNotex file. To bring its notes in, use "notex import".', {
      path,
    });
  }
  const target = convertedPath(path);
  if (existsSync(target)) {
    warn(t('{path} is a MyNotex file, and {target} exists already. "notex import" can update that.', { path, target }));
    await confirm(t('Open {target}?', { target }));
    return target;
  }
  warn(t('{path} is a MyNotex file. It stays as it is.', { path }));
  await confirm(t('Convert it to {target}?', { target }));
  const { dateOrder } = settingsWithWarnings();
  const warnings = await withProgress(t('Converting'), (progress) => convertFile(path, dateOrder, progress));
  warnings.forEach(warn);
  // The panels would cover the warnings at once.
  if (warnings.length > 0) await pause(terminal, t('Converted. Press Enter to open {target}.', { target }));
  return target;
}
