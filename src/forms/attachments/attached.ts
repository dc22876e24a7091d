import { chmodSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import {
  attachmentsOf,
  readAttachment,
  removeAttachment,
  requireAttachment,
  type Rewrite,
} from '../../api/attachments.js';
import { attachFiles, fileNameFor, saveAttachment } from '../../api/transfer/files.js';
import type { Document } from '../../api/workspace.js';
import { plural, t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import type { Attachment, NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { abbreviatePath } from '../../system/directories.js';
import { openOutside } from '../../system/opener.js';
import { writeTemporaryFile } from '../../system/temporary.js';
import { message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import type { Editor } from '../editor/editor.js';
import { asFolder, browse } from '../file-browser.js';
import type { Host } from '../form.js';
import { mayLeavePlain } from '../secrets/late.js';
import { withoutBlocksOf } from './blocks.js';
import { takingDrops } from './dropped.js';

/** Where the last file came from or went to. */
let lastFolder: string | undefined;

/** Nothing tells when a viewer is done, so what was opened stays until notex ends. */
const copies = new Set<string>();
const removeCopy = (path: string) => rmSync(dirname(path), { recursive: true, force: true });
process.on('exit', () => copies.forEach(removeCopy));

const startFolder = () => asFolder(lastFolder ?? process.cwd());
const isFile = (path: string) => statSync(path, { throwIfNoEntry: false })?.isFile() === true;

async function chooseFiles(host: Host): Promise<string[]> {
  let dropped: string[] = [];
  const overlays = takingDrops(host, 'Esc', (paths) => (dropped = paths.every(isFile) ? paths : []).length > 0);
  const path = await browse(overlays, { title: t('Attach a file'), start: startFolder(), wants: 'file' });
  return path === null ? dropped : [path];
}

/** One note's attachments, and all that the user can do with them. */
export class Attached {
  constructor(
    readonly host: Host,
    private readonly document: Document,
    /** A stored note, or the editor that holds it. */
    private readonly holder: NoteId | Editor,
  ) {}

  get all(): readonly Attachment[] {
    return this.id === null ? [] : attachmentsOf(this.document, this.id);
  }

  /** With no paths, it asks for a file. Gives what was attached. */
  async add(given: readonly string[], rewrite?: Rewrite): Promise<Attachment[]> {
    const { host, holder } = this;
    this.document.requireWritable();
    if (typeof holder !== 'string' && this.id === null && !holder.editing.isChanged) {
      throw new NotexError('invalid', 'Give the note a title first.');
    }
    const paths = given.length > 0 ? given : await chooseFiles(host);
    const [first] = paths;
    if (first === undefined) return [];
    const added = await this.changing(t('Attaching'), (progress) =>
      attachFiles(this.transfer, paths, progress, rewrite),
    );
    lastFolder = dirname(first);
    const names = added.map(({ name }) => name).join(', ');
    host.say(plural(added.length, 'Attached {names}', 'Attached {count} files: {names}', { names }), 'good');
    return added;
  }

  async remove(name: string): Promise<void> {
    const { host, document } = this;
    document.requireWritable();
    const question = message(t('Remove "{name}" from this note? Undo brings it back.', { name }));
    if (!(await confirm(host, t('Remove the attachment'), [question], t('Remove')))) return;
    await this.changing(t('Saving'), (progress) =>
      removeAttachment(document, this.transfer.note, name, progress, withoutBlocksOf),
    );
    host.say(t('Removed {name}', { name }), 'good');
  }

  async saveAs(name: string): Promise<void> {
    const { host } = this;
    const path = await browse(host, {
      title: t('Save as'),
      start: startFolder() + fileNameFor(name),
      wants: 'new name',
    });
    if (path === null) return;
    const { transfer } = this;
    const attachment = requireAttachment(transfer.document, transfer.note, name);
    await host.withProgress(t('Saving'), (progress) => saveAttachment(transfer, attachment, path, progress));
    lastFolder = dirname(path);
    host.say(t('Saved as {path}', { path: abbreviatePath(path) }), 'good');
  }

  async open(name: string): Promise<void> {
    const { host, document } = this;
    const { note } = this.transfer;
    const attachment = requireAttachment(document, note, name);
    if (!(await mayLeavePlain(host, document, note))) return;
    const path = await host.withProgress(t('Opening'), (progress) =>
      writeTemporaryFile(attachment.name, async (write) => {
        progress.begin(attachment.size);
        for (const piece of readAttachment(document, note, attachment)) {
          write(piece);
          await progress.advance(piece.length);
        }
      }),
    );
    copies.add(path);
    try {
      // Changes to the copy would be lost with it.
      chmodSync(path, 0o400);
      await openOutside(path);
    } catch (error) {
      removeCopy(path);
      throw error;
    }
    host.say(t('Opened a read-only copy of {name}', { name }));
  }

  private get id(): NoteId | null {
    return typeof this.holder === 'string' ? this.holder : this.holder.editing.id;
  }

  private get transfer() {
    if (this.id === null) throw new NotexError('attachment-not-found', 'This note has no attachments yet.');
    return { document: this.document, note: this.id, open: this.host.documents.all };
  }

  /** An editor saves first, and takes up the changed note afterwards. */
  private async changing<Result>(title: string, work: (progress: Progress) => Promise<Result>): Promise<Result> {
    const editor = typeof this.holder === 'string' ? null : this.holder;
    await editor?.save();
    const result = await this.host.withProgress(title, work);
    editor?.catchUp();
    return result;
  }
}
