// Writes docs/keys.md from the command table. With --print, prints it instead.
import { writeFileSync } from 'node:fs';
import { loadSource, root } from './load-source.js';

const { allCommandGroups } = await loadSource('src/panes/command-table.ts');

const sections = new Map();
for (const { title, commands } of allCommandGroups())
  sections.set(title, [...(sections.get(title) ?? []), ...commands]);

const code = (text) => `\`${text.replaceAll('|', '\\|')}\``;
const rowOf = ({ id, label, keys = [], menu = '' }) =>
  `| ${keys.map(code).join(', ')} | ${label} | ${menu.replace('/', ' > ')} | ${code(id)} |`;
const tableOf = ([title, commands]) =>
  [`## ${title}`, '', '| Keys | Command | Menu | Name |', '|---|---|---|---|', ...commands.map(rowOf)].join('\n');

const page = `# Keys

<!-- Made from the command table by "npm run docs". -->

Where a command has several keys, the later ones are for terminals that cannot send the first (see
[Terminals](terminals.md)). Letters are typed without Shift. A form's own keys go before the general ones. In the
program, F1 lists the keys that work where you are.

${[...sections].map(tableOf).join('\n\n')}
`;
if (process.argv.includes('--print')) process.stdout.write(page);
else writeFileSync(`${root}docs/keys.md`, page);
