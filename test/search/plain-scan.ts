// What a search must find, worked out from the notes' records without the index, the parser or its matcher.
import { fold } from '../../src/model/text/fold.js';
import { readNote } from '../../src/store/edits/notes.js';
import { readTree } from '../../src/store/queries/lists.js';
import { hitsOf } from '../support/search.js';

const flat = (text) => fold(text).split(/\s+/).join(' ');
const quoted = (text) => `"${text.replaceAll('"', '""')}"`;

export function readNotes(document) {
  return [...readTree(document, 'root')].map(({ row: { id } }) => {
    const { state, body } = readNote(document, id);
    const { title, tags, date, attachments } = state;
    const raw = { title: [title], text: [body.text()], file: attachments.map(({ name }) => name), tag: tags };
    const folded = Object.fromEntries(Object.entries(raw).map(([field, texts]) => [field, texts.map(flat)]));
    return { id, date, raw, folded: { ...folded, any: Object.values(folded).flat() } };
  });
}

/** A condition is how it is typed, and whether it holds for a note. */
export function containing(term, field = 'any') {
  const wanted = flat(term);
  const value = /^[^\s"#:,=^~[-]+$/.test(term) && wanted === wanted.trim() ? term : quoted(term);
  return {
    typed: field === 'any' ? value : `${field}:~${value}`,
    holds: (note) => note.folded[field].some((text) => text.includes(wanted)),
  };
}

export function startingWith(term, field) {
  const wanted = flat(term).trim();
  return {
    typed: `${field}:^${quoted(term.trim())}`,
    holds: (note) => note.folded[field].some((text) => text.trim().startsWith(wanted)),
  };
}

export function equalTo(term, field) {
  const wanted = flat(term).trim();
  return {
    typed: `${field}:=${quoted(term.trim())}`,
    holds: (note) => note.folded[field].some((text) => text.trim() === wanted),
  };
}

export const tagged = (tags) => ({
  typed: `tag:${tags.map(quoted).join()}`,
  holds: (note) => tags.some((tag) => note.folded.tag.includes(flat(tag))),
});

export const dated = (from, to) => ({ typed: `date:${from}..${to}`, holds: ({ date }) => date >= from && date <= to });

export const not = ({ typed, holds }) => ({ typed: `-${typed}`, holds: (note) => !holds(note) });

/** Returns the number of hits. One that is repeated fails as one that is lost does. */
export function expectAsScanned(document, notes, conditions, sort?) {
  const query = conditions.map(({ typed }) => typed).join(' ');
  const scanned = notes.filter((note) => conditions.every(({ holds }) => holds(note))).map(({ id }) => id);
  const found = hitsOf([document], query, sort).map(({ note }) => note.id);
  expect({ query, ids: found.sort().join('\n') }).toEqual({ query, ids: scanned.sort().join('\n') });
  return found.length;
}
