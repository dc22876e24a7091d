import { checkNames, IMPORT_FORMATS, readSources } from '../../formats/read.js';
import { EXPORT_FORMATS, exportNotes, formatOfPath } from '../../formats/write.js';
import { plural, t } from '../../i18n/translate.js';
import { resolveReference } from '../../store/queries/references.js';
import { removeBranches } from '../../store/tree/branches.js';
import { importNotes, type ImportSummary } from '../../store/tree/import.js';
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
  },
  examples: ['notex import ~/vault --parent /Archive', 'notex import old.txt --encoding koi8-r'],
  async run({ path: paths, parent = '/', format, encoding, branch: branches, remove }, context) {
    const [first = ''] = paths;
    const named = asUsage(() => checkNames({ format, encoding }));
    const isDocument = named ? named.name === 'notex' : /\.notex$/i.test(first);
    if (paths.length === 0 && format === undefined) throw new UsageError('Name a file or a folder to import.');
    if ((remove || branches.length > 0) && (!isDocument || paths.length > 1)) {
      throw new UsageError('--branch and --remove are for importing from one notex document.');
    }
    const source = isDocument && paths.length === 1 ? await context.source(first) : undefined;
    if (remove) source?.requireWritable();
    const { dateOrder } = settingsWithWarnings();
    const stream = readSources(paths, {
      format,
      encoding,
      dateOrder,
      branches,
      openDocument: source && (() => source),
    });
    const document = await context.writableDocument();
    const target = resolveReference(document, parent);
    const summary = await withProgress(t('Importing'), (progress) => importNotes(document, stream, target, progress));
    summary.warnings.forEach(warn);
    const { imported, updated, unchanged, skipped } = summary;
    if (source && remove && skipped === unchanged) {
      const ids = (branches.length > 0 ? branches : ['/']).map((branch) => resolveReference(source, branch));
      await withProgress(t('Deleting'), (progress) => removeBranches(source, ids, progress));
    }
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
    const format = named?.toLowerCase() ?? formatOfPath(path) ?? '';
    if (!EXPORT_FORMATS.has(format)) throw new UsageError('Choose a --format from: {formats}.', { formats });
    if (remove && format !== 'notex') throw new UsageError('--remove is for exporting to a notex document.');
    const document = await (remove ? context.writableDocument() : context.document());
    const ids = (references.length > 0 ? references : ['/']).map((each) => resolveReference(document, each));
    const result = await withProgress(t('Exporting'), (progress) =>
      exportNotes(document, ids, format, path, { force, dates: !noDates }, progress),
    );
    result.warnings.forEach(warn);
    if (remove) await withProgress(t('Deleting'), (progress) => removeBranches(document, ids, progress));
    const notes = plural(result.exported, '{count} note', '{count} notes');
    return {
      json: () => ({ path, ...result }),
      text: () => asLines([t('Exported {notes} to {path}.', { notes, path })]),
    };
  },
});

export const commands = [importCommand, exportCommand];
