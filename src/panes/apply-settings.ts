import { showCharacterCounts } from '../forms/wording.js';
import { useBindings } from '../keymap/command.js';
import { useClock } from '../model/time/dates.js';
import type { Settings } from '../system/settings.js';
import type { ColorDepth } from '../terminal/style.js';
import { spacing } from '../widgets/markdown/spacing.js';
import { useTheme } from '../widgets/theme.js';

/** Passes on the settings that layers below the screen manager go by. */
export function applySettings(settings: Settings, depth: ColorDepth): void {
  useTheme(depth, settings.theme);
  useBindings(settings.keys);
  useClock(settings.clock);
  showCharacterCounts(settings.characterCount);
  Object.assign(spacing, { line: settings.lineSpacing, paragraph: settings.paragraphSpacing });
}
