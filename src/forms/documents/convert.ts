import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { convertedPath, convertFile, isMynotexFile } from '../../api/transfer/import.js';
import { plural, t } from '../../i18n/translate.js';
import { GAP, message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import { showText } from '../../widgets/pager.js';
import type { Host } from '../form.js';

/** The document to open for `file`. For a MyNotex file that is its conversion, or null if the user declines. */
export async function offerConversion(host: Host, file: string): Promise<string | null> {
  if (!isMynotexFile(file)) return file;
  const converted = convertedPath(file);
  const [path, target] = [basename(file), basename(converted)];
  const ask = (fact: string, question: string, action: string) =>
    confirm(host, t('Open a document'), [message(fact), GAP, message(question)], action);
  if (existsSync(converted)) {
    const fact = t('{path} is a MyNotex file, and {target} exists already. File > Import can update that.', {
      path,
      target,
    });
    return (await ask(fact, t('Open {target}?', { target }), t('Open'))) ? converted : null;
  }
  const fact = t('{path} is a MyNotex file. It stays as it is.', { path });
  if (!(await ask(fact, t('Convert it to {target}?', { target }), t('Convert')))) return null;
  const { dateOrder } = host.settings;
  const warnings = await host.withProgress(t('Converting'), (progress) => convertFile(file, dateOrder, progress));
  if (warnings.length > 0) {
    await showText(host, target, [plural(warnings.length, '{count} warning:', '{count} warnings:'), ...warnings]);
  }
  return converted;
}
