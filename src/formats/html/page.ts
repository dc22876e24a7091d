import type { NoteSources, PlainNote, Sink } from '../rich-text/rich-text.js';
import { writeHtmlArticle } from './article.js';
import { escapeHtml } from './escape.js';

const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";
const STYLE = `body { font-family: sans-serif; }
article { max-width: 50em; margin: 2em auto; padding: 0 1em; line-height: 1.5; overflow-wrap: break-word; }
p.facts { color: #666666; }
img { max-width: 100%; }
pre { padding: 0.5em; background: #f3f3f3; white-space: pre-wrap; }
blockquote { margin-left: 0; padding-left: 1em; border-left: 3px solid #cccccc; }
table { margin: 1em 0; border-collapse: collapse; border-color: #bbbbbb; }
font { font-size: small; }
li.task { list-style: none; }
ol.footnotes { font-size: smaller; }`;

/** Writes a page that needs no other file, around what `writeContent` writes. */
export async function writeHtmlPage(title: string, sink: Sink, writeContent: () => Promise<void>): Promise<void> {
  await sink(`<!DOCTYPE html>
<html>
<head>
<meta http-equiv="Content-Type" content="text/html; charset=utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta http-equiv="X-DNS-Prefetch-Control" content="off">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<style>
${STYLE}
</style>
</head>
<body>
`);
  await writeContent();
  await sink('</body>\n</html>\n');
}

/** A page of one note. */
export function writeHtml(note: PlainNote, sources: NoteSources, sink: Sink): Promise<void> {
  return writeHtmlPage(note.title, sink, () => writeHtmlArticle(note, sources, sink));
}
