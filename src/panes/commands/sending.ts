import type { WayName } from '../../forms/sending/ways.js';
import { t } from '../../i18n/translate.js';
import type { Command, CommandGroup } from '../../keymap/command.js';
import { MenuOverlay } from '../../widgets/menu.js';
import type { App } from '../app.js';
import { isOnNote } from './conditions.js';

function sending(way: WayName, label: string): Command<App> {
  return {
    id: `send.${way}`,
    label,
    menu: 'Note/Send',
    applies: isOnNote,
    async run({ panels: { active } }) {
      const { send } = await import('../../forms/sending/ways.js');
      const row = active.navigator.current;
      if (row) await send(active, row, way);
    },
  };
}

const WAYS = [
  sending('html', 'Copy as HTML'),
  sending('formatted', 'Copy as formatted text'),
  sending('latex', 'Copy as LaTeX'),
  sending('browser', 'Open in the browser'),
  sending('office', 'Open in LibreOffice'),
  sending('mail', 'E-mail'),
  sending('paper', 'Print'),
];

async function choose(app: App): Promise<void> {
  const { x, y } = app.panels.activeBounds;
  const items = WAYS.map((value) => ({ label: t(value.label), isEnabled: true, value }));
  const menu = { heading: t('Send'), corner: { x: x + 4, y: y + 1 }, items };
  const chosen = await app.show<Command<App>>((close) => new MenuOverlay([menu], 0, close));
  await chosen?.run(app);
}

export const sendingCommands: CommandGroup<App> = {
  title: 'Sending a note out',
  commands: [
    ...WAYS,
    {
      id: 'send.choose',
      label: 'Choose how',
      keys: ['Alt-U'],
      menu: 'Note/Send',
      contextual: true,
      applies: isOnNote,
      run: choose,
    },
  ],
};
