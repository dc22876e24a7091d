import { IMPORT_FORMATS, readSources } from '../../formats/read.js';
import { t } from '../../i18n/translate.js';
import { importNotes, type ImportSummary } from '../../store/import.js';
import { resolveReference } from '../../store/references.js';
import { command } from '../command.js';
import { asLines, warn } from '../output.js';
import { withProgress } from '../progress.js';
import { settingsWithWarnings } from '../settings.js';

function summaryText({ imported, updated, skipped, unchanged }: ImportSummary): string {
  const counts = { imported, updated, skipped, unchanged };
  return unchanged === 0
    ? t('{imported} imported, {updated} updated, {skipped} skipped.', counts)
    : t('{imported} imported, {updated} updated, {skipped} skipped ({unchanged} unchanged).', counts);
}

const importCommand = command({
  name: 'import',
  summary: t('Bring in files and folders, or update what came from them'),
  arguments: { path: { many: true, help: t('Files or folders') } },
  options: {
    parent: { value: 'REF', help: t('The note to put them in; by default the root') },
    format: {
      value: 'FORMAT',
      help: t('One of {formats}; by default detected', { formats: IMPORT_FORMATS.join(', ') }),
    },
    encoding: { value: 'NAME', help: t('The encoding of files that are not Unicode; by default guessed') },
  },
  examples: ['notex import ~/vault --parent /Archive', 'notex import old.txt --encoding koi8-r'],
  async run({ path: paths, parent = '/', format, encoding }, context) {
    const stream = readSources(paths, { format, encoding, dateOrder: settingsWithWarnings().dateOrder });
    const document = await context.writableDocument();
    const target = resolveReference(document, parent);
    const summary = await withProgress(t('Importing'), (progress) => importNotes(document, stream, target, progress));
    summary.warnings.forEach(warn);
    const { imported, updated, unchanged, skipped } = summary;
    return {
      json: () => summary,
      text: () => asLines([summaryText(summary)]),
      failed: skipped > 0 && imported + updated + unchanged === 0,
    };
  },
});

export const commands = [importCommand];
