import { describeWithHint, type Hints } from '../i18n/describe-error.js';
import { t } from '../i18n/translate.js';

const HINTS: Hints = {
  'beyond-repair': () => t('File > Restore rebuilds it from its backup.'),
  damaged: () => t('Tools > Check saves what it can.'),
  'document-damaged': () =>
    t('File > Open a file offers to repair it, and File > Restore rebuilds it from its backup.'),
  'document-gone': () => t('File > Reload the document offers to write it back.'),
  'list-sorted': () => t('Choose View > Sort > By hand first.'),
  'not-a-document': () => t('File > Import takes notes from other kinds of files.'),
  'sync-folder-incomplete': () => t('To fill it from here instead, use Tools > Sync > Fill an emptied folder.'),
  'sync-password': () => t('The password is set in Tools > Encryption.'),
  'unknown-format': () => t('Choose its format in the dialog.'),
  'would-overwrite': () => t('Choose another name.'),
};

/** Why a command failed, with the interface's way out. */
export function describeFailure(error: unknown): string {
  return describeWithHint(error, HINTS);
}
