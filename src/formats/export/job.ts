import { plural, t } from '../../i18n/translate.js';
import { mentionTargets } from '../../model/note/mentions.js';
import type { NoteId, NoteState, Task } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { planTasks } from '../../model/tasks/tasks.js';
import { readHead } from '../../store/document/heads.js';
import type { View } from '../../store/document/view.js';
import { resolveMention } from '../../store/edits/mentions.js';
import type { Sink } from '../rich-text/rich-text.js';
import { withTightHeap } from '../tight-heap.js';
import type { Exporter, ExportOptions } from './exporter.js';
import { writeFileInSteps } from './output.js';
import { asShown, gatherTree, inReadingOrder, type ListOrder, type Tree, type TreeNote } from './tree.js';

const BATCH_CHARACTERS = 64 * 1024;

/** What every writer works with. */
export interface Job {
  readonly view: View;
  readonly tree: Tree;
  readonly options: ExportOptions;
  readonly progress: Progress;
  readonly warnings: string[];
}

/** What may be read of a note without a password. */
export interface OpenNote {
  readonly note: TreeNote;
  readonly state: NoteState;
  readonly modified: number;
  /** For an encrypted note, a line that says that it was left out. */
  readonly text: string;
}

/** It reads the stored note, so that an unlocked one gives away no more than a locked one. */
export function readOpenNote({ view }: Job, note: TreeNote): OpenNote {
  const { state, body, time: modified } = readHead(view.sql, note.id);
  if (!state.encrypted) return { note, state, modified, text: body.text() };
  const text = t('This note is encrypted. Its text was left out of the export.');
  return { note, state: { ...state, attachments: [], mentions: [] }, modified, text };
}

/** The note that each target in the text means, in the export or not. */
export function mentionsOf({ view }: Job, { state, text }: OpenNote): Map<string, NoteId> {
  const targets = new Set([...state.mentions.map(([target]) => target), ...mentionTargets(text)]);
  const bound = new Map(state.mentions.map((mention) => [mention[0], [mention]]));
  const mentions = new Map<string, NoteId>();
  for (const target of targets) {
    const id = resolveMention(view.sql, bound.get(target) ?? [], target);
    if (id !== undefined) mentions.set(target, id);
  }
  return mentions;
}

/** For the formats that name attachments, and cannot hold them. */
export async function* notesWithoutFiles(job: Job): AsyncGenerator<OpenNote> {
  let files = 0;
  for (const note of inReadingOrder(job.tree)) {
    const open = readOpenNote(job, note);
    files += open.state.attachments.length;
    yield open;
    await job.progress.advance();
  }
  warnOfFiles(job, files);
}

export function warnOfFiles({ warnings }: Job, count: number): void {
  if (count === 0) return;
  warnings.push(
    plural(
      count,
      '{count} attachment is only named. A Markdown or zip export holds attachments.',
      '{count} attachments are only named. A Markdown or zip export holds attachments.',
    ),
  );
}

/** Tasks as a Markdown list, for the formats that have only text. */
export function taskList(tasks: readonly Task[]): string {
  const lines = planTasks(tasks).map(({ depth, task }) => {
    const { name, state, start, end, resources, priority, completion, cost, notes } = task;
    const facts = [
      (start ?? end) && `${start ?? ''}..${end ?? ''}`,
      state === 'started' && `${completion}%`,
      resources.join(', '),
      priority > 0 && t('priority {priority}', { priority }),
      cost !== null && t('cost {cost}', { cost: String(cost) }),
      notes.replace(/\s+/g, ' '),
    ].filter(Boolean);
    const details = facts.length > 0 ? ` (${facts.join('; ')})` : '';
    return `${'  '.repeat(depth)}- [${state === 'done' ? 'x' : ' '}] ${name}${details}`;
  });
  return lines.join('\n');
}

export function warnOfEncrypted(warnings: string[], count: number): void {
  if (count === 0) return;
  warnings.push(
    plural(
      count,
      'The text of {count} encrypted note was left out.',
      'The text of {count} encrypted notes was left out.',
    ),
  );
}

function warnOfEnvelopes(warnings: string[], count: number): void {
  if (count === 0) return;
  warnings.push(
    plural(
      count,
      '{count} note stays encrypted. Only notex can open it, with its password.',
      '{count} notes stay encrypted. Only notex can open them, with their passwords.',
    ),
  );
}

export interface Keeping {
  readonly order: ListOrder;
  /** Encrypted notes go along as they are stored. */
  readonly hasEnvelopes: boolean;
}

/** An exporter that gives `write` the notes as they are at one moment, whatever other processes do meanwhile. */
export function treeExporter(
  write: (job: Job, path: string) => Promise<void>,
  { order, hasEnvelopes }: Keeping = { order: asShown, hasEnvelopes: false },
): Exporter {
  return (document, ids, path, options, progress) => {
    const work = async (view: View) => {
      const tree = await gatherTree(view, ids, order, progress);
      const warnings: string[] = [];
      const sealed = [...tree.notes.values()].filter(({ encrypted }) => encrypted).length;
      (hasEnvelopes ? warnOfEnvelopes : warnOfEncrypted)(warnings, sealed);
      progress.begin(tree.notes.size);
      await write({ view, tree, options, progress, warnings }, path);
      return { exported: tree.notes.size, warnings };
    };
    return withTightHeap(() => document.reading(work));
  };
}

/** An exporter of one text file. */
export function textExporter(write: (job: Job, sink: Sink) => Promise<void>): Exporter {
  return treeExporter((job, path) =>
    writeFileInSteps(path, job.options, async (append) => {
      let held = '';
      await write(job, (piece) => {
        held += piece;
        if (held.length < BATCH_CHARACTERS) return undefined;
        append(held);
        held = '';
        return job.progress.advance(0);
      });
      append(held);
    }),
  );
}
