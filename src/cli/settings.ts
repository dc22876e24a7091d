import type { InputRules } from '../api/input/note.js';
import { useClock } from '../model/time/dates.js';
import { readSettings, type Settings } from '../system/settings.js';
import { warn } from './output.js';

export function settingsWithWarnings(): Settings {
  const { settings, mistakes } = readSettings();
  mistakes.forEach(warn);
  useClock(settings.clock);
  return settings;
}

/** Typed values are read as the settings say. Those are read only if a value needs them, and once. */
export function inputRules(settings?: Settings): InputRules {
  return {
    get dateOrder() {
      return (settings ??= settingsWithWarnings()).dateOrder;
    },
    warn,
  };
}
