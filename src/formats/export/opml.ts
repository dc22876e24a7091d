import { plural } from '../../i18n/translate.js';
import { notesWithoutFiles, type OpenNote, taskList, textExporter } from './job.js';
import { childrenAtHome } from './tree.js';

/** Deeper lines are indented no further, or a long chain would be mostly tabs. */
const DEEPEST_INDENT = 20;
const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

/** XML has no way to hold the other control characters. */
function escapeXml(text: string): string {
  return text.toWellFormed().replace(/[&<>"\p{Cc}\ufffe\uffff]/gu, (character) => ENTITIES[character] ?? '\ufffd');
}

const indent = (depth: number) => '\t'.repeat(Math.min(depth, DEEPEST_INDENT) + 2);

function attributesOf({ state, text }: OpenNote): string {
  const files = state.attachments.map(({ name }) => `- ${name}`).join('\n');
  const attributes = {
    _note: [text, taskList(state.tasks), files].filter(Boolean).join('\n\n'),
    category: state.tags.join(),
    created: new Date(state.created).toUTCString(),
  };
  const given = Object.entries(attributes).filter(([, value]) => value !== '');
  return [['text', state.title] as const, ...given].map(([name, value]) => ` ${name}="${escapeXml(value)}"`).join('');
}

export const exportOpml = textExporter(async (job, sink) => {
  await sink(`<?xml version="1.0" encoding="UTF-8"?>
<opml version="2.0">
\t<head><title>${escapeXml(job.view.name)}</title></head>
\t<body>
`);
  let open = 0;
  let shared = 0;
  const closeDownTo = async (depth: number) => {
    while (open > depth) await sink(`${indent(--open)}</outline>\n`);
  };
  for await (const each of notesWithoutFiles(job)) {
    const { note } = each;
    await closeDownTo(note.depth);
    const isLeaf = childrenAtHome(note).length === 0;
    await sink(`${indent(note.depth)}<outline${attributesOf(each)}${isLeaf ? '/' : ''}>\n`);
    if (!isLeaf) open++;
    if (note.places.length > 1) shared++;
  }
  await closeDownTo(0);
  await sink('\t</body>\n</opml>\n');
  if (shared === 0) return;
  job.warnings.push(
    plural(
      shared,
      '{count} note is in several lists. OPML has it in only one.',
      '{count} notes are in several lists. OPML has each in only one.',
    ),
  );
});
