import { describeWithHint, type Hints } from '../i18n/describe-error.js';
import { t } from '../i18n/translate.js';

const HINTS: Hints = {
  damaged: () => t('Tools > Check saves what it can.'),
  'document-damaged': () => t('Restore it from a backup.'),
  'list-sorted': () => t('Choose View > Sort > By hand first.'),
  'not-a-document': () => t('To bring notes in from other files, use File > Import.'),
  'sync-folder-incomplete': () => t('To fill it from here instead, use Tools > Sync.'),
  'sync-password': () => t('Tools > Encryption does that.'),
  'unknown-format': () => t('Choose its format in the dialog.'),
  'would-overwrite': () => t('Choose another name.'),
};

/** Why a command failed, with the interface's way out. */
export function describeFailure(error: unknown): string {
  return describeWithHint(error, HINTS);
}
