import { isRepairable, repairFile } from '../../api/unopenable.js';
import { documentName, type Document } from '../../api/workspace.js';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { hasCode } from '../../model/errors.js';
import { GAP, message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import type { Host } from '../form.js';
import { askPassword } from '../secrets/passwords.js';
import { showOutcome } from './maintenance.js';

/**
 * Offers to repair a file that was refused with `error`, and fails with that if no repair can help. `open` opens the
 * rebuilt file. Null if the user declines.
 */
export async function offerRepair(
  host: Host,
  error: unknown,
  known: string | null,
  open: (path: string, password: string | null) => Document,
): Promise<Document | null> {
  if (!hasCode(error, 'document-damaged', 'not-a-document') || !(await isRepairable(error))) throw error;
  const name = documentName(String(error.data.path));
  const offer = t(
    'Repairing takes every note that is still in it to a new file, and keeps the damaged one beside that.',
  );
  if (!(await confirm(host, t('Open a document'), [message(describeError(error)), GAP, message(offer)], t('Repair'))))
    return null;

  let document: Document | null = null;
  const attempt = async (password: string | null) => {
    try {
      const outcome = await host.withProgress(t('Repairing'), (progress) =>
        repairFile(error, password, (path) => open(path, password), progress),
      );
      document = outcome.document;
      await showOutcome(host, name, outcome);
      return true;
    } catch (failure) {
      if (hasCode(failure, 'password-needed', 'wrong-password')) return false;
      throw failure;
    }
  };
  const question = { title: t('Unlock'), text: t('The document {name} is encrypted.', { name }), action: t('Repair') };
  if (!(await attempt(known))) await askPassword(host, question, attempt);
  return document;
}
