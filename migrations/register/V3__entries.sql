PRAGMA user_version = 3;

-- The staff's list now has tables of its own. They are derived from the drafts and the latest revisions,
-- and the program fills them when it opens the file.
ALTER TABLE drafts DROP COLUMN schema_version;
ALTER TABLE drafts DROP COLUMN words;
ALTER TABLE listings DROP COLUMN schema_version;
ALTER TABLE listings DROP COLUMN status;
ALTER TABLE listings DROP COLUMN words;

-- One row for each id that has a draft, is published, or both.
CREATE TABLE entries (
    key            INTEGER PRIMARY KEY,
    id             TEXT NOT NULL UNIQUE,
    has_draft      INTEGER NOT NULL,
    is_published   INTEGER NOT NULL,
    -- These three are the draft's, if there is one. A retired system without a draft has no version.
    status         TEXT NOT NULL,
    schema_version TEXT,
    -- In milliseconds.
    changed_at     INTEGER NOT NULL,
    -- The later of `updated_at` and `reviewed_at`, while it is published and not retired.
    checked_at     INTEGER,
    -- The words of the id and the title, folded.
    words          TEXT NOT NULL
) STRICT;
CREATE INDEX entries_by_change ON entries (changed_at, id);
CREATE INDEX entries_by_state ON entries (has_draft, is_published, status, schema_version, checked_at);

-- Each entry has a row for English, and one for each of the register's languages.
CREATE TABLE entry_titles (
    entry    INTEGER NOT NULL REFERENCES entries ON DELETE CASCADE,
    language TEXT NOT NULL,
    sort_key BLOB NOT NULL,
    PRIMARY KEY (entry, language)
) STRICT, WITHOUT ROWID;
CREATE INDEX entry_titles_in_order ON entry_titles (language, sort_key);

-- The accountable organizations of the draft and of the latest revision, in the same languages.
CREATE TABLE entry_organizations (
    entry    INTEGER NOT NULL REFERENCES entries ON DELETE CASCADE,
    language TEXT NOT NULL,
    name     TEXT NOT NULL,
    PRIMARY KEY (entry, language, name)
) STRICT, WITHOUT ROWID;
CREATE INDEX entry_organizations_by_name ON entry_organizations (name, language);

-- The rowid is the entry's key. It has the folded words of the draft and of the latest revision.
CREATE VIRTUAL TABLE entry_search USING fts5 (
    words, tokenize = 'ascii', content = '', contentless_delete = 1, detail = none
);

-- The terms of the public search, for correcting a typo.
CREATE VIRTUAL TABLE search_terms USING fts5vocab (search, row);
