import { t } from '../i18n/translate.js';
import { readDate, useClock } from '../model/time/dates.js';
import { readSettings, type Settings } from '../system/settings.js';
import { UsageError } from './command.js';
import { warn } from './output.js';

export function settingsWithWarnings(): Settings {
  const { settings, mistakes } = readSettings();
  mistakes.forEach(warn);
  useClock(settings.clock);
  return settings;
}

/** The value of a date option as `YYYY-MM-DD`, read in the order that the settings give. */
export function dateOption(typed: string | undefined): string | undefined {
  if (typed === undefined) return undefined;
  const found = readDate(typed, settingsWithWarnings().dateOrder);
  if (!found) throw new UsageError('"{typed}" is not a date. Write one such as 2026-03-24.', { typed });
  const { date, ambiguous } = found;
  if (ambiguous) warn(t('"{typed}" was read as {date}. The setting "dateOrder" decides this.', { typed, date }));
  return date;
}
