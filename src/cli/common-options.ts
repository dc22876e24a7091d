import { t } from '../i18n/translate.js';
import { UsageError, type AnyValues, type Options } from './command.js';

export const COMMON_OPTIONS = {
  doc: { short: 'd', value: 'FILE', help: t('The document; by default $NOTEX_DOC, or the one last used') },
  'password-file': { value: 'FILE', help: t("Take the document's password from the first line of a file") },
  'note-password-file': { value: 'FILE', many: true, help: t("Take a note's password from the first line of a file") },
  json: { help: t('Print one JSON value') },
  help: { short: 'h', help: t('Show help') },
  version: { help: t('Show the version') },
} as const satisfies Options;

/** For `notex` without a command. */
export const TOP_OPTIONS = {
  last: { short: 'l', excludes: ['doc'], help: t('Open the document last used, whatever $NOTEX_DOC says') },
  ...COMMON_OPTIONS,
} as const satisfies Options;

/** The path that `--doc` or its variable gives. */
export function namedDocument({ doc }: AnyValues): string | undefined {
  // Most likely an unset shell variable, and the default document is then the wrong one.
  if (doc === '') throw new UsageError('The file name after --doc is empty.');
  return typeof doc === 'string' ? doc : process.env.NOTEX_DOC || undefined;
}
