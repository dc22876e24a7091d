// A shape is `{ lists, notes, characters, oneLine }`: so many lists under the root, each of so many notes.
// With no lists, the notes are the root's own children.
import { makePhrase, makeText } from './corpus.js';

export const NOTE_CHARACTERS = 15_000;
const LIST_LENGTH = 1000;
const FIRST_CREATED = Date.UTC(2020, 0, 1);
const MS_BETWEEN_NOTES = 20 * 60_000;

/** The document of `count` notes. At 100,000 it is MyNotex's load test. */
export function sized(count) {
  return { lists: Math.ceil(count / LIST_LENGTH), notes: Math.min(count, LIST_LENGTH), characters: NOTE_CHARACTERS };
}

export const flatList = (notes) => ({ lists: 1, notes, characters: 100 });
export const singleNote = (characters, oneLine = false) => ({ lists: 0, notes: 1, characters, oneLine });

// Lists and notes count from 1, and notes count on through all the lists.
export const listTitle = (number) => `List ${number} ${makePhrase(number)}`;
export const noteTitle = (number) => `Note ${number} ${makePhrase(number)}`;
export const noteBody = ({ characters, oneLine }, number) => makeText(number, characters, oneLine);

export const FIRST_LIST = 'List 1 ';
export const FIRST_NOTE = 'Note 1 ';

function* notesOf(shape, first, parents) {
  for (let number = first; number < first + shape.notes; number++) {
    const created = FIRST_CREATED + number * MS_BETWEEN_NOTES;
    const content = { title: noteTitle(number), body: noteBody(shape, number), created };
    yield { kind: 'note', note: { source: `bench:note/${number}`, parents, ...content } };
  }
}

/** A list has a text too, so that the first screen has a preview to draw. */
export function* importStream(shape) {
  if (shape.lists === 0) yield* notesOf(shape, 1, []);
  for (let list = 1; list <= shape.lists; list++) {
    const source = `bench:list/${list}`;
    const content = { title: listTitle(list), body: noteBody(shape, 2 ** 30 + list), created: FIRST_CREATED };
    yield { kind: 'note', note: { source, parents: [], ...content } };
    yield* notesOf(shape, (list - 1) * shape.notes + 1, [source]);
  }
}
