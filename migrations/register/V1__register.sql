-- Marks the file as a register ("DTRG" in ASCII).
PRAGMA application_id = 1146376775;
PRAGMA user_version = 1;

CREATE TABLE state (
    -- JSON.
    settings       TEXT NOT NULL,
    -- Random, and replaced by every change that the public can see. A draft never changes it.
    public_version TEXT NOT NULL,
    -- Names the rules by which the derived tables below were made.
    index_version  INTEGER NOT NULL,
    -- The latest definition of an edition that has page labels of its own.
    labelled_head  TEXT
) STRICT;
INSERT INTO state VALUES ('{}', lower(hex(randomblob(16))), 0, NULL);

-- A removed key keeps its row, and loses its hash.
CREATE TABLE keys (
    name       TEXT NOT NULL,
    role       TEXT NOT NULL CHECK (role IN ('editor', 'publisher')),
    hash       TEXT UNIQUE,
    created_at TEXT NOT NULL
) STRICT;
CREATE UNIQUE INDEX keys_by_name ON keys (name) WHERE hash IS NOT NULL;

-- `saved_by`, `written_by` and `published_by` are the name of a key, or null for a command.
CREATE TABLE drafts (
    id             TEXT PRIMARY KEY,
    etag           TEXT NOT NULL,
    saved_at       TEXT NOT NULL,
    saved_by       TEXT,
    schema_version TEXT NOT NULL,
    -- The words of the id and the title, folded, for the editors' list.
    words          TEXT NOT NULL,
    datachain      TEXT NOT NULL
) STRICT;

-- What the last import of a sheet made of each id. It stays when the draft is published.
CREATE TABLE sheet_rows (
    id          TEXT PRIMARY KEY,
    -- For a row that has no id of its own, a hash of its title and its organization.
    identity    TEXT,
    -- The hash of the datachain, and of that with the notes.
    content     TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    -- Whether anything but an import of a sheet has changed the disclosure since.
    is_edited   INTEGER NOT NULL,
    -- JSON with the cells that did not go into the datachain. They are never public.
    notes       TEXT NOT NULL
) STRICT;

-- One row for each id that has been published. `name` begins the names of its pages.
CREATE TABLE disclosures (
    key  INTEGER PRIMARY KEY AUTOINCREMENT,
    id   TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL UNIQUE
) STRICT;

-- The parts of the vocabulary that revisions use, each stored once under the hash of its content:
-- a release's type and categories, an element, or the drawing of a symbol.
CREATE TABLE definitions (
    hash    TEXT PRIMARY KEY,
    content TEXT NOT NULL
) STRICT;

CREATE TABLE revisions (
    disclosure   INTEGER NOT NULL REFERENCES disclosures,
    number       INTEGER NOT NULL,
    published_at TEXT NOT NULL,
    written_by   TEXT,
    published_by TEXT,
    -- The hash of the two columns that follow.
    checksum     TEXT NOT NULL,
    -- JSON with the hashes of its definitions.
    definitions  TEXT NOT NULL,
    datachain    TEXT NOT NULL,
    PRIMARY KEY (disclosure, number)
) STRICT;
CREATE TRIGGER revisions_never_change BEFORE UPDATE ON revisions
BEGIN
    SELECT RAISE(ABORT, 'a revision never changes');
END;

-- All that follows is derived from each disclosure's latest revision, and can be made again.

CREATE TABLE listings (
    disclosure     INTEGER PRIMARY KEY REFERENCES disclosures,
    revision       INTEGER NOT NULL,
    -- `updated_at` in milliseconds.
    changed_at     INTEGER NOT NULL,
    schema_version TEXT NOT NULL,
    status         TEXT NOT NULL,
    words          TEXT NOT NULL
) STRICT;
CREATE INDEX listings_by_change ON listings (changed_at);

-- The disclosure as a list serves it. Apart from listings, so that those stay narrow.
CREATE TABLE records (
    disclosure INTEGER PRIMARY KEY REFERENCES disclosures,
    json       TEXT NOT NULL
) STRICT;

CREATE TABLE languages (
    key INTEGER PRIMARY KEY,
    tag TEXT NOT NULL UNIQUE
) STRICT;

-- Every disclosure has a place in every language's alphabetical order.
CREATE TABLE titles (
    language   INTEGER NOT NULL,
    sort_key   BLOB NOT NULL,
    disclosure INTEGER NOT NULL,
    PRIMARY KEY (language, sort_key, disclosure)
) STRICT, WITHOUT ROWID;
CREATE UNIQUE INDEX titles_by_disclosure ON titles (disclosure, language);

-- What a list can be filtered by, such as an element, and how many disclosures have it.
CREATE TABLE facet_values (
    key   INTEGER PRIMARY KEY,
    hash  TEXT NOT NULL UNIQUE,
    count INTEGER NOT NULL
) STRICT;

CREATE TABLE facet_labels (
    value INTEGER PRIMARY KEY REFERENCES facet_values ON DELETE CASCADE,
    json  TEXT NOT NULL
) STRICT;

CREATE TABLE facts (
    disclosure INTEGER NOT NULL,
    value      INTEGER NOT NULL,
    PRIMARY KEY (disclosure, value)
) STRICT, WITHOUT ROWID;
CREATE INDEX facts_by_value ON facts (value);

-- The rowid is the disclosure's key. The text is our analyzer's terms, with spaces between them.
CREATE VIRTUAL TABLE search USING fts5 (title, names, topics, rest, tokenize = 'ascii');
