import { describeError } from '../i18n/describe-error.js';
import { t } from '../i18n/translate.js';
import type { ImportItem } from '../model/note/incoming.js';

/** Reads files in turn. One that fails is named and counted, and does not stop the others. */
export async function* readEach<File extends { readonly given: string }>(
  files: readonly File[],
  read: (file: File) => AsyncIterable<ImportItem>,
): AsyncGenerator<ImportItem> {
  for (const file of files) {
    try {
      yield* read(file);
    } catch (error) {
      yield {
        kind: 'skipped',
        message: t('{path} could not be read. {cause}', { path: file.given, cause: describeError(error) }),
      };
    }
  }
}
