import { t } from '../i18n/translate.js';
import { commandFor, type BoundCommand, type Command } from '../keymap/command.js';
import type { Point } from '../terminal/canvas.js';
import type { Chord } from '../terminal/events.js';
import { MenuOverlay, type Menu, type MenuItem } from '../widgets/menu.js';
import { matching, pick } from '../widgets/picker.js';
import type { App } from './app.js';
import { menuTitles } from './bars.js';
import { recentFileCommands } from './commands/documents.js';

/** The key to show beside a command: none, if here that key would run another. */
function keyBeside(app: App, all: readonly BoundCommand[], bound: BoundCommand): Chord | undefined {
  const keys = bound.command.keys?.filter((key) => (commandFor(all, key) ?? bound) === bound);
  return app.shownKey({ ...bound.command, keys });
}

/** With its submenu, where that is not there to be seen: `Sort: By title`. */
export function fullLabel({ menu, label }: Command<never>): string {
  const [, submenu] = menu?.split('/') ?? [];
  return submenu ? `${t(submenu)}: ${t(label)}` : t(label);
}

function itemOf(app: App, all: readonly BoundCommand[], bound: BoundCommand): MenuItem<BoundCommand> {
  const { label } = bound.command;
  const key = keyBeside(app, all, bound);
  return { label: t(label), key, isEnabled: bound.applies(), isChecked: bound.checked(), value: bound };
}

/** A line divides the commands of one group from the next, and a submenu stands where its first command would. */
function itemsOf(app: App, all: readonly BoundCommand[], menu: string): (MenuItem<BoundCommand> | null)[] {
  const items: (MenuItem<BoundCommand> | null)[] = [];
  const submenus = new Set<string>();
  let group: string | undefined;
  for (const bound of all) {
    const path = bound.command.menu ?? '';
    if ((path !== menu && !path.startsWith(`${menu}/`)) || submenus.has(path)) continue;
    if (group !== undefined && group !== bound.group && !menu.includes('/')) items.push(null);
    group = bound.group;
    if (path === menu) items.push(itemOf(app, all, bound));
    else {
      submenus.add(path);
      const inner = itemsOf(app, all, path);
      items.push({
        label: t(path.slice(menu.length + 1)),
        isEnabled: inner.some((item) => item?.isEnabled),
        items: inner,
      });
    }
  }
  return items;
}

async function runFrom(app: App, menus: readonly Menu<BoundCommand>[], index: number): Promise<void> {
  const chosen = await app.show<BoundCommand>((close) => new MenuOverlay(menus, index, close));
  if (chosen?.applies()) await chosen.run();
}

export function openMenuBar(app: App, index = 0): Promise<void> {
  const all = [...app.commands(), ...recentFileCommands(app)];
  const menus = menuTitles().map(({ name, title, x }) => ({
    title,
    corner: { x, y: 1 },
    items: itemsOf(app, all, name),
  }));
  return runFrom(app, menus, index);
}

export function openContextMenu(app: App, at?: Point): Promise<void> {
  const all = app.commands();
  const { x, y } = app.panels.activeBounds;
  const offered = all.filter((bound) => bound.command.contextual && bound.applies());
  const items = offered.map((bound) => ({ ...itemOf(app, all, bound), label: fullLabel(bound.command) }));
  return runFrom(app, [{ corner: at ?? { x: x + 4, y: y + 1 }, items }], 0);
}

export async function openPalette(app: App): Promise<void> {
  const all = app.commands();
  const items = all
    .filter((bound) => bound.command.menu)
    .map((bound) => {
      const label = `${fullLabel(bound.command)}${bound.checked() ? ' ✓' : ''}`;
      return { value: bound, label, detail: keyBeside(app, all, bound), isDimmed: !bound.applies() };
    });
  const chosen = await pick(app, {
    title: t('Commands'),
    hint: t('Type part of a command'),
    empty: t('No such command here.'),
    items: (typed) => matching(items, typed).sort((a, b) => Number(a.isDimmed) - Number(b.isDimmed)),
  });
  if (chosen?.applies()) await chosen.run();
  else if (chosen) app.say(t('"{command}" has nothing to act on here.', { command: t(chosen.command.label) }));
}
