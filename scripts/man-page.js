// Writes man/notex.1 from the records of the commands. With --print, prints it instead.
import { writeFileSync } from 'node:fs';
import { loadSource, root } from './load-source.js';

const { COMMAND_NAMES, loadCommand } = await loadSource('src/cli/command-table.ts');
const { TOP_OPTIONS } = await loadSource('src/cli/common-options.ts');

const roff = (text) => `\\&${text.replaceAll('\\', '\\e').replaceAll('-', '\\-').replaceAll("'", '\\(aq')}`;
const entry = (term, text) => `.TP\n\\fB${roff(term)}\\fR\n${roff(text)}`;
const optionEntry = ([name, { short, value, help }]) =>
  entry(`${short ? `-${short}, ` : ''}--${name}${value ? ` ${value}` : ''}`, help);

function section({ name, summary, arguments: words, options, examples }) {
  const spell = ([word, { optional, many }]) =>
    (optional ? '[%]' : '%').replace('%', word.toUpperCase() + (many ? '...' : ''));
  return [
    `.SS ${roff([name, ...Object.entries(words).map(spell)].join(' '))}`,
    roff(`${summary}.`),
    ...Object.entries(words).map(([word, { help }]) => entry(word.toUpperCase(), help)),
    ...Object.entries(options).map(optionEntry),
    `.PP\n.EX\n${examples.map(roff).join('\n')}\n.EE`,
  ].join('\n');
}

const KEYS = [
  ['F1, F9, Ctrl-P', 'The keys of the present form; the menus; any command by its name'],
  ['Tab, F3, Ctrl-Q', 'The other panel; the next form; two lists, or a list and its preview'],
  ['F7, F4, F10', 'Add a note; edit it; save and close, or quit'],
  ['F5, F6, F8, Alt-Z', 'Copy or link; move; delete; undo'],
  ['Ctrl-F, Ctrl-G', 'Search; go to a note by its title'],
];
const PLACES = [
  ['NOTEX_DOC', 'The document, as with --doc'],
  ['NOTEX_HOME', 'One folder for all settings, state and the first document'],
  ['NOTEX_SSH', 'Replaces ssh in a sync with HOST:PATH'],
  ['~/.config/notex/config.json', 'Settings'],
  ['~/.local/share/notex/notes.notex', 'The document that the first start makes'],
  ['~/.local/state/notex/', 'The workspace, and the state of the panels'],
];

const page = `.\\" Made from the commands' records by "npm run docs".
.TH NOTEX 1
.SH NAME
notex \\- Midnight Commander for notes
.SH SYNOPSIS
\\fBnotex\\fR [FILE]
.br
\\fBnotex\\fR COMMAND [OPTION]...
.SH DESCRIPTION
Without a command, notex opens two panels on FILE, or on the document last used. A document is one SQLite file of
Markdown notes, each of which can be in several lists. In commands, REF names a note by its id, its title or a path such
as /Projects/Congress.
.SH KEYS
${KEYS.map((pair) => entry(...pair)).join('\n')}
.SH OPTIONS
${Object.entries(TOP_OPTIONS).map(optionEntry).join('\n')}
.SH COMMANDS
${(await Promise.all(COMMAND_NAMES.map(loadCommand))).map(section).join('\n')}
.SH EXIT STATUS
0 when done, 1 on a failure, 2 for wrong usage.
.SH ENVIRONMENT AND FILES
${PLACES.map((pair) => entry(...pair)).join('\n')}
.SH SEE ALSO
The manual in the docs folder of the notex package.
`;
if (process.argv.includes('--print')) process.stdout.write(page);
else writeFileSync(`${root}man/notex.1`, page);
