// The repair of a file that is too damaged to open.
import { describeError } from '../i18n/describe-error.js';
import { t } from '../i18n/translate.js';
import { hasCode, NotexError } from '../model/errors.js';
import { Progress } from '../model/progress.js';
import type { Document } from '../store/document/document.js';
import { kindOfPages } from '../store/maintenance/pages.js';
import { rebuildFile } from '../store/maintenance/rebuild.js';
import { repair, type Repair, type Report } from './maintenance.js';

const pathOf = (refusal: NotexError) => String(refusal.data.path);

/** Whether a repair may help a file that was refused with `error`. A document of any name can have lost its header. */
export async function isRepairable(error: unknown): Promise<boolean> {
  if (!hasCode(error, 'document-damaged', 'not-a-document')) return false;
  const pages = await kindOfPages(pathOf(error), new Progress());
  // Any archive looks like an encrypted document.
  return pages === 'plain' || (pages === 'encrypted' && error.code === 'document-damaged');
}

/** All that a check can say of a file that was refused. */
export function reportOf(refusal: NotexError): Report {
  return { notes: 0, problems: [`${t('The file')}: ${describeError(refusal)}`] };
}

/**
 * Rebuilds the file that was refused from its pages, has `open` open the result, and repairs that. Until then, a failure
 * leaves the file as it is. One of them is `password-needed`, since a damaged file can be refused before that is known.
 */
export async function repairFile(
  refusal: NotexError,
  password: string | null,
  open: (path: string) => Document,
  progress: Progress,
): Promise<Repair & { readonly document: Document }> {
  const path = pathOf(refusal);
  const rebuilt = await rebuildFile(path, password, progress);
  if (!rebuilt) throw new NotexError('beyond-repair', 'No notes were found in {path}. It is left as it is.', { path });
  const document = open(path);
  const outcome = await repair(document, reportOf(refusal), progress);
  const cut = rebuilt.wasCut ? [t('The end of the file was cut off. A note that was only there cannot be named.')] : [];
  return { ...outcome, losses: [...outcome.losses, ...cut], kept: rebuilt.kept, document };
}
