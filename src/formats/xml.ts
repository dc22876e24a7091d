/** A forgiving XML reader. It knows the five standard entities and `&#…;`; any other stays as it is written. */

import type { Parser, ParserOptions } from 'htmlparser2';
import { NotexError } from '../model/errors.js';
import { MAX_BODY_BYTES, MAX_IMPORT_DEPTH } from '../model/note/limits.js';
import { decodeXml, type XmlOptions } from '../system/text/decode-xml.js';

export type XmlAttributes = Readonly<Partial<Record<string, string>>>;

/** Names keep their prefix, as in `text:p`. Every element that opens also closes. One text may come in many events. */
export type XmlEvent =
  | { readonly kind: 'open'; readonly name: string; readonly attributes: XmlAttributes }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'close'; readonly name: string };

export interface XmlElement {
  readonly name: string;
  readonly attributes: XmlAttributes;
  readonly children: XmlNode[];
}

export type XmlNode = XmlElement | string;

/** The file ends within its root element. */
export class CutShort extends NotexError {}

const CDATA_START = '<![CDATA[';
// The parser would take markup within a declared entity for the document's own.
const DECLARATIONS = /^((?:[^<]|<\?[^>]*>)*<!DOCTYPE[^[>]*)\[(?:"[^"]*"|'[^']*'|[^\]"'])*\]/;

export function checkDepth(depth: number): void {
  if (depth <= MAX_IMPORT_DEPTH) return;
  throw new NotexError('too-large', 'It is nested more than {limit} levels deep, the limit for an imported file.', {
    limit: MAX_IMPORT_DEPTH,
  });
}

class EventReader {
  readonly events: XmlEvent[] = [];
  depth = 0;
  hasRoot = false;
  private readonly parser: Parser;
  private written = 0;
  /** How the token begins that the parser holds back until it ends. */
  private unfinished = '';

  constructor(parserClass: typeof Parser) {
    const onopentag = (name: string, attributes: XmlAttributes) => {
      checkDepth(++this.depth);
      this.hasRoot = true;
      this.events.push({ kind: 'open', name, attributes });
    };
    const onclosetag = (name: string) => {
      this.depth--;
      this.events.push({ kind: 'close', name });
    };
    this.parser = new parserClass({ onopentag, onclosetag, ontext: (text) => this.addText(text) }, { xmlMode: true });
  }

  take(text: string): void {
    // Long stretches of base64 need no parser.
    if (this.unfinished === '' && !text.includes('<') && !text.includes('&')) return this.addText(text);
    this.write(this.written === 0 ? text.replace(DECLARATIONS, '$1') : text);
    // Ending a CDATA section and starting another makes the parser hand over what it has.
    if (this.unfinished === CDATA_START && !text.endsWith(']')) this.write(`]]>${CDATA_START}`);
    if (this.written - this.parser.startIndex <= MAX_BODY_BYTES) return;
    throw new NotexError('too-large', 'A tag or comment in it is longer than {limit} MiB.', {
      limit: MAX_BODY_BYTES / 2 ** 20,
    });
  }

  private write(text: string): void {
    this.parser.write(text);
    const start = this.parser.startIndex - this.written;
    const token = start < 0 ? this.unfinished + text.slice(0, CDATA_START.length) : text.slice(start);
    this.unfinished = token.slice(0, CDATA_START.length);
    this.written += text.length;
  }

  private addText(text: string): void {
    if (this.depth > 0 && text !== '') this.events.push({ kind: 'text', text });
  }
}

function* eventsOf(reader: EventReader, texts: Iterable<string>): Generator<XmlEvent> {
  for (const text of texts) {
    try {
      reader.take(text);
    } finally {
      // What came before a fault is still good.
      yield* reader.events.splice(0);
    }
  }
  if (!reader.hasRoot) throw new NotexError('unreadable', 'It is not XML.');
  if (reader.depth > 0) throw new CutShort('unreadable', 'It is cut short: the end of its XML is missing.');
}

/** Reads XML of any size in little memory. Where it is cut short or nested too deep, the events end in a `NotexError`. */
export async function readXml(pieces: Iterable<Uint8Array>, options: XmlOptions = {}): Promise<Generator<XmlEvent>> {
  const { Parser } = await import('htmlparser2');
  return eventsOf(new EventReader(Parser), decodeXml(pieces, options));
}

/** Gathers events under `top`. */
export class TreeBuilder {
  readonly top: XmlElement = { name: '', attributes: {}, children: [] };
  private readonly open: { children: XmlNode[] }[] = [];

  add(event: XmlEvent): void {
    const { children } = this.open.at(-1) ?? this.top;
    const last = children.at(-1);
    if (event.kind === 'close') {
      const closed = this.open.pop();
      // An array that has been pushed to holds room for many more, which a copy does not.
      if (closed) closed.children = children.slice();
    } else if (event.kind === 'open') {
      const element = { name: event.name, attributes: event.attributes, children: [] };
      children.push(element);
      checkDepth(this.open.push(element));
    } else if (typeof last === 'string') children[children.length - 1] = last + event.text;
    else children.push(event.text);
  }
}

/** The root element of a document that is small enough to hold in memory. */
export async function readXmlTree(bytes: Uint8Array, options: XmlOptions = {}): Promise<XmlElement> {
  const tree = new TreeBuilder();
  for (const event of await readXml([bytes], options)) tree.add(event);
  return childElements(tree.top)[0] ?? tree.top;
}

/** HTML, however broken. Every element that opens also closes. */
export async function readHtml(html: string, take: (event: XmlEvent) => void): Promise<void> {
  const { Parser } = await import('htmlparser2');
  const options: ParserOptions = { recognizeSelfClosing: true, recognizeCDATA: true };
  new Parser(
    {
      onopentag: (name, attributes) => take({ kind: 'open', name, attributes }),
      ontext: (text) => take({ kind: 'text', text }),
      onclosetag: (name) => take({ kind: 'close', name }),
    },
    options,
  ).end(html);
}

/** HTML as the children of an element with no name. */
export async function readHtmlTree(html: string): Promise<XmlElement> {
  const tree = new TreeBuilder();
  await readHtml(html, (event) => tree.add(event));
  return tree.top;
}

/** The elements directly inside `parent`: all, or those with this name. */
export function childElements(parent: XmlElement | undefined, name?: string): XmlElement[] {
  return (parent?.children ?? []).filter(
    (child): child is XmlElement => typeof child !== 'string' && (name === undefined || child.name === name),
  );
}

export function childElement(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return childElements(parent, name)[0];
}

/** All the text inside a node, at any depth. */
export function textOf(node: XmlNode | undefined): string {
  return typeof node === 'string' ? node : (node?.children.map(textOf).join('') ?? '');
}
