import { oneLine } from '../../model/note/note.js';
import { detach } from '../../model/text/detach.js';
import { fold } from '../../model/text/fold.js';
import type { LinkedNote } from '../note-extras.js';
import type { XmlElement } from '../xml.js';
import { field } from './scan.js';

const GUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/gi;

const titleKey = (title: string) => fold(title.replace(/\s+/g, ' ').trim());

/** The notes of all the files in one import, known ahead so that a link can lead to a later one. */
export class Catalog {
  private readonly byTitle = new Map<string, LinkedNote[]>();
  private readonly byGuid = new Map<string, LinkedNote>();
  private readonly namesakes = new Map<string, number>();

  /** Gives the note's source. Evernote exports no ids, though some backup tools add them. */
  add(notebook: string, note: XmlElement): string {
    const title = detach(oneLine(field(note, 'title')));
    const guid = detach(field(note, 'guid').toLowerCase());
    const name = detach(`enex:${guid || [fold(notebook), field(note, 'created'), title].join('/')}`);
    const number = (this.namesakes.get(name) ?? 0) + 1;
    this.namesakes.set(name, number);
    const linked = { title, source: `${name}/${number}` };
    if (guid !== '') this.byGuid.set(guid, linked);
    const titled = this.byTitle.get(titleKey(title)) ?? [];
    titled.push(linked);
    this.byTitle.set(titleKey(title), titled);
    return linked.source;
  }

  /** The notes that a link may mean. Its label is the title that the note had when the link was made. */
  find(address: string, label: string): readonly LinkedNote[] {
    const known = this.byGuid.get(address.match(GUID)?.[0].toLowerCase() ?? '');
    return known ? [known] : ((label === '' ? undefined : this.byTitle.get(titleKey(label))) ?? []);
  }
}
