import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { documentWith, followMention, importPaths, noteAt, outlineOf } from '../support/documents.js';

const PUBLIC = join(process.env.NOTEX_SAMPLES, 'public');

async function imported(path) {
  const document = await documentWith();
  const summary = await importPaths(document, [join(PUBLIC, path)]);
  expect(await importPaths(document, [join(PUBLIC, path)])).toMatchObject({ imported: 0, updated: 0 });
  return { document, summary };
}

const ODT = {
  blockquote: /^> Indented/m,
  bold: /\*\*bold\*\*/,
  externalLink: /\]\(http:\/\/example\.com\/\)/,
  footnote: /\[\^1\] .*\n\n\[\^1\]: Footnote/,
  headers: /^# .*\n\n.*\n\n## /,
  image: /^!\[\]\(attachment:\w+\.jpg\)$/,
  italic: /[^*]\*italic\*[^*]/,
  orderedListMixed: /^3\. .*\n {3}1\. .*\n {6}1\. /m,
  simpleTableWithHeader: /^\| A \| B \| C \|\n\| --- /,
  strikeout: /~~\w+ out~~/,
  tab: /A B\.$/,
  underlined: /<u>underlined<\/u>/,
  unorderedList: /^- .*\n {2}- .*\n {4}- /m,
};

test.each(readdirSync(join(PUBLIC, 'odt')))('%s', async (file) => {
  const name = file.replace('.odt', '');
  const { document, summary } = await imported(`odt/${file}`);
  expect([summary.warnings, noteAt(document, name).body]).toEqual([[], expect.stringMatching(ODT[name])]);
});

test.each([
  ['gnote', 3, 1, 'Работа(Планы & идеи)'],
  ['tomboy', 4, 0, 'Computer Notes('],
  ['tomboy-ng-help-uk', 6, 0, 'Калькулятор tomboy-ng'],
])('the Tomboy folder %s', async (folder, count, skipped, part) => {
  const { document, summary } = await imported(`tomboy/${folder}`);
  expect(summary).toMatchObject({ imported: count, skipped });
  expect(outlineOf(document)).toContain(part);
  if (folder !== 'gnote') return;
  expect(followMention(document, 'Start Here', 'Using Links in Gnote')).toBe('Using Links in Gnote');
  expect(noteAt(document, 'Планы & идеи').body).toContain('- первый\n  - вложенный\n- второй');
});

test.each([
  ['pandoc-opml-reader', 'Hawaii, Nevada(Reno,', 0],
  ['pandoc-writer', 'Level 3 with emphasis(Level 4(Level 5))', 0],
  ['scripting-encoding', '<opml version="2.0">(<head>(', 0],
  ['scripting-includes', 'Colors, Kids names, Veggies', 3],
])('%s.opml', async (name, part, warnings) => {
  const { document, summary } = await imported(`opml/${name}.opml`);
  expect([outlineOf(document), summary.warnings.length]).toEqual([expect.stringContaining(part), warnings]);
});
