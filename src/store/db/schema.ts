/** "ntex" in ASCII. */
export const APPLICATION_ID = 0x6e746578;

/** Notes whose text takes too long to go through while a key waits. A query must spell it so to use their index. */
export const IS_LONG = 'characters > 100000';

/** What a document is. Sync exchanges these records, and all other tables can be made again from them. */
const RECORDS = `
  CREATE TABLE body (
    id TEXT PRIMARY KEY,
    characters INTEGER NOT NULL,
    checksum INTEGER NOT NULL, -- CRC-32 of the text in UTF-8
    content ANY NOT NULL -- text while it is current, a deflated blob once superseded
  ) STRICT;

  CREATE TABLE revision (
    sequence INTEGER PRIMARY KEY, -- local; a revision always follows its parents
    id TEXT NOT NULL UNIQUE,
    note TEXT NOT NULL,
    parents TEXT NOT NULL, -- ids, separated by spaces
    time INTEGER NOT NULL,
    state TEXT, -- JSON without the fields that are blank; null once erased
    body TEXT REFERENCES body
  ) STRICT;
  CREATE INDEX revision_by_note ON revision (note);
  CREATE INDEX revision_by_body ON revision (body) WHERE body IS NOT NULL;

  CREATE TABLE link (
    child TEXT NOT NULL,
    parent TEXT NOT NULL,
    present INTEGER NOT NULL,
    presence_clock INTEGER NOT NULL,
    position TEXT NOT NULL,
    order_clock INTEGER NOT NULL,
    PRIMARY KEY (child, parent)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX link_by_parent ON link (parent, position);

  CREATE TABLE blob (key INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, size INTEGER NOT NULL) STRICT;
  CREATE TABLE blob_chunk (
    blob INTEGER NOT NULL REFERENCES blob ON DELETE CASCADE,
    number INTEGER NOT NULL,
    content BLOB NOT NULL, -- deflated
    PRIMARY KEY (blob, number)
  ) STRICT;

  CREATE TABLE erasure (id TEXT PRIMARY KEY, kind TEXT NOT NULL) STRICT, WITHOUT ROWID;
`;

const DERIVED = `
  CREATE TABLE note (
    key INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    heads TEXT NOT NULL, -- ids, separated by spaces; more than one only when their content is equal
    live INTEGER NOT NULL,
    title TEXT NOT NULL,
    folded_title TEXT NOT NULL,
    title_key TEXT NOT NULL,
    date TEXT NOT NULL,
    created INTEGER NOT NULL,
    modified INTEGER NOT NULL,
    tags TEXT NOT NULL,
    color TEXT,
    background TEXT,
    number TEXT,
    function TEXT,
    total TEXT, -- of the children, by that function
    event INTEGER NOT NULL,
    tasks INTEGER NOT NULL,
    completion INTEGER NOT NULL, -- of all its tasks, in per cent
    attachments INTEGER NOT NULL,
    conflict INTEGER NOT NULL,
    encrypted INTEGER NOT NULL,
    body TEXT, -- null if it is empty or encrypted
    characters INTEGER NOT NULL,
    source TEXT,
    trash_order INTEGER, -- null unless it is in the trash
    children INTEGER NOT NULL DEFAULT 0,
    parents INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  CREATE INDEX note_by_title ON note (folded_title) WHERE live;
  CREATE INDEX note_by_source ON note (source) WHERE source IS NOT NULL;
  CREATE INDEX note_not_live ON note (key) WHERE NOT live;
  CREATE INDEX note_long ON note (key) WHERE ${IS_LONG};
  CREATE INDEX note_in_trash ON note (trash_order) WHERE trash_order IS NOT NULL;

  -- One row of a list: a present link between live notes, with an index for each way to sort it.
  CREATE TABLE entry (
    parent INTEGER NOT NULL,
    child INTEGER NOT NULL,
    child_id TEXT NOT NULL,
    position TEXT NOT NULL,
    title_key TEXT NOT NULL,
    date TEXT NOT NULL,
    created INTEGER NOT NULL,
    number REAL NOT NULL,
    function TEXT NOT NULL,
    adopted INTEGER NOT NULL, -- no link stands behind it: the note has no other path from the root
    PRIMARY KEY (child, parent)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX entry_by_hand ON entry (parent, position, child_id);
  CREATE INDEX entry_by_title ON entry (parent, title_key, position);
  CREATE INDEX entry_by_date ON entry (parent, date, position);
  CREATE INDEX entry_by_created ON entry (parent, created, position);
  CREATE INDEX entry_by_number ON entry (parent, number, position);
  CREATE INDEX entry_by_function ON entry (parent, function, position);
  CREATE INDEX entry_adopted ON entry (child) WHERE adopted;
  CREATE TABLE untotalled (note INTEGER PRIMARY KEY) STRICT; -- empty between transactions
  CREATE TRIGGER entry_added AFTER INSERT ON entry BEGIN
    UPDATE note SET children = children + 1 WHERE key = new.parent;
    UPDATE note SET parents = parents + 1 WHERE key = new.child;
    INSERT INTO untotalled SELECT key FROM note WHERE key = new.parent AND function NOT NULL ON CONFLICT DO NOTHING;
  END;
  CREATE TRIGGER entry_removed AFTER DELETE ON entry BEGIN
    UPDATE note SET children = children - 1 WHERE key = old.parent;
    UPDATE note SET parents = parents - 1 WHERE key = old.child;
    INSERT INTO untotalled SELECT key FROM note WHERE key = old.parent AND function NOT NULL ON CONFLICT DO NOTHING;
  END;

  CREATE TABLE tag (
    note INTEGER NOT NULL,
    folded TEXT NOT NULL,
    name TEXT NOT NULL,
    PRIMARY KEY (note, folded)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX tag_by_name ON tag (folded);

  -- An unfinished task without subtasks, in a live note.
  CREATE TABLE task (
    note INTEGER NOT NULL,
    place INTEGER NOT NULL, -- its row in the grid
    outline TEXT NOT NULL,
    start TEXT,
    due TEXT NOT NULL, -- its end, or '~' if it has none
    resources TEXT NOT NULL, -- folded, as JSON
    content TEXT NOT NULL, -- JSON
    PRIMARY KEY (note, place)
  ) STRICT;
  CREATE INDEX task_by_end ON task (due, note, place, start, resources);

  -- Of a live note: its event's earliest open occurrence, and each that is released.
  CREATE TABLE occurrence (
    note INTEGER NOT NULL,
    released INTEGER NOT NULL,
    name TEXT NOT NULL, -- a date, or an instant in UTC
    all_day INTEGER NOT NULL,
    at INTEGER NOT NULL, -- of a date, its midnight in UTC
    remind INTEGER NOT NULL, -- earlier by the lead time
    PRIMARY KEY (note, released, name)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX occurrence_by_time ON occurrence (released, all_day, at, note);
  CREATE INDEX occurrence_by_reminder ON occurrence (all_day, remind, at) WHERE released = 0;

  CREATE TABLE mention (note INTEGER NOT NULL, target TEXT NOT NULL, PRIMARY KEY (note, target)) STRICT, WITHOUT ROWID;
  CREATE INDEX mention_by_target ON mention (target);
`;

