import * as v from 'valibot';
import { isoInstant } from '../../model/time/dates.js';
import { readAttachment, removeAttachment, requireAttachment, unlockedAttachments } from '../attachments.js';
import { resolveBranches } from '../input/references.js';
import { attachmentJson, findingsJson } from '../json.js';
import { backUpNow } from '../recovery/backup.js';
import { attachFiles, saveAttachment } from '../transfer/files.js';
import { checked, handleOf, handles, pathArgument, text, TEXTS, type Handle } from './handle.js';
import type { Attachments, Maintenance, Transfer } from './types.js';

// Importers, exporters and the repair are large, and most programs use none of them.
const importing = () => import('../transfer/import.js');
const exporting = () => import('../transfer/export.js');
const maintaining = () => import('../maintenance.js');

const pathArguments = (paths: unknown) => checked('paths', TEXTS, paths).map((path) => pathArgument('paths', path));

export function attachmentsApiOf(handle: Handle): Attachments {
  const { document } = handle;
  const transfer = (ref: string) => ({
    document,
    note: handle.id(ref),
    open: Array.from(handles.values(), (each) => each.document),
  });
  return {
    add: (ref, paths, options) =>
      handle.call(options, {}, async (progress) =>
        (await attachFiles(transfer(ref), pathArguments(paths), progress)).map(attachmentJson),
      ),
    list: (ref) => handle.read(() => unlockedAttachments(document, handle.id(ref)).map(attachmentJson)),
    read: (ref, name) =>
      handle.read(() => {
        const id = handle.id(ref);
        return Buffer.concat([...readAttachment(document, id, requireAttachment(document, id, text('name', name)))]);
      }),
    save: (ref, name, typed, options) =>
      handle.call(options, { force: v.boolean() }, async (progress, { force }) => {
        const [from, path] = [transfer(ref), pathArgument('path', typed)];
        const attachment = requireAttachment(document, from.note, text('name', name));
        await saveAttachment(from, attachment, path, progress, { force });
        return { ...attachmentJson(attachment), path };
      }),
    remove: (ref, name, options) =>
      handle.call(options, {}, async (progress) =>
        attachmentJson(await removeAttachment(document, handle.id(ref), text('name', name), progress)),
      ),
  };
}

export function transferOf(handle: Handle): Transfer {
  const { document, rules } = handle;
  const exportOptions = {
    branches: TEXTS,
    format: v.string(),
    force: v.boolean(),
    dates: v.boolean(),
    remove: v.boolean(),
  };
  return {
    import: (paths, options) =>
      handle.call(
        options,
        { parent: v.string(), format: v.string(), encoding: v.string() },
        async (progress, { parent = '/', format, encoding }) => {
          const { importNotes, readSources } = await importing();
          const stream = readSources(pathArguments(paths), { format, encoding, dateOrder: rules.dateOrder });
          return importNotes(document, stream, handle.id(parent), progress);
        },
      ),
    importDocument: (other, options) =>
      handle.call(
        options,
        { parent: v.string(), branches: TEXTS, remove: v.boolean() },
        async (progress, { parent = '/', branches = [], remove = false }) => {
          const source = handleOf(other).document;
          const { importBranches } = await importing();
          return importBranches(
            document,
            { source, ids: resolveBranches(source, branches), remove },
            handle.id(parent),
            progress,
          );
        },
      ),
    export: (typed, options) =>
      handle.call(options, exportOptions, async (progress, { branches = [], format: named, force, dates, remove }) => {
        const path = pathArgument('path', typed);
        const { exportNotes, formatFor } = await exporting();
        const request = { path, format: formatFor(path, named), force, dates, remove };
        return { path, ...(await exportNotes(document, resolveBranches(document, branches), request, progress)) };
      }),
  };
}

export function maintenanceOf(handle: Handle): Maintenance {
  const { document, rules } = handle;
  return {
    backup: (typed, options) =>
      handle.call(options, {}, async (progress) => {
        const path = pathArgument('path', typed);
        const { backUp, sizeOnDisk } = await maintaining();
        await backUp(document, path, progress);
        return { path, size: sizeOnDisk(path) };
      }),
    updateBackup: (options) =>
      handle.call(options, {}, async (progress) => {
        const { path, time, warnings } = await backUpNow(document, progress);
        for (const warning of warnings) rules.warn(warning);
        return { path, time: isoInstant(time) };
      }),
    compact: (options) =>
      handle.call(options, {}, async (progress) => (await maintaining()).compact(document, progress)),
    check: (options) =>
      handle.call(options, { repair: v.boolean() }, async (progress, { repair: repairs }) => {
        const { checkDocument, repair, unrepaired } = await maintaining();
        if (repairs) document.requireWritable();
        const found = await checkDocument(document, progress);
        if (!repairs || found.problems.length === 0) return findingsJson(unrepaired(found));
        const findings = await repair(document, found, progress);
        if (findings.failure !== null) rules.warn(findings.failure);
        return findingsJson(findings);
      }),
  };
}
