-- The nameservice in SQLite. The application id is "bbgn", and the user version is that of these tables.
PRAGMA application_id = 0x6262676e;
PRAGMA user_version = 1;

CREATE TABLE record (
  address TEXT PRIMARY KEY,  -- name:branch
  meta    TEXT NOT NULL,     -- JSON: the schema's meta item
  kind        TEXT GENERATED ALWAYS AS (json_extract(meta, '$.kind')),
  source_type TEXT GENERATED ALWAYS AS (json_extract(meta, '$.source_type'))
) WITHOUT ROWID;

-- A concern with no row is unborn.
CREATE TABLE concern (
  address    TEXT NOT NULL REFERENCES record,
  concern    TEXT NOT NULL CHECK (concern IN ('head', 'index', 'status', 'config')),
  watermark  INTEGER NOT NULL CHECK (watermark >= 0),
  payload    TEXT NOT NULL,     -- JSON
  generation INTEGER NOT NULL,  -- The record's, when this was written
  PRIMARY KEY (address, concern)
) WITHOUT ROWID;

-- What this nameservice and each upstream one last agreed on.
CREATE TABLE upstream (
  url    TEXT PRIMARY KEY,
  agreed TEXT NOT NULL  -- JSON: by address, each side's generation and the content of each concern
) WITHOUT ROWID;