/** Derived too. A note's key is its row here, and it stays while the note is in the trash. */
const SEARCH = `
  CREATE TABLE label (key INTEGER PRIMARY KEY, title TEXT NOT NULL, tags TEXT NOT NULL, files TEXT NOT NULL) STRICT;
  CREATE VIRTUAL TABLE text USING fts5(
    body, content = '', contentless_delete = 1, tokenize = "ascii tokenchars '+#_@$%&'"
  );
  INSERT INTO text (text, rank) VALUES ('hashsize', 32000000);
  CREATE VIRTUAL TABLE text_word USING fts5vocab(text, row);
  CREATE TABLE vocabulary (bucket INTEGER PRIMARY KEY, words TEXT NOT NULL) STRICT;
  CREATE TABLE unindexed (note INTEGER PRIMARY KEY) STRICT; -- empty between transactions
`;

/** What belongs to this copy of the document alone. */
const LOCAL = `
  CREATE TABLE action (
    key INTEGER PRIMARY KEY,
    kind TEXT NOT NULL,
    subject TEXT, -- a note's id
    undone INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  CREATE INDEX action_by_state ON action (undone);
  CREATE TABLE action_note (
    action INTEGER NOT NULL REFERENCES action ON DELETE CASCADE,
    note TEXT NOT NULL,
    before TEXT, -- a revision; null when the action made the note
    after TEXT NOT NULL,
    PRIMARY KEY (action, note)
  ) STRICT, WITHOUT ROWID;
  CREATE TABLE action_link (
    action INTEGER NOT NULL REFERENCES action ON DELETE CASCADE,
    parent TEXT NOT NULL,
    child TEXT NOT NULL,
    before TEXT, -- a position; null when the link was not present
    after TEXT,
    PRIMARY KEY (action, parent, child)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE draft (id TEXT PRIMARY KEY, owner TEXT NOT NULL, time INTEGER NOT NULL, content TEXT NOT NULL) STRICT;
  CREATE TABLE preference (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT, WITHOUT ROWID;
`;

const due = (kind: string, id: string) =>
  `INSERT INTO unsent (kind, id) VALUES (${kind}, ${id}) ON CONFLICT DO NOTHING;`;
