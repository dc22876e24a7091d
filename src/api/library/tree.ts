import * as v from 'valibot';
import { resolvePlacement, resolveTrashed } from '../input/references.js';
import { trashRowJson } from '../json.js';
import { pathOf } from '../lists.js';
import { emptyTrash, readTrash, restoreNotes } from '../trash.js';
import { copyTree, deleteNote, linkNotes, moveTree, removeNotes } from '../tree.js';
import { handleOf, OTHER, text, type Handle } from './handle.js';
import type { NotexDocument, Trash, Tree } from './types.js';

export function treeOf(handle: Handle): Tree {
  const { document } = handle;
  // A second object on the same file is still the same document.
  const destination = (to: NotexDocument | undefined) => (to && to.path !== document.path ? handleOf(to) : handle);
  return {
    link: (ref, parent, options) =>
      handle.call(options, {}, async (progress) => {
        const id = handle.id(ref);
        await linkNotes(document, [id], handle.id(parent, 'parent'), progress);
        return handle.note(id);
      }),
    unlink: (ref, parent, options) =>
      handle.call(options, {}, async (progress) => {
        const placement = { id: handle.id(ref), parent: handle.id(parent, 'parent') };
        return { trashed: [...(await removeNotes(document, [placement], 'here', progress)).trashed] };
      }),
    move: (ref, parent, options) =>
      handle.call(options, { from: v.string(), to: OTHER }, async (progress, { from, to }) => {
        const target = destination(to);
        const placement = resolvePlacement(document, text('ref', ref), from);
        return target.note(await moveTree(document, placement, target.document, target.id(parent, 'parent'), progress));
      }),
    copy: (ref, parent, options) =>
      handle.call(options, { to: OTHER }, async (progress, { to }) => {
        const target = destination(to);
        return target.note(
          await copyTree(document, handle.id(ref), target.document, target.id(parent, 'parent'), progress),
        );
      }),
    remove: (ref, options) =>
      handle.call(options, {}, async (progress) => ({
        trashed: [...(await deleteNote(document, handle.id(ref), progress)).trashed],
      })),
  };
}

export function trashOf(handle: Handle): Trash {
  const { document } = handle;
  return {
    list: () => handle.read(() => readTrash(document).map(trashRowJson)),
    restore: (ref, options) =>
      handle.call(options, {}, async (progress) => {
        const id = resolveTrashed(document, text('ref', ref));
        const { restored } = await restoreNotes(document, [id], progress);
        return { id, restored, path: pathOf(document, id) };
      }),
    empty: (options) =>
      handle.call(options, {}, async (progress) => ({ erased: await emptyTrash(document, progress) })),
  };
}
