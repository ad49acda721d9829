PRAGMA user_version = 4;

-- The ids that mirroring leaves as they are. An id need not be stored: a hold also keeps a removed
-- release from being added again.
CREATE TABLE holds (
    version TEXT PRIMARY KEY
) STRICT;

-- How many changes of a replacement were breaking. It is null for other actions, and for
-- replacements that were made before this format.
ALTER TABLE ledger ADD COLUMN breaking INTEGER;
