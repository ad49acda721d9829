PRAGMA user_version = 3;

-- How far each language has been reviewed, as JSON. It is outside the release's digest and may
-- change on its own, so it has a digest of its own. Both are null where nothing is recorded.
ALTER TABLE heads ADD COLUMN translation_status TEXT;
ALTER TABLE releases ADD COLUMN translation_status_digest TEXT;
-- When a mirror last asked its origin for the status and got none, in seconds since 1970.
ALTER TABLE releases ADD COLUMN status_missed_at INTEGER;

-- Up to format 2, an import from source dropped the keys that it did not know. The releases stored
-- until then are marked, so that importing the same files again is not taken for a change.
ALTER TABLE releases ADD COLUMN may_lack_unknown_keys INTEGER NOT NULL DEFAULT 0;
UPDATE releases SET may_lack_unknown_keys = 1;

-- The CRC-32 of json, in releases that are too large for a server to verify before it serves them.
ALTER TABLE records ADD COLUMN checksum INTEGER;
