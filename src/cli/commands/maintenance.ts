import { findingsJson } from '../../api/json.js';
import {
  aftermathOf,
  backUp,
  checkDocument,
  compact,
  repair,
  sizeOnDisk,
  unrepaired,
  type Findings,
} from '../../api/maintenance.js';
import { backUpNow } from '../../api/recovery/backup.js';
import { isRepairable, reportOf } from '../../api/unopenable.js';
import { documentName, type Document } from '../../api/workspace.js';
import { plural, t } from '../../i18n/translate.js';
import { hasCode } from '../../model/errors.js';
import { isoInstant } from '../../model/time/dates.js';
import { expandPath } from '../../system/directories.js';
import { command, requireFileName, UsageError } from '../command.js';
import type { Context } from '../context.js';
import { asLines, atMost, warn } from '../output.js';
import { withProgress } from '../progress.js';
import { findingsOf, repairRefused } from '../repair.js';

const MOST_LINES = 50;

const backup = command({
  name: 'backup',
  summary: t('Save a copy of the document, even while it is in use'),
  arguments: { file: { optional: true, help: t('A file that does not exist yet') } },
  options: { auto: { help: t('Instead, bring the automatic backup up to date now') } },
  examples: ['notex backup ~/backups/monday.notex', 'notex backup --auto'],
  async run({ file, auto }, context) {
    if (auto === (file !== undefined)) throw new UsageError('Give either FILE or --auto.');
    requireFileName(file);
    const document = await context.document();
    if (file === undefined) {
      const { path, time, warnings } = await withProgress(t('Backing up'), (progress) => backUpNow(document, progress));
      warnings.forEach(warn);
      return {
        json: () => ({ path, time: isoInstant(time) }),
        text: () => asLines([t('The automatic backup in {path} is up to date.', { path })]),
      };
    }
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

function verdict(name: string, { notes, problems }: Findings, triedRepair: boolean): string {
  if (problems.length === 0)
    return plural(notes, '{name} is sound: {count} note.', '{name} is sound: {count} notes.', { name });
  const advice = triedRepair
    ? t('If it cannot be repaired, "notex restore" rebuilds it from a backup.')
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
    ...aftermathOf(findings),
    ...atMost(MOST_LINES - 1 - mended.length, lines, (line) => line),
    last,
  ]);
}

async function examine(context: Context, repairs: boolean): Promise<{ name: string; findings: Findings }> {
  let document: Document;
  try {
    document = await (repairs ? context.writableDocument() : context.document());
  } catch (error) {
    if (!hasCode(error, 'document-damaged', 'not-a-document')) throw error;
    if (error.code === 'not-a-document' && !(await isRepairable(error))) throw error;
    const findings = repairs ? await repairRefused(error, context) : unrepaired(reportOf(error));
    return { name: documentName(String(error.data.path)), findings };
  }
  const found = await withProgress(t('Checking'), (progress) => checkDocument(document, progress));
  if (!repairs || found.problems.length === 0) return { name: document.name, findings: unrepaired(found) };
  const outcome = await withProgress(t('Repairing'), (progress) => repair(document, found, progress));
  return { name: document.name, findings: findingsOf(outcome) };
}

const check = command({
  name: 'check',
  summary: t('Look for damage; the status is 1 if there is any'),
  arguments: {},
  options: { repair: { help: t('Repair what is found, name any loss, and check again') } },
  examples: ['notex check', 'notex check --repair'],
  async run({ repair: repairs }, context) {
    const { name, findings } = await examine(context, repairs);
    return {
      json: () => findingsJson(findings),
      text: () => findingsText(findings, verdict(name, findings, repairs)),
      failed: findings.problems.length > 0,
    };
  },
});

export const commands = [backup, compactCommand, check];
