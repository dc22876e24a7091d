import { Alignments, readTag } from '../../markdown/html.js';
import { linkDefinitions, normalLabel } from '../../markdown/links.js';
import type { Range } from '../../model/text/fold.js';
import type { Chunks } from './chunks.js';

/** How far from a chunk the things that affect it are looked for. */
const REACH = 32_768;
const BLOCK_TAG = /^ {0,3}<(?:p|div)(?:\s[^<>]*)?>|<\/(?:p|div)>/gim;

/** What the rest of the body means for one chunk. */
export class Surroundings {
  private definitions: Map<string, string> | undefined;

  constructor(
    private readonly chunks: Chunks,
    private readonly range: Range,
  ) {}

  /** The destination of a reference link, as written. It may be defined nearby, or near either end of the body. */
  definitionOf(label: string): string | undefined {
    this.definitions ??= this.readDefinitions();
    return this.definitions.get(normalLabel(label));
  }

  inConflict(): boolean {
    const text = this.chunks.body.slice(Math.max(0, this.range.from - REACH), this.range.to + REACH);
    return ['<<<<<<< ', '>>>>>>> '].some((mark) => text.startsWith(mark) || text.includes(`\n${mark}`));
  }

  /** The block tags that are still open where the chunk starts. */
  alignments(): Alignments {
    const alignments = new Alignments();
    const start = Math.max(0, this.range.from - REACH);
    const text = this.chunks.body.slice(start, this.range.from);
    for (const match of text.includes('align') ? text.matchAll(BLOCK_TAG) : []) {
      if (!this.chunks.regions.around(start + match.index)) alignments.pass(readTag(match[0].trimStart()), false);
    }
    return alignments;
  }

  private readDefinitions(): Map<string, string> {
    const { body } = this.chunks;
    const near = body.slice(Math.max(0, this.range.from - REACH), this.range.to + REACH);
    const texts = body.length <= 4 * REACH ? [body] : [body.slice(0, REACH), near, body.slice(-2 * REACH)];
    return linkDefinitions(texts);
  }
}
