import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { NotexError } from '../../../src/model/errors.js';
import { Progress } from '../../../src/model/progress.js';
import { Document } from '../../../src/store/document/document.js';
import { isErased } from '../../../src/store/document/erasure.js';
import { hasBlob } from '../../../src/store/records/blobs.js';
import { readSyncState } from '../../../src/store/records/ledger.js';
import { hasContent } from '../../../src/store/replication/differences.js';
import { PendingRecords } from '../../../src/store/replication/pending.js';
import { syncDocument } from '../../../src/sync/sync.js';
import { Courier } from './courier.js';
import { filesIn, MARKER } from './files.js';
import { Placements } from './placements.js';
import type { Random } from './random.js';
import { Edits, shownWords } from './words.js';
import { chooseWork } from './work.js';

const FOLDER_PASSWORDS = [null, 'north', 'south'];
const YEAR = 365 * 86_400_000;
const NOT_ALL_THERE = /is empty, though|only half there/;
const OTHER_PASSWORD = /under another password|has no password/;
const FAULT = /damaged|no longer in|no note with/;

class Device {
  document;
  backup;
  /** Words that have not reached its copy of the folder. */
  unsent = new Set<string>();
  readonly folder: string;
  private readonly path: string;

  constructor(
    readonly name: string,
    readonly shared: string,
    readonly clockError: number,
  ) {
    mkdirSync(shared);
    this.folder = join(shared, 'notes');
    this.path = join(`${shared}-home`, 'notes.notex');
    mkdirSync(`${shared}-home`);
  }

  async create() {
    this.document = await Document.create(this.path);
  }

  /** Sync sees only the password. Encrypting the file as well would take most of the time. */
  set password(password) {
    Object.defineProperty(this.document, 'password', { value: password, configurable: true });
  }

  get recipes(): string[] {
    return JSON.parse(readSyncState(this.document)?.keys ?? '[]').map(([recipe]) => recipe);
  }

  copy() {
    this.document.sql.truncateWal();
    return { bytes: readFileSync(this.path), password: this.document.password };
  }

  replaceWith({ bytes, password }) {
    this.document.close();
    writeFileSync(this.path, bytes);
    this.document = Document.open(this.path);
    this.password = password;
  }
}

/** Three devices, their users, and the courier between them. */
export class World {
  readonly devices: Device[];
  readonly edits = new Edits();
  readonly placements = new Placements();
  readonly log: string[] = [];
  /** What the clock of the device at work says. */
  now = Date.UTC(2027, 0, 1);
  private readonly courier: Courier;
  private steps = 0;
  private calmRounds = 0;

  constructor(
    home: string,
    private readonly random: Random,
  ) {
    const errors = [0, 3_600_000, -3 * YEAR, 10 * YEAR];
    this.devices = ['A', 'B', 'C'].map((name) => new Device(name, join(home, name), random.pick(errors)));
    this.courier = new Courier(random);
  }

  /** Each device gets some of its files, works, may sync, and may meet with an accident. */
  async playRound(): Promise<void> {
    const { random } = this;
    for (const device of this.devices) {
      this.now = Date.UTC(2027, 0, 1) + ++this.steps * 1000 + device.clockError;
      this.courier.deliverSome(device.folder);
      await this.work(device);
      if (random.chance(0.4)) await this.sync(device);
      if (random.chance(0.05)) device.backup = device.copy();
      if (random.chance(0.015) && device.backup) this.replace(device, device.backup);
      if (random.chance(0.005)) this.replace(device, random.pick(this.devices).copy());
      if (random.chance(0.01)) device.password = random.pick(FOLDER_PASSWORDS);
    }
  }

