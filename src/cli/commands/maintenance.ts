import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describeError } from '../../i18n/describe-error.js';
import { plural, t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import { Cancelled } from '../../model/progress.js';
import type { Document } from '../../store/document/document.js';
import { checkDocument, type Report } from '../../store/maintenance/check.js';
import { backUp, compact, sizeOnDisk } from '../../store/maintenance/files.js';
import { repairDocument } from '../../store/maintenance/repair.js';
import { expandPath } from '../../system/directories.js';
import { command, requireFileName } from '../command.js';
import { asLines, atMost, warn } from '../output.js';
import { withProgress } from '../progress.js';

const MOST_LINES = 50;

const backup = command({
  name: 'backup',
  summary: t('Save a copy of the document, even while it is in use'),
  arguments: { file: { help: t('A file that does not exist yet') } },
  options: {},
  examples: ['notex backup ~/backups/monday.notex'],
  async run({ file }, context) {
    requireFileName(file);
    const document = await context.document();
    const path = expandPath(file);
    await withProgress(t('Backing up'), (progress) => backUp(document, path, progress));
    const size = sizeOnDisk(path);
    return { json: () => ({ path, size }), text: () => asLines([t('Saved {path}, {size} bytes.', { path, size })]) };
  },
});

const compactCommand = command({
  name: 'compact',
  summary: t('Give unused room back to the disk; nothing is lost'),
  arguments: {},
  options: {},
  examples: ['notex compact'],
  async run(_values, context) {
    const document = await context.writableDocument();
    const sizes = await withProgress(t('Compacting'), (progress) => compact(document, progress));
    return { json: () => sizes, text: () => asLines([t('Compacted from {before} to {after} bytes.', sizes)]) };
  },
});

interface Findings extends Report {
  /** Problems that a repair has removed. */
  readonly repaired: readonly string[];
  readonly losses: readonly string[];
  /** Where the damaged file is, if a repair had to replace it. */
  readonly kept: string | null;
}

const examine = (document: Document) => withProgress(t('Checking'), (progress) => checkDocument(document, progress));

function keptFiles({ path }: Document): string[] {
  const folder = dirname(path);
  return readdirSync(folder)
    .map((name) => join(folder, name))
    .filter((file) => file.startsWith(`${path}.damaged-`));
}

function aftermath({ losses, kept }: Pick<Findings, 'losses' | 'kept'>): string[] {
  return [...losses, ...(kept === null ? [] : [t('The damaged file is kept as {path}.', { path: kept })])];
}

async function mend(document: Document, found: Findings): Promise<Findings> {
  const keptBefore = keptFiles(document);
  let lines: string[] = [];
  try {
    lines = await withProgress(t('Repairing'), (progress) => repairDocument(document, progress));
  } catch (error) {
    if (error instanceof Cancelled) throw error;
    warn(t('The repair failed. {cause}', { cause: describeError(error) }));
  }
  // Even a repair that failed may have replaced the file first.
  const kept = keptFiles(document).find((file) => !keptBefore.includes(file)) ?? null;
  const losses = lines.filter((line) => kept === null || !line.includes(kept));
  try {
    const report = await examine(document);
    const left = new Set(report.problems);
    return { ...report, losses, kept, repaired: found.problems.filter((problem) => !left.has(problem)) };
  } catch (error) {
    // The repair is stored, and this is the only chance to name what it lost.
    aftermath({ losses, kept }).forEach(warn);
    throw error instanceof Cancelled ? new NotexError('cancelled', 'The check after the repair was cancelled.') : error;
  }
}

function verdict({ name }: Document, { notes, problems }: Findings, triedRepair: boolean): string {
  if (problems.length === 0)
    return plural(notes, '{name} is sound: {count} note.', '{name} is sound: {count} notes.', { name });
  const advice = triedRepair
    ? t('If it cannot be repaired, restore it from a backup.')
    : t('Keep a copy of the file, then try "notex check --repair".');
  const values = { name, advice };
  return plural(
    problems.length,
    '{name} has {count} problem. {advice}',
    '{name} has {count} problems. {advice}',
    values,
  );
}

function findingsText(findings: Findings, last: string): string {
  const { problems, repaired } = findings;
  const mended =
    repaired.length === 0 ? [] : [plural(repaired.length, 'Repaired {count} problem.', 'Repaired {count} problems.')];
  // SQLite puts several lines in one finding.
  const lines = problems.flatMap((problem) => problem.split('\n'));
  // Losses are never cut short: no later run can name them again.
  return asLines([
    ...mended,
    ...aftermath(findings),
    ...atMost(MOST_LINES - 1 - mended.length, lines, (line) => line),
    last,
  ]);
}

const check = command({
  name: 'check',
  summary: t('Look for damage; the status is 1 if there is any'),
  arguments: {},
  options: { repair: { help: t('Repair what is found, name any loss, and check again') } },
  examples: ['notex check', 'notex check --repair'],
  async run({ repair }, context) {
    const document = await (repair ? context.writableDocument() : context.document());
    const found = { ...(await examine(document)), repaired: [], losses: [], kept: null };
    const findings = repair && found.problems.length > 0 ? await mend(document, found) : found;
    const sound = findings.problems.length === 0;
    return {
      json: () => ({ sound, ...findings }),
      text: () => findingsText(findings, verdict(document, findings, repair)),
      failed: !sound,
    };
  },
});

export const commands = [backup, compactCommand, check];
