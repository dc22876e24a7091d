import { posix } from 'node:path';
import { t } from '../../i18n/translate.js';
import type { Attachment } from '../../model/note/note.js';
import { plainSecretOf } from '../../model/note/sealed.js';
import { BY_HAND } from '../../model/note/sort.js';
import { isFixedId } from '../../store/db/ids.js';
import { childrenOf } from '../../store/derived/graph.js';
import { readHead } from '../../store/document/heads.js';
import { sortOf } from '../../store/document/preferences.js';
import { LABEL } from '../../store/encryption/seal.js';
import { readBlob } from '../../store/records/blobs.js';
import { checksumOf, writeOwnFrontMatter } from '../markdown/own-fields.js';
import { nameKey } from '../markdown/paths.js';
import { type Job, type Keeping, mentionsOf, type OpenNote, readOpenNote } from './job.js';
import { type Destinations, relink } from './links.js';
import { assetNamer, nameFiles, type NoteFile, pathFrom } from './names.js';
import { inReadingOrder, type ListOrder, type TreeNote } from './tree.js';

export interface OutputFile {
  /** From the top of the export, with `/` between names. */
  readonly path: string;
  readonly modified: number;
  /** Pieces are read when they are asked for. */
  readonly content: Buffer | Iterable<Uint8Array>;
}

/** The order that a list keeps under its sort, which is written beside it. */
const byHand: ListOrder = ({ sql }, list) => childrenOf(sql, list);

/** What a Markdown export keeps, so that it imports back whole. */
export const WHOLE: Keeping = { order: byHand, hasEnvelopes: true };

class MarkdownFiles {
  private readonly files: Map<TreeNote, NoteFile>;
  /** How many notes have each file name, in whatever folder. */
  private readonly namesakes = new Map<string, number>();
  /** The mentions within an envelope name notes by id, and cannot be rewritten. */
  private readonly needsIds: boolean;

  constructor(private readonly job: Job) {
    this.files = nameFiles(job.tree);
    this.needsIds = [...this.files.keys()].some(({ encrypted }) => encrypted);
    for (const { stem } of this.files.values()) {
      const key = nameKey(posix.basename(stem));
      this.namesakes.set(key, (this.namesakes.get(key) ?? 0) + 1);
    }
  }

  of(note: TreeNote): OutputFile[] {
    const { view } = this.job;
    const open = readOpenNote(this.job, note);
    const { state, modified } = open;
    const file = this.fileOf(note);
    const assetPath = assetNamer(file);
    const output: OutputFile[] = [];
    const addAsset = (name: string, content: OutputFile['content']) => {
      const path = assetPath(name);
      output.push({ path, modified, content });
      return pathFrom(file, path);
    };

    const { envelope, attachments } = state.encrypted ? this.sealedParts(note) : { ...state, envelope: undefined };
    const sealed = envelope === undefined ? undefined : addAsset('text.sealed', Buffer.from(envelope));
    const files = new Map(
      attachments.map(({ name, blob }) => {
        const fileName = name.startsWith(LABEL) ? `${name.slice(LABEL.length)}.sealed` : name;
        return [name, addAsset(fileName, readBlob(view.sql, blob))];
      }),
    );
    const notes = this.mentionedFiles(open, file);
    const { text, hasLinks, spellings } = relink(open.text, { files, notes });
    const sort = sortOf(view, note.id);
    const frontMatter = writeOwnFrontMatter(posix.basename(file.stem), open, {
      id: this.needsIds || isFixedId(note.id) ? note.id : undefined,
      ...this.placesOf(note, file),
      sort: sort === BY_HAND ? undefined : sort,
      sealed,
      files: [...files],
      mentions: [...notes].map(([target, { path }]) => [target, path]),
      spellings: [...spellings],
      checksum: hasLinks ? checksumOf(text) : undefined,
    });
    return [{ path: `${file.stem}.md`, modified, content: Buffer.from(frontMatter + text) }, ...output];
  }

  private fileOf(note: TreeNote): NoteFile {
    const file = this.files.get(note);
    if (!file) throw new Error(`The note ${note.id} has no file`);
    return file;
  }

  private placesOf({ places }: TreeNote, file: NoteFile) {
    const parents = places
      .slice(file.isInItsList ? 1 : 0)
      .flatMap(({ parent, rank }): [string, number][] =>
        parent ? [[pathFrom(file, `${this.fileOf(parent).stem}.md`), rank]] : [],
      );
    return { order: file.isInItsList ? places[0].rank : undefined, parents };
  }

  private mentionedFiles(open: OpenNote, from: NoteFile): Destinations['notes'] {
    const entries = [...mentionsOf(this.job, open)].flatMap(([target, id]) => {
      const note = this.job.tree.notes.get(id);
      if (!note) return [];
      const { stem } = this.fileOf(note);
      const name = posix.basename(stem);
      const wikilink = this.namesakes.get(nameKey(name)) === 1 ? name : stem;
      return [[target, { path: pathFrom(from, `${stem}.md`), wikilink, title: note.title || name }] as const];
    });
    return new Map(entries);
  }

  /** Another device's plain version, or MyNotex's attachments, wait beside the envelope for the next unlock, and must not get out. */
  private sealedParts({ id, title }: TreeNote): { envelope: string; attachments: readonly Attachment[] } {
    const { state, body } = readHead(this.job.view.sql, id);
    const lines = body.text().split('\n');
    const sealed = lines.filter((line) => !plainSecretOf(line));
    const attachments = state.attachments.filter(({ name }) => name.startsWith(LABEL));
    if (sealed.length < lines.length || attachments.length < state.attachments.length) {
      this.job.warnings.push(
        t('"{title}": what is not encrypted yet was left out. Unlock the note once to include it.', { title }),
      );
    }
    return { envelope: sealed.join('\n'), attachments };
  }
}

/** The files of a Markdown export, one note's at a time. */
export async function* markdownFiles(job: Job): AsyncGenerator<OutputFile> {
  const files = new MarkdownFiles(job);
  for (const note of inReadingOrder(job.tree)) {
    yield* files.of(note);
    await job.progress.advance();
  }
}