  /** Everything arrives, and each device syncs. True if none had anything to take, to write or to wait for. */
  async playCalmRound(): Promise<boolean> {
    let isQuiet = true;
    this.calmRounds++;
    for (const device of this.devices) {
      this.courier.deliverAll(device.folder);
      const state = () => `${[...filesIn(device.folder).keys()]} ${filesIn(device.folder).get(MARKER)}`;
      const before = state();
      const result = await this.sync(device, this.isWaitingInVain(device));
      isQuiet &&= result?.isIncomplete === false && result.sent + result.received === 0 && state() === before;
    }
    return isQuiet;
  }

  /** An attachment was erased while a change that has it was under way, and the device of that change was thrown away. */
  private isWaitingInVain({ document: { sql } }: Device): boolean {
    const isAnywhere = (blob) => this.devices.some(({ document }) => hasBlob(document.sql, blob));
    const wanted = new PendingRecords(sql).wantedBlobs;
    return this.calmRounds > 3 && [...wanted].some((blob) => isErased(sql, blob) && !isAnywhere(blob));
  }

  private async work(device: Device): Promise<void> {
    const { document } = device;
    const { description, run } = chooseWork(document, this.random, this.steps);
    const erasures = () => document.sql.values("SELECT id FROM erasure WHERE kind = 'revision'");
    const [before, erased] = [await shownWords(document), new Set(erasures())];
    const noteOutcome = this.placements.watch(document, description);
    this.log.push(`${device.name}: ${description}`);
    await run().catch((error) => {
      if (!(error instanceof NotexError) || FAULT.test(error.message)) throw error;
      this.log.push(`  refused: ${error.message}`);
    });
    noteOutcome();
    const words = [`word${this.steps}end`, `title${this.steps}end`];
    const after = await shownWords(document);
    this.edits.noteChange(before, after, (word) => words.includes(word));
    if (description.startsWith('undo ')) this.edits.noteUndo(document, before, after);
    for (const word of words) device.unsent.add(word);
    const fresh = erasures().filter((id) => !erased.has(id));
    this.edits.noteErasures(fresh.map((id) => document.sql.value('SELECT note FROM revision WHERE id = ?', id)));
  }

  /** Told that the password is another, the user tries each. Undefined if the folder is not fit to sync with yet. */
  private async sync(device: Device, reset = false, untried = FOLDER_PASSWORDS) {
    const { document, shared, folder } = device;
    try {
      const result = await this.courier.watch(folder, () =>
        syncDocument(document, { folder: shared, reset }, new Progress()),
      );
      this.log.push(`${device.name}: sync under ${document.password} ${JSON.stringify(result)}`);
      expect(result.ignored).toEqual([]);
      device.unsent.clear();
      return result;
    } catch (error) {
      if (NOT_ALL_THERE.test(error.message)) return void this.log.push(`${device.name}: ${error.message}`);
      if (!OTHER_PASSWORD.test(error.message) || untried.length === 0) throw error;
      device.password = untried[0];
      return this.sync(device, reset, untried.slice(1));
    }
  }

  /** Nothing could give a version that it alone has, and has sent as a difference, if the base were erased meanwhile. */
  private isLastToRebuild(device: Device): boolean {
    const { sql } = device.document;
    const isElsewhere = (id) => this.devices.some((other) => other !== device && hasContent(other.document.sql, id));
    const sent = `
      SELECT revision.id FROM revision JOIN body ON body = body.id WHERE characters >= 200 AND parents != ''
      AND revision.id NOT IN (SELECT id FROM unsent)`;
    return readSyncState({ sql }) !== undefined && !sql.values(sent).every(isElsewhere);
  }

  private replace(device: Device, copy): void {
    // Nothing can open the packs under a key whose last holder is thrown away.
    const others = this.devices.flatMap((other) => (other === device ? [] : other.recipes));
    if (!device.recipes.every((recipe) => others.includes(recipe))) return;
    if (this.isLastToRebuild(device)) return;
    this.log.push(`${device.name}: replaced`);
    this.edits.forget(device.unsent);
    this.placements.forget(device.document);
    device.replaceWith(copy);
  }
}
