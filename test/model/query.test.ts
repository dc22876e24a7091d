import fc from 'fast-check';
import { matcherOf, normalize, parseQuery, quote, termsOf } from '../../src/model/query/query.js';

const text = (value, field = 'any', mode = 'contains') => ({
  kind: 'text',
  field,
  mode,
  text: value,
  isNegated: false,
});
const tag = (anyOf, mode = 'equals') => ({ kind: 'tag', mode, anyOf, isNegated: false });
const is = (...anyOf) => ({ kind: 'is', anyOf, isNegated: false });
const range = (field, from, to) => ({ kind: 'range', field, from, to, isNegated: false });
const not = (condition) => ({ ...condition, isNegated: true });
const reads = (typed, conditions) => expect(parseQuery(typed)).toEqual(conditions);

test.each([
  [' Zürich\tСОЛЬ ', [text('zurich'), text('соль')]],
  ['"a  b" -"c d" -e', [text('a b'), not(text('c d')), not(text('e'))]],
  ['“a b” «c d» „e f“', [text('a b'), text('c d'), text('e f')]],
  ['"say ""hi"" or «bye» now"', [text('say "hi" or «bye» now')]],
  ['"a b", "c d"', [text('a b'), text('c d')]],
  ['#Work "#work" #12', [text('#work', 'any', 'hashtag'), text('#work'), text('#12')]],
  ['TITLE:Plan -Text:"a b" file:.PDF', [text('plan', 'title'), not(text('a b', 'text')), text('.pdf', 'file')]],
  ['title:^a text:="b c"', [text('a', 'title', 'starts'), text('b c', 'text', 'equals')]],
  ['title:[A..c] title:~[a..c]', [range('title', 'a', 'c'), text('[a..c]', 'title')]],
  ['tag:A,#b tag:~c', [tag(['a', 'b']), tag(['c'], 'contains')]],
  ['tag:"a b",c d', [tag(['a b', 'c']), text('d')]],
  ['tag:c,"a b" tag:"d e","f g"', [tag(['c', 'a b']), tag(['d e', 'f g'])]],
  ['tag:"a b, c"', [tag(['a b', 'c'])]],
  ['IS:Task|event -is:conflicts', [is('task', 'event'), not(is('conflict'))]],
  ['in:"/My Projects"', [{ kind: 'under', reference: '/My Projects', isNegated: false }]],
  ['date:2026-01-01..2026-03-31', [range('date', '2026-01-01', '2026-03-31')]],
  ['created:2024-2', [range('created', '2024-02-01', '2024-02-29')]],
  ['changed:..2026', [range('changed', '', '2026-12-31')]],
  ['date:"24 March 2026.."', [range('date', '2026-03-24', '')]],
  ['number:-1,5..2', [range('number', '-1.5', '2')]],
])('reads %s', reads);

test.each([
  'http://x',
  'https://example.org/a?b=c,d#e',
  'file:///home/me',
  'a:b',
  '12:30',
  '--',
  '--force',
  '->',
  '-',
  'e-mail',
  '5"',
  'c++',
  '(a',
  '*',
  'is:blue',
  'date:soon',
  'date:2026-02-30',
  'number:1..2..3',
])('%s is plain text', (typed) => reads(typed, [text(typed)]));

test.each([
  ...['', '"', '""', '-"', 'title:', '-title:', 'title:^', 'title:"', 'tag:#', 'tag:,', 'is:', 'in:', '\u0301'].map(
    (typed) => [typed, []],
  ),
  ['a -', [text('a')]],
  ['title: a', [text('a')]],
  ['"a b', [text('a b')]],
  ['tag:a,', [tag(['a'])]],
  ['tag:a,"b c', [tag(['a', 'b c'])]],
  ['is:e', [is('event', 'encrypted')]],
  ['date:2026-0', [range('date', '2026-01-01', '2026-12-31')]],
  ['number:-', [range('number', '', '')]],
])('the unfinished %j narrows only by what is there', reads);

test.each(['date:2026-01-05..2026-11-30', 'number:-1.5..20', 'is:task,conflict', 'tag:"a b",c'])(
  'no start of %s is taken for text',
  (typed) => {
    for (let end = typed.indexOf(':') + 1; end <= typed.length; end++) {
      expect(termsOf(parseQuery(typed.slice(0, end)))).toEqual([]);
    }
  },
);

test('the order of day and month is the one given', () => {
  expect(parseQuery('date:03/04/2026', 'mdy')).toEqual([range('date', '2026-03-04', '2026-03-04')]);
});

test('any quoted value is one term', () => {
  const unit = fc.constantFrom(...'aЁ "“”„«»-#:,\\', 'tag:');
  const isOneTerm = (value) => {
    fc.pre(value.trim() !== '');
    reads(`${quote(value)} z`, [text(normalize(value)), text('z')]);
  };
  fc.assert(fc.property(fc.string({ unit }), isOneTerm), { seed: 1, numRuns: 500 });
});

test.each([1, 20_000])('a phrase of %d pairs of words matches across lines, in each mode', (count) => {
  const [phrase, body] = ['a. b '.repeat(count).trim(), 'a.\n b\t'.repeat(count)];
  const results = (mode) => [body, `${body}z`, `z${body}`, `b${body.slice(1)}`].map(matcherOf({ mode, text: phrase }));
  expect(['contains', 'starts', 'equals'].map(results)).toEqual([
    [true, true, true, false],
    [true, true, false, false],
    [true, false, false, false],
  ]);
});
