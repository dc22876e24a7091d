import { aftermathOf, type Findings, type Repair } from '../api/maintenance.js';
import { isRepairable, repairFile } from '../api/unopenable.js';
import { documentName } from '../api/workspace.js';
import { describeError } from '../i18n/describe-error.js';
import { t } from '../i18n/translate.js';
import { hasCode, NotexError } from '../model/errors.js';
import { confirm, pause } from './confirm.js';
import { Context } from './context.js';
import { terminalToAsk, warn } from './output.js';
import { Passwords } from './passwords.js';
import { withProgress } from './progress.js';

/** Tells of a failure of the repair, and fails too if no check followed. */
export function findingsOf(outcome: Repair): Findings {
  if (outcome.isChecked) {
    if (outcome.failure !== null) warn(outcome.failure);
    return outcome;
  }
  // The repair is stored, and this is the only chance to name what it lost.
  aftermathOf(outcome).forEach(warn);
  throw new NotexError('failed', '{cause}', { cause: outcome.failure ?? '' });
}

/** Repairs a file that did not open. */
export async function repairRefused(refusal: NotexError, context: Context): Promise<Findings> {
  const attempt = (password: string | null) =>
    withProgress(t('Repairing'), (progress) =>
      repairFile(refusal, password, (path) => context.documents.open(path, password), progress),
    ).then(findingsOf);
  try {
    return await attempt(context.lastPassword ?? null);
  } catch (error) {
    if (!hasCode(error, 'password-needed')) throw error;
    return attempt(await context.passwords.ask(documentName(String(refusal.data.path)), 'password-file'));
  }
}

/** For a document that the interface could not start on. Fails with `error` unless it is repaired. */
export async function offerRepair(error: unknown): Promise<void> {
  const terminal = terminalToAsk();
  if (!terminal || !hasCode(error, 'document-damaged', 'not-a-document') || !(await isRepairable(error))) throw error;
  const target = String(error.data.path);
  warn(describeError(error));
  warn(t('Repairing takes every note that is still in it to a new file, and keeps the damaged one beside that.'));
  await confirm(t('Repair it?'));
  const context = new Context(target, new Passwords({}));
  try {
    const findings = await repairRefused(error, context);
    [...aftermathOf(findings), ...findings.problems].forEach(warn);
  } finally {
    context.documents.closeAll();
  }
  // The panels would cover the losses at once.
  await pause(terminal, t('Press Enter to open {target}.', { target }));
}
