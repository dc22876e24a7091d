import { findAttachment } from '../../api/attachments.js';
import { markdownLink } from '../../markdown/escape.js';
import { readTag } from '../../markdown/html.js';
import { attachmentNameIn } from '../../markdown/links.js';
import type { Attachment } from '../../model/note/note.js';
import type { Range } from '../../model/text/fold.js';
import { markupFor, sizedMarkup } from './markup.js';

/** A line that is nothing but one attachment. */
export interface Shown {
  readonly name: string;
  readonly isPicture: boolean;
  readonly description: string;
  readonly width?: string | undefined;
}

/** A paragraph, a whole code block, or an attachment on a line of its own. */
export interface Block extends Range {
  readonly shown?: Shown | undefined;
}

const LINK = /^(!?)\[((?:[^[\]\\]|\\.)*)\]\((?:<([^<>]*)>|((?:[^\s()]|\([^\s()]*\))+))(?: +"[^"]*")?\)$/;
const TAG = /^<img\s[^<>]*>$/i;
const FENCE = /^\s*(?:[-*+] +|\d+[.)] +)?(`{3,}(?=[^`]*$)|~{3,})(.*)/;
const LONGEST_MARKUP = 4096;

function shownBy(line: string): Shown | undefined {
  if (line.length > LONGEST_MARKUP || !/attachment:/i.test(line)) return undefined;
  if (TAG.test(line)) {
    const { attributes } = readTag(line);
    const name = attachmentNameIn(attributes.get('src') ?? '');
    const description = attributes.get('alt') ?? '';
    return name === undefined ? undefined : { name, isPicture: true, description, width: attributes.get('width') };
  }
  const [, mark, label = '', pointed, bare = ''] = LINK.exec(line) ?? [];
  const name = attachmentNameIn(pointed ?? bare);
  const description = label.replace(/\\([!-/:-@[-`{-~])/g, '$1');
  return name === undefined ? undefined : { name, isPicture: mark === '!', description };
}

export function splitBlocks(body: string): Block[] {
  const blocks: Block[] = [];
  let paragraph: { from: number; to: number } | null = null;
  let fence = '';
  for (const { 0: line, index: from } of body.matchAll(/[^\r\n]*(?:\r?\n|\r|$)/g)) {
    const text = line.trimEnd();
    const to = from + line.replace(/[\r\n]+$/, '').length;
    const shown = fence === '' ? shownBy(text) : undefined;
    if (shown) blocks.push({ from, to, shown });
    if (shown || (text === '' && fence === '')) paragraph = null;
    else if (!paragraph) blocks.push((paragraph = { from, to }));
    else if (text !== '') paragraph.to = to;
    const [, mark = '', info] = FENCE.exec(text) ?? [];
    if (fence === '') fence = mark;
    else if (mark.startsWith(fence) && info === '') fence = '';
  }
  return blocks;
}

/** Puts `parts` in place of `count` blocks, with a blank line on every side so that no two paragraphs run together. */
function splice(
  body: string,
  blocks: readonly Block[],
  index: number,
  count: number,
  parts: readonly string[],
): string {
  const before = body.slice(0, blocks[index - 1]?.to ?? 0);
  const next = blocks[index + count];
  const ending = next ? '' : body.slice(blocks.at(-1)?.to ?? body.length);
  const all = [before, ...parts, next ? body.slice(next.from) : ''].filter((part) => part !== '');
  return all.length === 0 ? '' : all.join('\n\n') + ending;
}

/** `index` is that of the block which they will come before. */
export function insertBlocks(body: string, index: number, attachments: readonly Attachment[]): string {
  const blocks = splitBlocks(body);
  const parts = attachments.map(({ name }) => markupFor(name));
  return splice(body, blocks, Math.min(index, blocks.length), 0, parts);
}

export function swapWithNext(body: string, blocks: readonly Block[], index: number): string {
  const texts = blocks.slice(index, index + 2).map(({ from, to }) => body.slice(from, to));
  return splice(body, blocks, index, 2, texts.reverse());
}

export function removeBlock(body: string, blocks: readonly Block[], index: number): string {
  return splice(body, blocks, index, 1, []);
}

/** Takes out the lines that show these attachments. A link within a sentence stays. */
export function withoutBlocksOf(body: string, attachments: readonly Attachment[]): string {
  const blocks = splitBlocks(body);
  const index = blocks.findIndex(({ shown }) => shown && findAttachment(attachments, shown.name));
  return index < 0 ? body : withoutBlocksOf(removeBlock(body, blocks, index), attachments);
}

/** Without a width, the picture is plain Markdown again. */
export function resizeBlock(body: string, { from, to, shown }: Block, width: string | undefined): string {
  if (!shown) return body;
  const { name, description } = shown;
  const plain = `!${markdownLink(description || name, 'attachment', name)}`;
  return body.slice(0, from) + (width === undefined ? plain : sizedMarkup(name, description, width)) + body.slice(to);
}
