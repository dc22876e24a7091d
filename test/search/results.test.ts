import { parseQuery } from '../../src/model/query/query.js';
import { BLANK_TASK } from '../../src/model/tasks/tasks.js';
import { findFolded } from '../../src/model/text/fold.js';
import { editNote } from '../../src/store/edits/notes.js';
import { Search } from '../../src/store/search/hits.js';
import { attach, documentWith, idOf, updateState } from '../support/documents.js';
import { documentOf, hitsOf, titlesFound } from '../support/search.js';

async function documentWithStates(states) {
  const document = await documentWith(Object.keys(states).join());
  document.transact(null, (tx) => {
    for (const [title, state] of Object.entries(states)) updateState(tx, idOf(document, `/${title}`), state);
  });
  return document;
}

describe('relevance', () => {
  // The best are the oldest, so that the newest first would be wrong.
  const NOTES = [
    { title: 'Plan' },
    { title: 'Planets of the sun' },
    { title: 'often', body: 'plan, plan and plan' },
    { title: 'once', body: 'a plan among a good many other words' },
    { title: 'fragment', body: 'airplane' },
  ];

  test('is the title, then the whole word, then a fragment', async () => {
    expect(titlesFound(await documentOf(NOTES), 'plan')).toEqual(NOTES.map(({ title }) => title));
  });

  test('holds with a negation, and for a phrase', async () => {
    expect(titlesFound(await documentOf(NOTES), 'plan -sun')).toEqual(['Plan', 'often', 'once', 'fragment']);
    const notes = [{ title: 'A red car' }, { title: 'whole', body: 'red car' }, { title: 'part', body: 'bored cart' }];
    expect(titlesFound(await documentOf(notes), '"red car"')).toEqual(['A red car', 'whole', 'part']);
  });

  test('holds across documents', async () => {
    const documents = [await documentOf([NOTES[2], NOTES[4]]), await documentOf([NOTES[0], NOTES[3]])];
    const found = hitsOf(documents, 'plan').map(({ document, note }) => `${documents.indexOf(document)} ${note.title}`);
    expect(found).toEqual(['1 Plan', '0 often', '1 once', '0 fragment']);
  });
});

describe('sorting', () => {
  const STATES = {
    'x 10': { date: '2026-01-01', created: 3, number: '9', function: 'sum' },
    'X 9': { date: '2026-04-01', created: 2, number: '10', function: null },
    'Ä x': { date: '2026-02-01', created: 4, number: null, function: 'count' },
    'b x': { date: '2026-03-01', created: 1, number: '-1.5', function: 'average' },
  };

  test.each([
    ['title', ['Ä x', 'b x', 'X 9', 'x 10']],
    ['date', ['x 10', 'Ä x', 'b x', 'X 9']],
    ['created', ['b x', 'X 9', 'x 10', 'Ä x']],
    // A function's total stands for the number: 0 for a sum or a count of nothing, and none for an average.
    ['number', ['x 10', 'Ä x', 'X 9', 'b x']],
    ['function', ['b x', 'Ä x', 'x 10', 'X 9']],
  ])('by %s goes both ways, through all documents', async (by, titles) => {
    const halves = [0, 2].map((from) => Object.fromEntries(Object.entries(STATES).slice(from, from + 2)));
    const documents = await Promise.all(halves.map(documentWithStates));
    const sorted = (descending) => hitsOf(documents, 'x', { by, descending }).map(({ note }) => note.title);
    expect([sorted(false), sorted(true)]).toEqual([titles, titles.toReversed()]);
  });

  test('a note is found at its place', async () => {
    const [document, other] = [await documentWithStates(STATES), await documentWith('x')];
    const search = new Search([document], parseQuery('x -b'), { by: 'date', descending: true });
    search.advance(Infinity);
    const places = Object.keys(STATES).map((title) => search.indexOf(document, idOf(document, title)));
    expect([...places, search.indexOf(other, idOf(other, 'x'))]).toEqual([2, 0, 1, -1, -1]);
  });
});

