import { t } from '../i18n/translate.js';
import { commandFor, type BoundCommand } from '../keymap/command.js';
import { textWidth } from '../terminal/width.js';
import { showPager, type Line } from '../widgets/pager.js';
import { wrapWords } from '../widgets/paragraph.js';
import { theme } from '../widgets/theme.js';
import type { App } from './app.js';
import { fullLabel } from './menus.js';

/** The keys that work in the active form, in this terminal. Plain cursor motions come last, as most can be guessed. */
export function showHelp(app: App): Promise<void> {
  const all = app.commands();
  const keysOf = (bound: BoundCommand) =>
    (bound.command.keys ?? [])
      .filter((key) => app.shownKey({ ...bound.command, keys: [key] }))
      .filter((key) => all.indexOf(commandFor(all, key) ?? bound) >= all.indexOf(bound))
      .slice(0, 2)
      .join(', ');
  const entries = all
    .map((bound) => ({ group: bound.command.menu ? t(bound.group) : t('Moving about'), keys: keysOf(bound), bound }))
    .filter(({ keys }) => keys !== '')
    .sort((a, b) => Number(!a.bound.command.menu) - Number(!b.bound.command.menu));
  const indent = Math.max(...entries.map(({ keys }) => textWidth(keys))) + 4;
  const others = t('Every command is also in the menus ({menu}) and in the palette ({palette}).', {
    menu: app.keyOf('help.menuBar'),
    palette: app.keyOf('help.palette'),
  });

  return showPager(app, t('Keys: {form}', { form: app.panels.active.form.name }), (width) => {
    const lines: Line[] = wrapWords(others, width).map((text) => [{ text, style: theme.muted }]);
    for (const group of new Set(entries.map((entry) => entry.group))) {
      lines.push([], [{ text: group, style: theme.heading3 }]);
      for (const { keys, bound } of entries.filter((entry) => entry.group === group)) {
        const lead = `  ${keys}`.padEnd(Math.min(indent, width / 2));
        wrapWords(fullLabel(bound.command), Math.max(10, width - lead.length - 1)).forEach((text, index) => {
          lines.push([{ text: index === 0 ? `${lead} ` : ' '.repeat(lead.length + 1), style: theme.accent }, { text }]);
        });
      }
    }
    return lines;
  });
}
