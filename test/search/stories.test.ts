import { ROOT } from '../../src/model/note/note.js';
import { addNote } from '../../src/store/edits/notes.js';
import { documentWith } from '../support/documents.js';
import { titlesFound } from '../support/search.js';

const TEXTS = {
  salt: 'Соль и перец',
  name: 'Фёдор пришёл',
  mine: 'это мой дом',
  city: 'A week in Zürich',
  device: 'Videokamera 90447125',
  folder: '打开文件目录。',
  plus: 'Written in C++, mostly',
  lone: 'Vitamin C and zinc',
};

test.each([
  ['соль', ['salt']],
  ['Федор', ['name']],
  ['мои', []],
  ['zurich', ['city']],
  ['kamera', ['device']],
  ['4471', ['device']],
  ['目录', ['folder']],
  ['C++', ['plus']],
  ['"eek in zü"', ['city']],
  ['in -week -c++', ['lone', 'mine']],
  ['AND', ['lone']],
  ['(', []],
  ['*', []],
  ['"', Object.keys(TEXTS).sort()],
  ['kamera"', []],
  ['"kamera', ['device']],
])('%s finds %j', async (query, titles) => {
  const document = await documentWith();
  for (const [title, body] of Object.entries(TEXTS)) addNote(document, { parent: ROOT }, { title, body });
  expect(titlesFound(document, query).sort()).toEqual(titles);
});
