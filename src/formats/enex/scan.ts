/** Cuts an export into its notes, as evernote-export4.dtd lays them out. */

import { NotexError } from '../../model/errors.js';
import { childElement, CutShort, textOf, TreeBuilder, type XmlElement, type XmlEvent } from '../xml.js';
import type { Spool, Spooled } from './spool.js';

export interface ScannedNote {
  /** Holds the children of `<note>`, without the content of the resources. */
  readonly element: XmlElement;
  /** The content of each `<resource>`. */
  readonly data: ReadonlyMap<XmlElement, Spooled>;
  /** Why it cannot be imported. */
  readonly fault?: NotexError;
}

/** What Evernote has worked out from a resource: the words in a picture, and other renderings. */
const DERIVED = new Set(['recognition', 'alternate-data']);
/** Roughly what an element takes in memory, so that empty ones count towards the limit too. */
const ELEMENT_WEIGHT = 64;
/** More would not fit in the memory that an import may take. Evernote itself allows a note 5 MiB of markup. */
const MAX_WEIGHT = 8_000_000;
const EVENTS_PER_PAUSE = 200;

export function field(parent: XmlElement | undefined, name: string): string {
  return textOf(childElement(parent, name)).trim();
}

class NoteScanner {
  private readonly tree = new TreeBuilder();
  private readonly data = new Map<XmlElement, Spooled>();
  private readonly path: string[] = [];
  private weight = 0;

  constructor(private readonly spool: Spool | undefined) {
    spool?.rewind();
  }

  /** Whether the event starts the next note or ends this one. A note that lacks its end tag stops at the next. */
  isOverAt(event: XmlEvent): boolean {
    if (event.kind === 'open') return event.name === 'note' && this.path[0] !== 'content';
    return event.kind === 'close' && this.path.length === 0;
  }

  add(event: XmlEvent): void {
    if (event.kind === 'open') this.path.push(event.name);
    const [outer, inner = ''] = this.path;
    if (event.kind === 'close') this.path.pop();
    if (outer === 'resource' && inner === 'data') {
      if (event.kind === 'text') this.spool?.addBase64(event.text);
      const resource = this.tree.top.children.at(-1);
      if (this.spool && this.path.length === 1 && typeof resource === 'object') {
        this.data.set(resource, this.spool.endResource());
      }
    } else if (!DERIVED.has(inner)) {
      this.weight += event.kind === 'text' ? event.text.length : ELEMENT_WEIGHT / 2;
      if (this.weight <= MAX_WEIGHT) this.tree.add(event);
    }
  }

  finish(fault?: NotexError): ScannedNote {
    const scanned = { element: this.tree.top, data: this.data, fault };
    if (this.weight <= MAX_WEIGHT) return scanned;
    const limit = MAX_WEIGHT;
    return {
      ...scanned,
      fault: new NotexError(
        'too-large',
        'It has more than {limit} characters of HTML, the limit for an Evernote note.',
        { limit },
      ),
    };
  }
}

/**
 * Each note in turn, with an `undefined` now and then for the caller to draw breath. Without a spool, resources are
 * passed over. A file that is cut short ends in a note with a fault, or in that fault if it is cut between notes.
 */
export function* scanNotes(events: Iterable<XmlEvent>, spool?: Spool): Generator<ScannedNote | CutShort | undefined> {
  let note: NoteScanner | undefined;
  let count = 0;
  try {
    for (const event of events) {
      if (count++ === 0 && !(event.kind === 'open' && event.name === 'en-export')) {
        throw new NotexError('unreadable', 'It is not an Evernote export.');
      }
      if (count % EVENTS_PER_PAUSE === 0) yield undefined;
      if (note?.isOverAt(event)) {
        yield note.finish();
        note = undefined;
      }
      if (note) note.add(event);
      else if (event.kind === 'open' && event.name === 'note') note = new NoteScanner(spool);
    }
  } catch (error) {
    if (!(error instanceof CutShort)) throw error;
    yield note ? note.finish(error) : error;
  }
}
