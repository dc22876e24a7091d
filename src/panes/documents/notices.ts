import { isGone, offerWriteBack } from '../../forms/documents/gone.js';
import { t } from '../../i18n/translate.js';
import { textWidth } from '../../terminal/width.js';
import { inform } from '../../widgets/dialog.js';
import type { App } from '../app.js';

/** What the status line holds on a terminal of the usual size. */
const STATUS_COLUMNS = 78;

export function takeNotices({ documents }: App): string[] {
  return documents.all.flatMap(({ notices }) => notices.take());
}

/** Shows what the documents have to tell: a short line in the status bar, and more in a window. */
export async function showNotices(app: App): Promise<void> {
  for (const document of app.documents.all)
    if (!document.notices.isEmpty && isGone(document)) await offerWriteBack(app, document);
  const text = takeNotices(app).join('\n\n');
  if (text.includes('\n') || textWidth(text) > STATUS_COLUMNS) await inform(app, t('Please note'), text);
  else if (text !== '') app.say(text, 'warning');
}