const LINK_NAME = "new.parent || ' ' || new.child";
const LINK_CHANGED = `DELETE FROM holding WHERE kind = 'link' AND id = ${LINK_NAME}; ${due("'link'", LINK_NAME)}`;
const IF_SYNCED = 'WHEN EXISTS (SELECT 1 FROM sync)';

/** What this copy knows of its sync folder. Until it has one, these stay empty. */
const SYNC = `
  CREATE TABLE sync (folder TEXT NOT NULL, name TEXT NOT NULL, marker TEXT NOT NULL, keys TEXT NOT NULL, time INTEGER) STRICT;
  CREATE TABLE pack (
    key INTEGER PRIMARY KEY,
    hash TEXT NOT NULL UNIQUE,
    size INTEGER NOT NULL,
    modified INTEGER NOT NULL,
    recipe TEXT NOT NULL,
    obsolete INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  CREATE TABLE holding (
    kind TEXT NOT NULL,
    id TEXT NOT NULL,
    pack INTEGER NOT NULL,
    PRIMARY KEY (kind, id, pack)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX holding_by_pack ON holding (pack);
  CREATE TABLE unsent (key INTEGER PRIMARY KEY, kind TEXT NOT NULL, id TEXT NOT NULL, UNIQUE (kind, id)) STRICT;
  CREATE TABLE waiting (
    key INTEGER PRIMARY KEY,
    kind TEXT NOT NULL,
    id TEXT NOT NULL,
    subject TEXT NOT NULL,
    record TEXT NOT NULL,
    content BLOB,
    UNIQUE (kind, id)
  ) STRICT;
  CREATE INDEX waiting_by_subject ON waiting (subject);

  CREATE TRIGGER revision_added AFTER INSERT ON revision ${IF_SYNCED} BEGIN ${due("'revision'", 'new.id')} END;
  CREATE TRIGGER link_added AFTER INSERT ON link ${IF_SYNCED} BEGIN ${LINK_CHANGED} END;
  CREATE TRIGGER link_changed AFTER UPDATE ON link ${IF_SYNCED} BEGIN ${LINK_CHANGED} END;
  CREATE TRIGGER erasure_added AFTER INSERT ON erasure ${IF_SYNCED} BEGIN
    ${due("iif(new.kind = 'blob', 'erased blob', 'erased')", 'new.id')}
  END;
`;

/** The whole of format 1. It was released, so not a character of it may change: `check` compares. */
export const FORMAT_1 = RECORDS + DERIVED + SEARCH + LOCAL + SYNC;

/** The tables that format 2 adds. */
export const format2Tables = (schema: string) => `
  -- The latest commits, from which other processes learn what has changed.
  CREATE TABLE ${schema}.commit_log (
    seq INTEGER PRIMARY KEY,
    origin TEXT NOT NULL,
    notes TEXT, -- JSON; null if they were too many to list
    links TEXT
  ) STRICT;

  -- Who made each step of undo. A step from format 1 has no row here until it is undone.
  CREATE TABLE ${schema}.action_origin (
    action INTEGER PRIMARY KEY,
    origin TEXT,
    session TEXT,
    time INTEGER,
    undone_at INTEGER, -- the commit that undid it
    superseded INTEGER NOT NULL DEFAULT 0 -- it is undone, and another origin has made a step since
  ) STRICT;

  -- What sync brought from a later version, and passes on: a record of kind 'unknown', or a known one's extra keys.
  CREATE TABLE ${schema}.unknown_part (
    kind TEXT NOT NULL,
    id TEXT NOT NULL,
    json TEXT NOT NULL,
    PRIMARY KEY (kind, id)
  ) STRICT;

  -- Revisions and blobs that a repair could not read, for as long as another copy may still bring them.
  CREATE TABLE ${schema}.lost (
    id TEXT NOT NULL,
    kind TEXT NOT NULL,
    note TEXT NOT NULL,
    stand_in TEXT, -- the revision that shows the note meanwhile
    message TEXT,
    PRIMARY KEY (id, kind)
  ) STRICT;

  -- Each body that is stored as a delta, so that those which depend on a text can be found.
  CREATE TABLE ${schema}.delta (
    body TEXT NOT NULL PRIMARY KEY,
    base TEXT NOT NULL,
    length INTEGER NOT NULL, -- at least that of the longest chain up to and with this delta
    bytes INTEGER NOT NULL, -- likewise, of the heaviest
    UNIQUE (base, body)
  ) STRICT, WITHOUT ROWID;

  -- The version of the indexer that filled each derived table.
  CREATE TABLE ${schema}.indexer (name TEXT PRIMARY KEY, version INTEGER NOT NULL) STRICT, WITHOUT ROWID;
  INSERT INTO ${schema}.indexer VALUES ('tag', 1), ('task', 1), ('occurrence', 1), ('mention', 1);
`;
