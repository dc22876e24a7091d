import { describeError } from '../i18n/describe-error.js';
import { t } from '../i18n/translate.js';
import { Cancelled, type Progress } from '../model/progress.js';
import type { Document } from '../store/document/document.js';
import { checkDocument, type Report } from '../store/maintenance/check.js';
import { repairDocument } from '../store/maintenance/repair.js';
import { heal } from './recovery/heal.js';

export { checkDocument, type Report } from '../store/maintenance/check.js';
export { backUp, compact, sizeOnDisk, writeBack } from '../store/maintenance/files.js';

export interface Findings extends Report {
  /** Problems that a repair has removed. */
  readonly repaired: readonly string[];
  /** A line for each thing that the repair could not save. No later check can name them again. */
  readonly losses: readonly string[];
  /** Where the damaged file is, if the repair had to replace it. */
  readonly kept: string | null;
}

export interface Repair extends Findings {
  /** Why the repair, or the check after it, did not get to its end. */
  readonly failure: string | null;
  /** False if that check did not. `problems` are then still those from before the repair. */
  readonly isChecked: boolean;
}

export function unrepaired(report: Report): Findings {
  return { ...report, repaired: [], losses: [], kept: null };
}

/** What the user must be told after a repair, whatever else is left out. */
export function aftermathOf({ losses, kept }: Findings): string[] {
  return [...losses, ...(kept === null ? [] : [t('The damaged file is kept as {path}.', { path: kept })])];
}

/** Repairs what a check has `found`, and checks again. Once anything is stored it does not fail, so that no loss goes untold. */
export async function repair(document: Document, found: Report, progress: Progress): Promise<Repair> {
  let result: Repair = { ...unrepaired(found), failure: null, isChecked: false };
  try {
    const warnings: string[] = [];
    const losses = await repairDocument(document, progress, {
      onKept: (kept) => (result = { ...result, kept }),
      heal: () => heal(document, progress, (line) => warnings.push(line)),
    });
    // A source that could not be read matters only if something is missing.
    result = { ...result, losses: losses.length > 0 || result.kept !== null ? [...losses, ...warnings] : [] };
  } catch (error) {
    if (error instanceof Cancelled) throw error;
    result = { ...result, failure: t('The repair failed. {cause}', { cause: describeError(error) }) };
  }
  progress.allowCancelling();
  try {
    const report = await checkDocument(document, progress);
    const left = new Set(report.problems);
    return { ...result, ...report, repaired: found.problems.filter((problem) => !left.has(problem)), isChecked: true };
  } catch (error) {
    const cause = error instanceof Cancelled ? t('The check after the repair was cancelled.') : describeError(error);
    return { ...result, failure: result.failure ?? cause };
  }
}
