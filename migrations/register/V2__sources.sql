PRAGMA user_version = 2;

-- A spreadsheet that is imported again and again.
CREATE TABLE sources (
    name   TEXT PRIMARY KEY,
    -- JSON with its headers, and how its columns and words were matched.
    memory TEXT NOT NULL
) STRICT;

-- The row of a source that a disclosure is kept up to date with. It stays when the draft is published.
CREATE TABLE source_rows (
    source       TEXT NOT NULL REFERENCES sources,
    id           TEXT NOT NULL,
    -- JSON with what the row last said, by the names of the targets.
    said         TEXT NOT NULL,
    -- JSON with the cells that did not go into the datachain. They are never public.
    notes        TEXT NOT NULL,
    -- What goes into dismissed_rows if the disclosure is deleted.
    hash         TEXT NOT NULL,
    -- JSON with two versions of the row, while the register has not taken or declined all their differences.
    dispute      TEXT,
    -- 0 while the sheet has the row, 1 once it has gone, and 2 when staff have chosen to keep the disclosure.
    gone         INTEGER NOT NULL,
    -- For a new row that may be a gone one under another name: that one's id, and JSON as in `dispute`.
    renamed_from TEXT,
    rename       TEXT,
    PRIMARY KEY (source, id)
) STRICT;
CREATE INDEX source_rows_by_id ON source_rows (id);

-- Salted hashes of the rows whose disclosures were deleted or erased, so that those do not come back.
CREATE TABLE dismissed_rows (
    hash TEXT PRIMARY KEY
) STRICT;
ALTER TABLE state ADD COLUMN salt TEXT NOT NULL DEFAULT '';
UPDATE state SET salt = lower(hex(randomblob(16)));

-- Nothing more is added to sheet_rows. Each of its rows moves to source_rows when a sheet has it again.
