import { writeBack } from '../../api/maintenance.js';
import type { Document } from '../../api/workspace.js';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { GAP, message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import type { Host } from '../form.js';

/** For a document whose file is gone. It stands for the document's notice of that. */
export async function offerWriteBack(host: Host, document: Document): Promise<void> {
  const told = new Set([...document.notices.take(), describeError(document.loss)]);
  const controls = [
    message([...told].join('\n\n')),
    GAP,
    message(t('The document is still open here, until you quit. Write it back to that place?')),
  ];
  if (!(await confirm(host, t('The file is gone'), controls, t('Write it back')))) return;
  // It may have come back while the question was open.
  if (document.followFile()) return;
  await host.withProgress(t('Saving'), (progress) => writeBack(document, progress));
  host.say(t('{name} is back in its place.', { name: document.name }), 'good');
}
