import { statSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { attachmentsOf, readAttachment, removeAttachment, requireAttachment } from '../../api/attachments.js';
import { attachmentJson } from '../../api/json.js';
import { attachFiles, fileNameFor, saveAttachment } from '../../api/transfer/files.js';
import { t } from '../../i18n/translate.js';
import { errorCode, NotexError } from '../../model/errors.js';
import type { Attachment } from '../../model/note/note.js';
import { expandPath } from '../../system/directories.js';
import { command, requireFileName, type Result } from '../command.js';
import { asLines } from '../output.js';
import { withProgress } from '../progress.js';
import { unlockedNote } from '../unlocking.js';
import { REF } from './reference.js';

const NAME = { help: t('The attachment, as "notex attach ls" names it') };

function listing(attachments: readonly Attachment[]): Result {
  const digits = attachments.reduce((most, { size }) => Math.max(most, String(size).length), 0);
  return {
    json: () => attachments.map(attachmentJson),
    text: () => asLines(attachments.map(({ name, size }) => `${String(size).padStart(digits)}  ${name}`)),
  };
}

const add = command({
  name: 'attach add',
  summary: t('Attach files to a note, and list them by the names that they got'),
  arguments: { ref: REF, file: { help: t('The files to attach'), many: true } },
  options: {},
  examples: ['notex attach add Congress programme.pdf hall.jpg'],
  async run({ ref, file: files }, context) {
    files.forEach(requireFileName);
    const document = await context.writableDocument();
    const transfer = { document, note: await unlockedNote(context, ref), open: [document] };
    const paths = files.map(expandPath);
    return listing(await withProgress(t('Attaching'), (progress) => attachFiles(transfer, paths, progress)));
  },
});

const list = command({
  name: 'attach ls',
  summary: t("List a note's attachments, with their sizes in bytes"),
  arguments: { ref: REF },
  options: {},
  examples: ['notex attach ls Congress'],
  async run({ ref }, context) {
    const document = await context.document();
    return listing(attachmentsOf(document, await unlockedNote(context, ref)));
  },
});

async function printBytes(pieces: Iterable<Uint8Array>): Promise<void> {
  if (process.stdout.isTTY)
    throw new NotexError('not-allowed', 'An attachment is not written to a terminal. Name a file or a pipe.');
  await pipeline(pieces, process.stdout, { end: false }).catch((error: unknown) => {
    if (errorCode(error) !== 'EPIPE') throw error;
  });
}

function pathFor(out: string, { name }: Attachment): string {
  const path = expandPath(out);
  const isFolder = out.endsWith('/') || statSync(path, { throwIfNoEntry: false })?.isDirectory();
  return isFolder ? join(path, fileNameFor(name)) : path;
}

const get = command({
  name: 'attach get',
  summary: t('Save an attachment as a file'),
  arguments: { ref: REF, name: NAME },
  options: {
    out: { value: 'FILE', short: 'o', help: t('A file, a folder, or - for standard output; by default this folder') },
    force: { short: 'f', help: t('Replace a file that is there') },
  },
  examples: ['notex attach get Congress hall.jpg --out ~/Pictures/hall.jpg'],
  async run({ ref, name, out = '.', force }, context) {
    requireFileName(out);
    const document = await context.document();
    const note = await unlockedNote(context, ref);
    const attachment = requireAttachment(document, note, name);
    const path = out === '-' ? null : pathFor(out, attachment);
    if (path === null) await document.reading((view) => printBytes(readAttachment(view, note, attachment)));
    else {
      await withProgress(t('Saving'), (progress) =>
        saveAttachment({ document, note, open: [document] }, attachment, path, progress, { force }),
      );
    }
    return { json: () => ({ ...attachmentJson(attachment), path }), text: () => '' };
  },
});

const remove = command({
  name: 'attach rm',
  summary: t('Remove an attachment from a note'),
  arguments: { ref: REF, name: NAME },
  options: {},
  examples: ['notex attach rm Congress hall.jpg'],
  async run({ ref, name }, context) {
    const document = await context.writableDocument();
    const note = await unlockedNote(context, ref);
    const removed = await withProgress(t('Removing'), (progress) => removeAttachment(document, note, name, progress));
    return { json: () => attachmentJson(removed), text: () => '' };
  },
});

export const commands = [add, list, get, remove];
