import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { convertMarkup } from '../../markdown/mynotex/convert.js';
import { AddressBook } from '../../markdown/mynotex/links.js';
import { hasEntities, withoutEntities } from '../../markdown/mynotex/markup.js';
import { writeRuns } from '../../markdown/writer.js';
import type { ImportItem, IncomingNote } from '../../model/note/incoming.js';
import { mynotexLine } from '../../model/note/sealed.js';
import { ForeignDatabase } from '../../store/db/foreign.js';
import type { SqlValue } from '../../store/db/sql.js';
import type { SourcePath } from '../format.js';
import { checkBodySize } from '../markdown/disk.js';
import { FileFolder } from './files.js';
import { readTasks } from './tasks.js';
import { dateIn, textIn, timeIn, titleColorIn } from './values.js';

type Table = 'Subjects' | 'Notes';

/** What has to be known of every subject and note before the first is converted. */
interface Head {
  readonly key: number;
  readonly source: string;
  readonly uid: string;
  readonly title: string;
  readonly sort: number;
  /** The key of a note's subject. */
  readonly subject: number;
}

const NOTE_COLUMNS = [
  'NotesText',
  'NotesCheckPwd',
  'NotesDate',
  'NotesTags',
  'NotesAttName',
  'NotesActivities',
  'NotesDateFormat',
] as const;

/** Rows from Tomboy, and from before there was a manual order, have no place in it and go last. */
const sortIn = (value: SqlValue) => (textIn(value) === '' ? Infinity : Number(value));
const inManualOrder = (heads: readonly Head[]) => heads.toSorted((a, b) => a.sort - b.sort || a.key - b.key);

/** A password on a text that is plain to see protects nothing. */
const isEncrypted = (check: string, text: string) => check.trim() !== '' && !text.startsWith('<');

class Collection {
  private readonly sources = new Set<string>();
  private readonly addresses = new AddressBook();
  private readonly folder: FileFolder;

  constructor(
    private readonly database: ForeignDatabase,
    private readonly path: SourcePath,
  ) {
    this.folder = new FileFolder(path.real);
  }

  *items(): Generator<ImportItem> {
    const subjects = yield* this.heads('Subjects');
    const lists = new Map(subjects.map(({ key }) => [key, new Array<Head>()]));
    const orphans: Head[] = [];
    for (const note of yield* this.heads('Notes')) (lists.get(note.subject) ?? orphans).push(note);
    for (const { key, title, source } of subjects) {
      this.addresses.add([title], source);
      for (const note of lists.get(key) ?? []) this.addresses.add([title, note.title], note.source);
    }

    for (const subject of subjects) {
      yield* this.attempt(subject, () => [{ kind: 'note', note: this.subject(subject) }]);
      for (const note of lists.get(subject.key) ?? []) yield* this.attempt(note, () => this.note(note, subject.source));
    }
    if (orphans.length === 0) return;
    // MyNotex's sync leaves such notes behind, and no longer shows them.
    const [source, title] = [`mynotex:${this.path.real}#orphans`, t('Notes without a subject')];
    yield { kind: 'total', count: 1 };
    yield { kind: 'note', note: { source, parents: [], title, body: '', container: true } };
    for (const note of orphans) yield* this.attempt(note, () => this.note(note, source));
  }

  /** In manual order. What it yields are the rows that cannot be read. */
  private *heads(table: Table): Generator<ImportItem, Head[]> {
    const heads: Head[] = [];
    for (const key of this.database.keysOf(table)) {
      try {
        heads.push(this.head(table, key));
      } catch (error) {
        const values = { file: this.path.given, key, table, cause: describeError(error) };
        yield { kind: 'skipped', message: t('{file}: row {key} of {table} was skipped. {cause}', values) };
      }
      // This pass reads all of a large file, and must not keep the user from cancelling.
      yield { kind: 'total', count: 0 };
    }
    return inManualOrder(heads);
  }

