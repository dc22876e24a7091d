import { carriedFields } from '../model/note/fields.js';
import type { ImportItem, IncomingPlace } from '../model/note/incoming.js';
import { ROOT, type NoteId } from '../model/note/note.js';
import { unknownKeys } from '../model/note/unknown.js';
import { childrenOf, walk } from '../store/derived/graph.js';
import { Document } from '../store/document/document.js';
import { readHead } from '../store/document/heads.js';
import { sortOf } from '../store/document/preferences.js';
import type { View } from '../store/document/view.js';
import { bindMentions } from '../store/edits/mentions.js';
import { readBlob } from '../store/records/blobs.js';
import { topsOf } from '../store/tree/branches.js';
import type { Format } from './format.js';

/** Branches of another document as a stream, so that importing them again updates them. Encrypted notes stay so. */
export function* readBranches(view: View, ids: readonly NoteId[]): Generator<ImportItem> {
  const { sql, name } = view;
  const sourceOf = (id: NoteId) => `notex:${name}/${id}`;
  const tops = topsOf(view, ids);
  const places = new Map<NoteId, IncomingPlace[]>();
  const place = (children: readonly NoteId[], parent: string | null) =>
    children.forEach((child, rank) => places.set(child, [...(places.get(child) ?? []), { parent, rank }]));
  place(tops, null);
  for (const id of walk(tops, (at) => childrenOf(sql, at))) place(childrenOf(sql, id), sourceOf(id));
  yield { kind: 'total', count: places.size };

  for (const [id, own] of places) {
    const { state, body, time } = readHead(sql, id);
    const { title, date, created, tags, encrypted, unknown } = state;
    const mentions = bindMentions(sql, body.text(), state.mentions).filter(([, note]) => places.has(note));
    const note = {
      ...{ source: sourceOf(id), parents: [], places: own, sort: sortOf(view, id) },
      ...{ title, body: body.text(), date, created, modified: time, tags, encrypted },
      fields: { ...carriedFields(state), ...(unknown && { unknown }) },
      mentions: new Map(mentions.map(([target, mentioned]) => [target, sourceOf(mentioned)])),
      attachments: state.attachments.map((file) => ({
        name: file.name,
        unknown: unknownKeys('attachments', file),
        read: () => readBlob(sql, file.blob),
      })),
    };
    yield { kind: 'note', note };
  }
}

export const notexFormat: Format = {
  name: 'notex',
  recognizes: ({ given, isFolder }) => !isFolder && /\.notex$/i.test(given),
  open(paths) {
    const items = function* () {
      for (const { real } of paths) {
        const document = Document.open(real);
        try {
          yield* readBranches(document, [ROOT]);
        } finally {
          document.close();
        }
      }
    };
    return { count: 0, items: items() };
  },
};