describe('conditions', () => {
  test('in: goes to any depth, and finds a note with two parents once', async () => {
    const document = await documentWith('A(B(C), D(C)), E(D)');
    const found = (query) => titlesFound(document, query).sort().join('');
    expect(['in:a', 'in:/A/B', 'in:A -in:E', 'in:Z'].map(found)).toEqual(['BCD', 'C', 'B', '']);
  });

  test('a hashtag is a tag, or whole in the text', async () => {
    const bodies = { whole: 'An #Idea.', longer: '#ideas #idea-box', anchor: 'page#idea', word: 'idea' };
    const notes = Object.entries(bodies).map(([title, body]) => ({ title, body }));
    const document = await documentOf([
      ...notes,
      { title: 'tagged', tags: ['IDEA'] },
      { title: 'other', tags: ['ideal'] },
    ]);
    expect(titlesFound(document, '#idea').sort()).toEqual(['tagged', 'whole']);
    expect(titlesFound(document, '-#idea').sort()).toEqual(['anchor', 'longer', 'other', 'word']);
  });

  test('kinds, ranges and file names', async () => {
    const task = { ...BLANK_TASK, id: 't', parent: null, position: 'a0', name: 'Call' };
    const document = await documentWithStates({
      A: { tasks: [task], number: '10', created: new Date(2020, 11, 31, 23, 59).getTime() },
      Bz: { conflict: ['other'], number: '9.5', created: new Date(2021, 0, 1).getTime() },
      C: {},
    });
    await attach(document, idOf(document, '/C'), 'Scan.PDF', 'content');
    const expected = {
      'is:task': 'A',
      'is:task,conflict': 'A Bz',
      'number:9..9.5': 'Bz',
      '-number:..': 'C',
      'created:2020': 'A',
      'created:2021-01-01': 'Bz',
      'changed:2022..': 'A Bz C',
      'changed:..2021': '',
      'title:[a..b]': 'A Bz',
      'file:.pdf': 'C',
      'text:scan': '',
    };
    const found = Object.keys(expected).map((query) => [query, titlesFound(document, query).sort().join(' ')]);
    expect(Object.fromEntries(found)).toEqual(expected);
  });
});

describe('a snippet', () => {
  async function snippetOf(body, query) {
    return hitsOf([await documentOf([{ title: 'Title', body }])], query)[0].snippet();
  }

  test('shows the hit as it is written, ready to highlight', async () => {
    const snippet = await snippetOf('A week\n\nin Zürich', 'zurich');
    expect(snippet).toBe('A week in Zürich');
    expect(findFolded(snippet, ['zurich']).map(({ from, to }) => snippet.slice(from, to))).toEqual(['Zürich']);
  });

  test.each([
    ['## Plans\n> See [[Hall|the hall]] and [a map](https://example.org)', 'hall', 'Plans See the hall and a map'],
    ['**Bold**, *slanted*, _so_, ~~gone~~, <u>under</u> and `code`', 'bold', 'Bold, slanted, so, gone, under and code'],
    ['```sh\nmake all\n```\n\n| a | b |\n|---|:-:|\n\\*', 'title', 'make all | a | b | *'],
    ['snake_case_name, 2 * 3 * 4, a*b*c, #tag', 'snake', 'snake_case_name, 2 * 3 * 4, a*b*c, #tag'],
    ['See [a map](https://example.org)', 'example', 'See [a map](https://example.org)'],
  ])('has no markup, unless the hit is in it: %j', async (body, query, expected) => {
    expect(await snippetOf(body, query)).toBe(expected);
  });

  test('is the start of the text when the hit is elsewhere', async () => {
    expect(await snippetOf('first words '.repeat(100), 'title')).toMatch(/^first words .{100,160}…$/);
    expect(await snippetOf('', 'title')).toBe('');
  });

  test('holds the hit wherever it is in a long text', async () => {
    const document = await documentOf([{ title: 'Long' }]);
    for (const before of [10, 810, 817, 818, 819, 820, 10_000]) {
      editNote(document, idOf(document, 'Long'), {
        body: `${'Wört '.repeat(before)}the\nNeedle${' 😀😀'.repeat(200)}`,
      });
      const snippet = hitsOf([document], '"the needle"')[0].snippet();
      expect(snippet).toMatch(/^…(Wört )+the Needle[ 😀]{20,}…$/u);
    }
  });
});
