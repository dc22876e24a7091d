import * as v from 'valibot';
import { sync } from '../sync.js';
import type { Document } from '../workspace.js';
import { attachmentsApiOf, maintenanceOf, transferOf } from './files.js';
import { checked, Handle, handles } from './handle.js';
import { historyOf, notesOf, secretsOf } from './notes.js';
import { eventsOf, tasksOf } from './schedule.js';
import { searchOf } from './search.js';
import { trashOf, treeOf } from './tree.js';
import type { Commit, NotexDocument, OpenOptions } from './types.js';

const POLL_MS = 200;

/** A listener's own failure must not look like one of the write that it heard of, so each runs afterwards, by itself. */
function subscribe({ document }: Handle, listener: (commit: Commit) => void): () => void {
  let isListening = true;
  const stop = document.changes.listen((commit) => commit && queueMicrotask(() => isListening && listener(commit)));
  const timer = setInterval(() => tryPolling(document), POLL_MS);
  return () => {
    isListening = false;
    clearInterval(timer);
    stop();
  };
}

function tryPolling(document: Document): void {
  try {
    document.followFile();
    document.changes.poll();
  } catch {
    // The next call that needs the file says what is wrong with it.
  }
}

export function libraryDocument(document: Document, options: OpenOptions): NotexDocument {
  const handle = new Handle(document, options);
  const subscriptions = new Set<() => void>();
  let closing: Promise<void> | undefined;
  const result: NotexDocument = {
    get path() {
      return document.path;
    },
    get name() {
      return document.name;
    },
    get readOnly() {
      return document.isReadOnly;
    },
    notes: notesOf(handle),
    tree: treeOf(handle),
    trash: trashOf(handle),
    history: historyOf(handle),
    search: searchOf(handle),
    attachments: attachmentsApiOf(handle),
    events: eventsOf(handle),
    tasks: tasksOf(handle),
    secrets: secretsOf(handle),
    transfer: transferOf(handle),
    maintenance: maintenanceOf(handle),
    sync: (given) =>
      handle.call(
        given,
        { folder: v.string(), reset: v.boolean(), join: v.boolean() },
        async (progress, { folder, reset, join }) => {
          checked('folder', v.optional(v.pipe(v.string(), v.nonEmpty())), folder);
          const { isIncomplete, ...report } = await sync(
            document,
            { folder, reset, join: join ? 'agreed' : undefined },
            progress,
          );
          return { ...report, incomplete: isIncomplete };
        },
      ),
    subscribe(listener) {
      handle.requireOpen();
      checked('listener', v.function(), listener);
      const stop = subscribe(handle, listener);
      subscriptions.add(stop);
      return () => void (subscriptions.delete(stop) && stop());
    },
    close: () =>
      (closing ??= handle.close().finally(() => {
        for (const stop of subscriptions) stop();
        handles.delete(result);
      })),
  };
  handles.set(result, handle);
  return result;
}
