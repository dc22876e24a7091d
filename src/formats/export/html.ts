import { t } from '../../i18n/translate.js';
import { resolveMention } from '../../store/edits/mentions.js';
import { findRow } from '../../store/queries/lists.js';
import { readBlob } from '../../store/records/blobs.js';
import { writeHtmlArticle } from '../html/article.js';
import { escapeHtml } from '../html/escape.js';
import { writeHtmlPage } from '../html/page.js';
import type { NoteSources, Sink } from '../rich-text/rich-text.js';
import { type Job, readOpenNote, textExporter, warnOfFiles } from './job.js';
import { inReadingOrder, parentsWithin, type TreeNote } from './tree.js';

/** Browsers give up on elements nested some hundreds deep, and a page has no room for that anyway. */
const DEEPEST_LIST = 20;
const COLUMN = 'style="max-width: 50em; margin: 1em auto; padding: 0 1em; overflow-wrap: break-word"';

const anchorOf = (id: string) => `note-${id}`;
const titleOf = ({ title }: { title: string }) => title || t('Untitled');
const linkTo = (note: TreeNote) => `<a href="#${escapeHtml(anchorOf(note.id))}">${escapeHtml(titleOf(note))}</a>`;

async function writeContents({ tree }: Job, title: string, sink: Sink): Promise<void> {
  await sink(`<nav id="contents" ${COLUMN}>\n<h1>${escapeHtml(title)}</h1>\n`);
  let open = 0;
  for (const note of inReadingOrder(tree)) {
    const level = Math.min(note.depth + 1, DEEPEST_LIST);
    await sink(level > open ? '<ul>\n' : `${'</li>\n</ul>'.repeat(open - level)}</li>\n`);
    await sink(`<li>${linkTo(note)}`);
    open = level;
  }
  await sink(`${'</li>\n</ul>'.repeat(open)}\n</nav>\n`);
}

/** Every list that a note is in, and its own: the table of contents has each note in only one place. */
async function writeNeighbours(note: TreeNote, sink: Sink): Promise<void> {
  await sink(`<nav ${COLUMN}>\n`);
  for (const [label, notes] of [
    [t('In:'), parentsWithin(note)],
    [t('Holds:'), note.children],
  ] as const) {
    if (notes.length > 0) await sink(`<p>${escapeHtml(label)} ${notes.map(linkTo).join(' · ')}</p>\n`);
  }
  await sink(`<p><a href="#contents">${escapeHtml(t('Contents'))}</a></p>\n<hr>\n</nav>\n`);
}

/** Returns how many of its attachments are not in the page. */
async function writeNote(job: Job, note: TreeNote, sink: Sink): Promise<number> {
  const { view, tree, options } = job;
  const { state, text } = readOpenNote(job, note);
  const unshown = new Set(state.attachments);
  const sources: NoteSources = {
    mention(target) {
      const id = resolveMention(view.sql, state.mentions, target);
      if (id === undefined) return undefined;
      const title = findRow(view, id)?.title ?? '';
      return tree.notes.has(id) ? { title, address: `#${anchorOf(id)}` } : { title };
    },
    *attachment(name) {
      const file = state.attachments.find((each) => each.name === name);
      if (!file) return;
      yield* readBlob(view.sql, file.blob);
      // What is no picture is not read to its end.
      unshown.delete(file);
    },
  };
  const plain = {
    title: titleOf(note),
    date: options.dates === false ? null : state.date,
    tags: state.tags,
    tasks: state.tasks,
    attachments: state.attachments.map(({ name }) => name),
    body: text,
  };
  await writeHtmlArticle(plain, sources, sink, anchorOf(note.id));
  await writeNeighbours(note, sink);
  return unshown.size;
}

export const exportHtml = textExporter((job, sink) => {
  const [first, second] = job.tree.tops;
  const title = first && !second ? titleOf(first) : job.view.name;
  return writeHtmlPage(title, sink, async () => {
    await writeContents(job, title, sink);
    let unshown = 0;
    for (const note of inReadingOrder(job.tree)) {
      unshown += await writeNote(job, note, sink);
      await job.progress.advance();
    }
    warnOfFiles(job, unshown);
  });
});
