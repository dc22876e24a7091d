import { keepBackup, needsBackup } from '../api/recovery/backup.js';
import type { Document } from '../api/workspace.js';
import { t } from '../i18n/translate.js';
import { UsageError, type AnyValues, type Command } from './command.js';
import { namedDocument } from './common-options.js';
import { Context } from './context.js';
import { print, warn, type Output } from './output.js';
import { Passwords } from './passwords.js';

async function keepBackups(documents: readonly Document[]): Promise<void> {
  for (const document of documents.filter((each) => needsBackup(each, 'due'))) {
    const { withProgress } = await import('./progress.js');
    (await withProgress(t('Backing up'), (progress) => keepBackup(document, 'due', progress))).forEach(warn);
  }
}

async function outputOf(command: Command, values: AnyValues): Promise<{ output: Output; remark: string | undefined }> {
  const context = new Context(namedDocument(values), new Passwords(values));
  let isDone = false;
  try {
    const result = await command.run(values, context);
    isDone = true;
    if (result.failed) process.exitCode = 1;
    const render = () => (values.json ? `${JSON.stringify(result.json(), null, 2)}\n` : result.text());
    return { output: context.atOnce(render), remark: result.remark };
  } catch (error) {
    throw UsageError.about(command.name, error);
  } finally {
    // A command that has failed or was cancelled ends at once, unless an erasure must still reach the backup.
    await keepBackups(context.documents.all.filter((each) => isDone || each.hasErased));
    context.documents.closeAll();
  }
}

/** The document is closed before anything is printed, so a pager that waits does not hold it. */
export async function runCommand(command: Command, values: AnyValues): Promise<void> {
  const { output, remark } = await outputOf(command, values);
  await print(output);
  if (remark !== undefined && process.stderr.isTTY) warn(remark);
}
