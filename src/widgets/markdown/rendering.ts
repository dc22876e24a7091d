import type { Span } from '../../terminal/style.js';
import { readPassage } from './blocks.js';
import { Chunks } from './chunks.js';
import { Excerpts } from './excerpt.js';
import { layOut } from './layout.js';
import { type FigureMaker, NO_MARGIN, type Passage, PassageWriter, type Size } from './passage.js';
import type { Row } from './row.js';
import { Surroundings } from './surroundings.js';

export interface ViewContent {
  /** Logical lines shown above the body that scroll with it; wrapped, selectable and searchable like the rest. */
  readonly header: readonly (readonly Span[])[];
  readonly body: string;
  /** The current title of a mentioned note, or null when there is none. It is shown unless the mention has a label. */
  mentionTitle(target: string): string | null;
  /** Without it, a picture is only its label. */
  readonly figureOf?: FigureMaker;
}

/** A point in the rendered text. It does not depend on the width. */
export interface Position {
  readonly chunk: number;
  /** In the text of the chunk's passage. */
  readonly offset: number;
}

/** The chunk before the body's first. */
export const HEADER = -1;
const CACHED_CHUNKS = 128;

export function compare(a: Position, b: Position): number {
  return a.chunk - b.chunk || a.offset - b.offset;
}

interface Rendered {
  readonly passage: Passage;
  layout?: Size & { readonly rows: readonly Row[] };
}

/** A note as a sequence of chunks, each parsed and laid out when it is first needed. */
export class Rendering {
  readonly chunks: Chunks;
  readonly first: number;
  private readonly excerpts: Excerpts;
  private readonly cache = new Map<number, Rendered>();

  constructor(readonly content: ViewContent) {
    this.chunks = new Chunks(content.body);
    this.excerpts = new Excerpts(this.chunks);
    this.first = content.header.length > 0 ? HEADER : 0;
  }

  get last(): number {
    return this.content.body === '' ? this.first : this.chunks.at(Infinity);
  }

  get start(): Position {
    return { chunk: this.first, offset: 0 };
  }

  get end(): Position {
    return { chunk: this.last, offset: this.passage(this.last).text.length - 1 };
  }

  beside(chunk: number, direction: 1 | -1): number | null {
    if (chunk === HEADER) return direction === 1 && this.content.body !== '' ? 0 : null;
    if (chunk === 0 && direction === -1) return this.first === HEADER ? HEADER : null;
    return this.chunks.beside(chunk, direction);
  }

  /** The chunks from this one to the end, or to the start. */
  *walk(from: number, direction: 1 | -1): Generator<number> {
    for (let chunk: number | null = from; chunk !== null; chunk = this.beside(chunk, direction)) yield chunk;
  }

  passage(chunk: number): Passage {
    return this.rendered(chunk).passage;
  }

  /** There is at least one. */
  rows(chunk: number, size: Size): readonly Row[] {
    const rendered = this.rendered(chunk);
    const { figureOf } = this.content;
    if (rendered.layout?.width !== size.width || (figureOf && rendered.layout.height !== size.height)) {
      const sourceEnd = chunk === HEADER ? Infinity : this.chunks.range(chunk).to;
      rendered.layout = { ...size, rows: layOut(rendered.passage, size, sourceEnd, figureOf) };
    }
    return rendered.layout.rows;
  }

  textBetween(from: Position, to: Position): string {
    const parts: string[] = [];
    for (const chunk of this.walk(from.chunk, 1)) {
      if (chunk > to.chunk) break;
      const { text } = this.passage(chunk);
      parts.push(text.slice(chunk === from.chunk ? from.offset : 0, chunk === to.chunk ? to.offset : undefined));
    }
    return parts.join('');
  }

  private rendered(chunk: number): Rendered {
    let rendered = this.cache.get(chunk);
    if (!rendered) {
      rendered = { passage: chunk === HEADER ? this.readHeader() : this.readChunk(chunk) };
      const [oldest] = this.cache.keys();
      if (oldest !== undefined && this.cache.size >= CACHED_CHUNKS) this.cache.delete(oldest);
      this.cache.set(chunk, rendered);
    }
    return rendered;
  }

  private readChunk(chunk: number): Passage {
    const excerpt = this.excerpts.of(chunk);
    const surroundings = new Surroundings(this.chunks, excerpt.range);
    return readPassage(excerpt, surroundings, (target) => this.content.mentionTitle(target));
  }

  private readHeader(): Passage {
    const writer = new PassageWriter();
    for (const spans of this.content.header) {
      const pieces = spans.map(({ text, style }) => ({ text, look: style ? [style] : [] }));
      writer.line(pieces, writer.text.length, NO_MARGIN);
    }
    return writer;
  }
}
