import { readNoteText } from '../../src/formats/markdown/note-text.js';

const read = (text, order = 'dmy') => readNoteText(text, 'a.md', order);
const withFront = (lines, order = 'dmy') => read(`---\n${lines}\n---\nText`, order);

test.each([
  ['# Plan #\n\nText', 'Plan', 'Text'],
  ['\nPlan\n====\nText', 'Plan', 'Text'],
  ['# **C#** and `code`\nText', 'C# and code', 'Text'],
  ['# See [[Other]]\nText', 'See Other', '# See [[Other]]\nText'],
  ['#hashtag\nText', '', '#hashtag\nText'],
  ['---\ntitle: Plan\n---\n# Other\nText', 'Plan', '# Other\nText'],
  ['---\nJust prose.\n---\nText', '', '---\nJust prose.\n---\nText'],
  ['---\ntitle: Never closed', '', '---\ntitle: Never closed'],
])('%j has the title %j', (text, title, body) => {
  expect(read(text)).toMatchObject({ title, body });
});

test.each([
  ['title: 007', '007'],
  ['Title: [WIP] Plan: part #2', '[WIP] Plan: part #2'],
  ["title: 'It''s here'", "It's here"],
  ['title: >\n  Two\n  lines', 'Two lines'],
  ['broken: [\ntitle: Still read', 'Still read'],
])('%j gives the title %j', (lines, title) => {
  expect(withFront(lines).title).toBe(title);
});

test.each([
  'tags: [a, "b"]',
  'tags:\n  - a\n- "#b"',
  'Tags: a, b',
  'tag: #a #b',
  'keywords: a; b',
  'tags: [a, b] # Why',
])('%j gives two tags', (lines) => {
  expect(withFront(lines)).toMatchObject({ tags: ['a', 'b'], leftover: [] });
});

test('an ambiguous date follows the setting and is reported', () => {
  const { dates, warnings } = withFront('created_at: 01/02/2026', 'mdy');
  expect([dates.created.date, warnings]).toEqual(['2026-01-02', [expect.stringMatching('ambiguous')]]);
});

test('what is no date is kept and reported', () => {
  expect(withFront('date: soon')).toMatchObject({
    leftover: ['date: soon'],
    warnings: [expect.stringMatching('"soon" is not a date')],
  });
});
