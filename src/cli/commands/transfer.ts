import { resolveBranches, resolveReference } from '../../api/input/references.js';
import { checkRemovable, EXPORT_FORMATS, exportNotes, formatFor } from '../../api/transfer/export.js';
import {
  checkNames,
  IMPORT_FORMATS,
  importBranches,
  importNotes,
  isOneDocument,
  readSources,
  type ImportSummary,
} from '../../api/transfer/import.js';
import { plural, t } from '../../i18n/translate.js';
import { expandPath } from '../../system/directories.js';
import { asUsage, command, requireFileName, UsageError } from '../command.js';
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
  arguments: {
    path: { many: true, optional: true, help: t('Files or folders; with --format tomboy, by default the usual ones') },
  },
  options: {
    parent: { value: 'REF', help: t('The note to put them in; by default the root') },
    format: {
      value: 'FORMAT',
      choices: IMPORT_FORMATS,
      help: t('One of {formats}; by default detected', { formats: IMPORT_FORMATS.join(', ') }),
    },
    encoding: { value: 'NAME', help: t('The encoding of files that are not Unicode; by default guessed') },
    branch: {
      value: 'REF',
      many: true,
      help: t('From another notex document, take only this note and those below it'),
    },
    remove: { help: t('Then move what was taken to the trash of that document') },
    'to-password-file': { value: 'FILE', help: t("Take that document's password from the first line of a file") },
  },
  examples: ['notex import ~/vault --parent /Archive', 'notex import old.txt --encoding koi8-r'],
  async run({ path: paths, parent = '/', format, encoding, branch: branches, remove }, context) {
    asUsage(() => checkNames({ format, encoding }));
    if (paths.length === 0 && format === undefined) throw new UsageError('Name a file or a folder to import.');
    const source = isOneDocument(paths, format) ? await context.second(paths[0] ?? '') : undefined;
    if ((remove || branches.length > 0) && !source)
      throw new UsageError('--branch and --remove are for importing from one notex document.');
    const { dateOrder } = settingsWithWarnings();
    const stream = source ? [] : readSources(paths, { format, encoding, dateOrder });
    const document = await context.writableDocument();
    const target = resolveReference(document, parent);
    const summary = await withProgress(t('Importing'), (progress) =>
      source
        ? importBranches(document, { source, ids: resolveBranches(source, branches), remove }, target, progress)
        : importNotes(document, stream, target, progress),
    );
    summary.warnings.forEach(warn);
    const { imported, updated, unchanged, skipped } = summary;
    return {
      json: () => summary,
      text: () => asLines([summaryText(summary)]),
      failed: skipped > 0 && imported + updated + unchanged === 0,
    };
  },
});

const formats = [...EXPORT_FORMATS.keys()].join(', ');

const exportCommand = command({
  name: 'export',
  summary: t('Write notes, and all below them, in the format of another program'),
  arguments: { ref: { many: true, optional: true, help: t('The notes; by default the whole document') } },
  options: {
    format: {
      value: 'FORMAT',
      choices: [...EXPORT_FORMATS.keys()],
      help: t('One of {formats}; by default from the name of the file', { formats }),
    },
    out: { value: 'PATH', help: t('Where to write: a folder for markdown, and else a file') },
    force: { help: t('Replace the file; in a folder, the files of the same names') },
    'no-dates': { help: t("Leave the notes' dates out of HTML") },
    remove: { help: t('With --format notex, then move the notes to the trash here') },
  },
  examples: ['notex export --format markdown --out ~/notes', 'notex export /Projects --out projects.html'],
  async run({ ref: references, format: named, out, force, 'no-dates': noDates, remove }, context) {
    if (out === undefined) throw new UsageError('Say where to write, with --out.');
    requireFileName(out);
    const path = expandPath(out);
    const format = asUsage(() => formatFor(path, named));
    const request = { format, path, force, dates: !noDates, remove };
    asUsage(() => checkRemovable(request));
    const document = await (remove ? context.writableDocument() : context.document());
    const ids = resolveBranches(document, references);
    const result = await withProgress(t('Exporting'), (progress) => exportNotes(document, ids, request, progress));
    result.warnings.forEach(warn);
    const notes = plural(result.exported, '{count} note', '{count} notes');
    return {
      json: () => ({ path, ...result }),
      text: () => asLines([t('Exported {notes} to {path}.', { notes, path })]),
    };
  },
});

export const commands = [importCommand, exportCommand];
