import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import type { ImportItem } from '../../model/note/incoming.js';
import { detach } from '../../model/text/detach.js';
import { decodeText, guessWarning } from '../../system/text/decode.js';
import { fileNameOf } from '../attachment-names.js';
import type { ReadOptions } from '../format.js';
import { checkBodySize } from '../markdown/disk.js';
import { skippedItem } from '../markdown/walk.js';
import { placeOf } from '../note-extras.js';
import { type Item, parseItem } from './item.js';
import { listTar, readWhole, type TarEntry } from './tar.js';

/** A note or notebook without its text, which is read again when its turn comes. */
export interface Listed {
  readonly id: string;
  readonly title: string;
  readonly parent: string;
  readonly order: number;
  readonly created: number;
  readonly entry: TarEntry;
}

const TYPES = { note: '1', notebook: '2', resource: '4', tag: '5', tagging: '6' };
const ITEM_NAME = /^(?:.*\/)?[^./][^/]*\.md$/i;
const RESOURCE_NAME = /(?:^|\/)resources\/([^./]+)[^/]*$/i;

/** Knows what is where in a `.jex`. The names of its entries are only ever compared, and never used as paths. */
export class Archive {
  readonly notes = new Map<string, Listed>();
  readonly notebooks = new Map<string, Listed>();
  /** File names, by the id of the resource. */
  readonly resources = new Map<string, string>();
  readonly contents = new Map<string, TarEntry>();
  /** How many entries were left out, each with its cause. */
  skipped = 0;
  private readonly tags = new Map<string, string>();
  private readonly taggings = new Map<string, string[]>();

  constructor(
    readonly descriptor: number,
    readonly file: string,
    readonly options: ReadOptions,
  ) {}

  /** Yields something for each entry, so that the import can draw its progress and hear Esc. */
  *survey(): Generator<ImportItem> {
    for (const entry of listTar(this.descriptor)) {
      if (entry instanceof NotexError) {
        yield { kind: 'warning', message: `${this.file}: ${describeError(entry)}` };
        continue;
      }
      const resource = RESOURCE_NAME.exec(entry.name)?.[1];
      if (resource !== undefined) this.contents.set(resource.toLowerCase(), entry);
      const found = resource === undefined && ITEM_NAME.test(entry.name) ? this.take(entry) : [];
      const count = found.filter(({ kind }) => kind === 'skipped').length;
      this.skipped += count;
      yield { kind: 'total', count };
      yield* found;
    }
  }

  read(entry: TarEntry): Item & { readonly guess: string | undefined } {
    checkBodySize(entry.size);
    const { text, encoding, guessed } = decodeText(readWhole(this.descriptor, entry), this.options.encoding);
    return { ...parseItem(text), guess: guessed ? encoding : undefined };
  }

  tagsOf(note: string): string[] {
    return (this.taggings.get(note) ?? []).flatMap((tag) => this.tags.get(tag) ?? []).sort();
  }

  private take(entry: TarEntry): ImportItem[] {
    const place = `${this.file}, ${entry.name}`;
    try {
      const item = this.read(entry);
      const isNote = item.get('type_') === TYPES.note;
      if (item.get('encryption_applied') === '1') {
        const reason = t('It is encrypted. Let Joplin decrypt everything, export and import again.');
        return [isNote ? skippedItem(place, reason) : { kind: 'warning', message: `${place}: ${reason}` }];
      }
      if (Number(item.get('deleted_time')) > 0) {
        return isNote ? [skippedItem(placeOf(this.file, detach(item.title)), t('It is in the trash of Joplin.'))] : [];
      }
      this.enter(item, entry);
      return item.guess ? [{ kind: 'warning', message: guessWarning(place, item.guess) }] : [];
    } catch (error) {
      return [skippedItem(place, describeError(error))];
    }
  }

  private enter(item: Item, entry: TarEntry): void {
    const idIn = (key: string) => detach(item.get(key).toLowerCase());
    const [id, type, title] = [idIn('id'), item.get('type_'), detach(item.title)];
    if (type === TYPES.note || type === TYPES.notebook) {
      const order = Number(item.get('order')) || 0;
      const created = Date.parse(item.get('user_created_time')) || 0;
      const listed = { id, title, parent: idIn('parent_id'), order, created, entry };
      (type === TYPES.note ? this.notes : this.notebooks).set(id, listed);
    } else if (type === TYPES.resource) {
      this.resources.set(
        id,
        detach(fileNameOf(item.get('filename') || title, item.get('mime'), item.get('file_extension'))),
      );
    } else if (type === TYPES.tag) this.tags.set(id, title);
    else if (type === TYPES.tagging) {
      const tags = this.taggings.get(idIn('note_id')) ?? [];
      tags.push(idIn('tag_id'));
      this.taggings.set(idIn('note_id'), tags);
    }
  }
}
