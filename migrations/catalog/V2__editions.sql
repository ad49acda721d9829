PRAGMA user_version = 2;

-- A city's additions to the releases of another type. files is a JSON object of each file's text
-- by its path, so that a later build can name the file and the line of a fault.
CREATE TABLE editions (
    name    TEXT PRIMARY KEY,
    extends TEXT NOT NULL,
    digest  TEXT NOT NULL,
    source  TEXT NOT NULL,
    files   TEXT NOT NULL,
    -- The release that these files were last built on, and its digest then. Null before the first.
    base        TEXT,
    base_digest TEXT
) STRICT;

-- The releases that were built here.
CREATE TABLE edition_builds (
    release INTEGER PRIMARY KEY,
    edition TEXT NOT NULL
) STRICT;
