-- Marks the file as ours ("DTPR" in ASCII).
PRAGMA application_id = 1146376274;
PRAGMA user_version = 1;

-- Every write raises the generation, which is how a running server notices it.
CREATE TABLE state (generation INTEGER NOT NULL) STRICT;
INSERT INTO state VALUES (0);

-- A key is never used twice, so the rows under it never change.
CREATE TABLE releases (
    key              INTEGER PRIMARY KEY AUTOINCREMENT,
    version          TEXT NOT NULL UNIQUE,
    digest           TEXT NOT NULL,
    content_hash     TEXT NOT NULL,
    created_at       TEXT NOT NULL,
    element_count    INTEGER NOT NULL,
    analyzer_version INTEGER NOT NULL
) STRICT;

-- All JSON. Apart from releases, so that listing those reads little.
CREATE TABLE heads (
    release        INTEGER PRIMARY KEY,
    manifest       TEXT NOT NULL,
    datachain_type TEXT NOT NULL,
    categories     TEXT NOT NULL,
    category_sizes TEXT NOT NULL
) STRICT;

-- A slot is release << 32 | locale << 24 | position, where locale is a place in the manifest's
-- list, and 0 in the two tables that have none. So natural order is the order of the primary key.
CREATE TABLE elements (
    slot        INTEGER PRIMARY KEY,
    release     INTEGER NOT NULL,
    id          TEXT NOT NULL,
    category_id TEXT NOT NULL,
    symbol_id   TEXT NOT NULL,
    shape       TEXT NOT NULL
) STRICT;
CREATE UNIQUE INDEX elements_by_id ON elements (release, id);
CREATE INDEX elements_by_category ON elements (release, category_id);

-- The element as served. Apart from elements, so that filters scan narrow rows.
CREATE TABLE records (
    slot INTEGER PRIMARY KEY,
    json TEXT NOT NULL
) STRICT;

-- Where a translation is missing, the text is the fallback locale's and its flag is 0.
CREATE TABLE strings (
    slot                   INTEGER PRIMARY KEY,
    title_translated       INTEGER NOT NULL,
    description_translated INTEGER NOT NULL,
    title                  TEXT NOT NULL,
    description            TEXT NOT NULL
) STRICT;

CREATE TABLE symbols (
    release INTEGER NOT NULL,
    id      TEXT NOT NULL,
    svg     TEXT NOT NULL,
    PRIMARY KEY (release, id)
) STRICT;

-- titles, lexicons and the FTS5 tables search_RELEASE_LOCALE are made from strings, and made
-- again when the analyzer changes. A scope is release << 8 | locale.
CREATE TABLE titles (
    slot     INTEGER PRIMARY KEY,
    scope    INTEGER NOT NULL,
    sort_key BLOB NOT NULL
) STRICT;
-- Ties go by ascending position in both directions, so one index cannot serve both.
CREATE INDEX titles_ascending ON titles (scope, sort_key);
CREATE INDEX titles_descending ON titles (scope, sort_key DESC);

CREATE TABLE lexicons (
    scope   INTEGER PRIMARY KEY,
    terms   BLOB NOT NULL,
    stems   BLOB NOT NULL,
    lengths BLOB NOT NULL
) STRICT;

CREATE TABLE ledger (
    number       INTEGER PRIMARY KEY,
    applied_at   TEXT NOT NULL,
    action       TEXT NOT NULL,
    version      TEXT NOT NULL,
    digest       TEXT NOT NULL,
    content_hash TEXT NOT NULL,
    source       TEXT NOT NULL
) STRICT;
