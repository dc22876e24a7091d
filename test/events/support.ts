import { editNote } from '../../src/store/edits/notes.js';
import { idOf, processEnvironment } from '../support/documents.js';

export const ZONES = ['UTC', 'Europe/Berlin', 'America/Chicago', 'Asia/Kolkata', 'Pacific/Auckland'];

/** Makes this the machine's zone for the tests of the enclosing `describe`. */
export function inZone(zone) {
  const before = processEnvironment.TZ;
  beforeEach(() => void (processEnvironment.TZ = zone));
  afterEach(() => {
    if (before === undefined) delete processEnvironment.TZ;
    else processEnvironment.TZ = before;
  });
}

export function eventOf(start, more = {}) {
  return { start, zone: start.includes('T') ? 'UTC' : null, repeat: null, lead: 0, except: [], also: [], ...more };
}

export function schedule(document, title, start, more) {
  return editNote(document, idOf(document, title), { event: eventOf(start, more) }).note;
}

/** A wall time in UTC, so far from now. */
export const inSeconds = (seconds) => new Date(Date.now() + seconds * 1000).toISOString().slice(0, 19);