  private head(table: Table, key: number): Head {
    const name = table === 'Notes' ? 'NotesTitle' : 'SubjectsName';
    const row = this.database.row(table, key, [name, `${table}UID`, `${table}Sort`, 'ID_Subjects']);
    const uid = textIn(row[`${table}UID`]).trim();
    // The UID is the same in every synced copy of the file, wherever that lies.
    const named = `mynotex:${uid.toUpperCase()}`;
    const source = uid === '' || this.sources.has(named) ? `mynotex:${this.path.real}#${table}${key}` : named;
    this.sources.add(source);
    const written = textIn(row[name]);
    const title = written.includes('&') && this.cameFromTomboy(table, key) ? withoutEntities(written) : written;
    return { key, source, uid, title, sort: sortIn(row[`${table}Sort`]), subject: Number(row.ID_Subjects ?? NaN) };
  }

  private cameFromTomboy(table: Table, key: number): boolean {
    const row = this.database.row(table, key, ['NotesText', 'NotesCheckPwd']);
    const text = textIn(row.NotesText);
    return !isEncrypted(textIn(row.NotesCheckPwd), text) && hasEntities(text);
  }

  private attempt({ title }: Head, read: () => ImportItem[]): ImportItem[] {
    try {
      return read();
    } catch (error) {
      return [
        { kind: 'skipped', message: t('"{title}" was skipped. {cause}', { title, cause: describeError(error) }) },
      ];
    }
  }

  /** What subjects and notes have alike. */
  private basics(table: Table, { key, source, title }: Head) {
    const row = this.database.row(table, key, [`${table}DTMod`, `${table}FontColor`, `${table}BackColor`]);
    const fields = {
      color: titleColorIn(row[`${table}FontColor`]),
      background: titleColorIn(row[`${table}BackColor`]),
    };
    return { source, title, modified: timeIn(row[`${table}DTMod`]), fields };
  }

  private subject(head: Head): IncomingNote {
    const text = textIn(this.database.row('Subjects', head.key, ['SubjectsComments']).SubjectsComments);
    return { ...this.basics('Subjects', head), parents: [], body: writeRuns([{ text }]), container: true };
  }

  private note(head: Head, parent: string): ImportItem[] {
    const row = this.database.row('Notes', head.key, NOTE_COLUMNS);
    const [text, check] = [textIn(row.NotesText), textIn(row.NotesCheckPwd)];
    checkBodySize(Buffer.byteLength(text));
    const converted = isEncrypted(check, text) ? undefined : convertMarkup(text);
    const { tasks, warnings } = readTasks(textIn(row.NotesActivities), textIn(row.NotesDateFormat));
    if ([head.title, ...Object.values(row)].some((value) => typeof value === 'string' && value.includes('\ufffd'))) {
      warnings.push(t('Some bytes are not valid UTF-8, and were replaced.'));
    }
    const mentions = new Map<string, string>();
    for (const address of converted?.addresses ?? []) {
      const source = this.addresses.find(address);
      if (source === undefined) warnings.push(t('{address} leads to no note in this file.', { address }));
      else mentions.set(address, source);
    }
    const pictures = converted?.pictures ?? this.folder.picturesOf(head.uid);
    const basics = this.basics('Notes', head);
    const note: IncomingNote = {
      ...basics,
      parents: [parent],
      body: converted?.markdown ?? mynotexLine({ check, text }),
      encrypted: !converted,
      date: dateIn(row.NotesDate),
      tags: [textIn(row.NotesTags)],
      mentions,
      attachments: this.folder.attachments(head.uid, textIn(row.NotesAttName), pictures),
      fields: { ...basics.fields, tasks },
    };
    const warn = (warning: string): ImportItem => ({ kind: 'warning', message: `"${head.title}": ${warning}` });
    return [{ kind: 'note', note }, ...warnings.map(warn)];
  }
}

/** Each subject and then its notes, reading one text at a time. */
export function* readMynotex(path: SourcePath): Generator<ImportItem> {
  const database = new ForeignDatabase(path.real);
  try {
    yield* new Collection(database, path).items();
  } finally {
    database.close();
  }
}
