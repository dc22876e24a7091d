import { childrenOf, isLive, walk } from '../../../src/store/derived/graph.js';
import { readHead } from '../../../src/store/document/heads.js';
import { notesOf } from './words.js';

interface Link {
  parent: string;
  child: string;
  clock: number;
}

const linksOf = ({ sql }): Link[] => sql.rows('SELECT parent, child, presence_clock AS clock FROM link WHERE present');
const isAmong = (links: Link[], { parent, child, clock }: Link) =>
  links.some((link) => link.parent === parent && link.child === child && link.clock >= clock);
const reasonsOf = (document) =>
  new Map(notesOf(document).map((note) => [note, readHead(document.sql, note).state.trashed?.reason]));

/** Knows which notes a move or a link must keep. It goes by what the users saw, not by what deletions record. */
export class Placements {
  /** `branch` has the links below the note, as its user saw them. */
  private made: { document: unknown; link: Link; branch: Link[] }[] = [];
  /** Each time that a user deleted or erased a note, with the links that their device had. */
  private readonly removals: { note: string; reason: string; isErasure: boolean; seen: Link[] }[] = [];

  /** Call the result once the action is done. */
  watch(document, action: string): () => void {
    const [links, reasons] = [linksOf(document), reasonsOf(document)];
    return () => {
      const { sql } = document;
      const now = linksOf(document);
      const everSeen = sql.rows('SELECT parent, child, presence_clock AS clock FROM link');
      for (const link of /^(move|link) /.test(action) ? now.filter((link) => !isAmong(links, link)) : []) {
        const below = new Set(walk([link.child], (id) => childrenOf(sql, id)));
        const branch = now.filter(({ parent, child }) => below.has(parent) && below.has(child));
        this.made.push({ document, link, branch });
      }
      for (const [note, reason] of reasonsOf(document)) {
        if (!reason || reason === reasons.get(note)) continue;
        const isErasure = reason === 'erased';
        this.removals.push({ note, reason: isErasure ? reasons.get(note) : reason, isErasure, seen: everSeen });
      }
    };
  }

  /** The document is thrown away, and may have been the last that had the notes. */
  forget(document): void {
    this.made = this.made.filter((placement) => placement.document !== document);
  }

  lostFrom(document): string[] {
    const { sql } = document;
    const final = linksOf(document);
    return this.made.flatMap(({ link, branch }) => {
      const removalsOf = (id: string) => this.removals.filter(({ note }) => note === id);
      const isMeant = ({ reason, isErasure, seen }) => isAmong(seen, link) || (isErasure && reason === 'deleted');
      const own = removalsOf(link.child);
      if (!isAmong(final, link) || !isLive(sql, link.parent) || removalsOf(link.parent).length > 0) return [];
      if (own.some(isMeant)) return [];
      const onlyFollowed = (id) => removalsOf(id).every((each) => each.reason === 'orphaned' && !isMeant(each));
      const next = (id: string) =>
        branch
          .filter((below) => below.parent === id && isAmong(final, below) && onlyFollowed(below.child))
          .map(({ child }) => child);
      const lost = [...walk([link.child], next)].filter((id) => !isLive(sql, id));
      return lost.map((id) => `${id}, by the placement of ${link.child} in ${link.parent}`);
    });
  }
}
