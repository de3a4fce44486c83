package store

import (
	"database/sql"
	"fmt"
)

// migrations[i] takes the database from version i to i+1, as kept in PRAGMA user_version.
// Add to the end; never edit one that has been released.
var migrations = []string{`
	CREATE TABLE scans (
		number     INTEGER PRIMARY KEY AUTOINCREMENT, -- never reused; the only order to trust
		clock      TEXT NOT NULL,                     -- RFC 3339; a Pi's clock may be wrong
		source     TEXT NOT NULL,
		language   TEXT NOT NULL,
		mode       TEXT NOT NULL,
		text       TEXT NOT NULL,
		confidence REAL NOT NULL,
		lines      TEXT NOT NULL                      -- JSON, as in "vachak read --json"
	);
	CREATE TABLE seen_files (key TEXT PRIMARY KEY) WITHOUT ROWID;
	CREATE TABLE memory (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

	CREATE TABLE exams (
		id       INTEGER PRIMARY KEY AUTOINCREMENT,
		name     TEXT NOT NULL UNIQUE COLLATE NOCASE,
		origin   TEXT NOT NULL, -- random; marks the sheets scanned here
		form     TEXT NOT NULL, -- a form file, or empty
		numerals TEXT NOT NULL
	);
	CREATE TABLE roster (
		exam      INTEGER NOT NULL REFERENCES exams,
		key       TEXT NOT NULL, -- the id as it is matched
		position  INTEGER NOT NULL,
		candidate TEXT NOT NULL,
		name      TEXT NOT NULL,
		PRIMARY KEY (exam, key)
	) WITHOUT ROWID;
	CREATE TABLE sheets (
		exam      INTEGER NOT NULL REFERENCES exams,
		number    INTEGER NOT NULL, -- from 1 in each exam
		uid       TEXT NOT NULL,    -- random; the same in every folder that it is merged into
		origin    TEXT NOT NULL,
		serial    INTEGER NOT NULL, -- its number where it was scanned
		station   TEXT NOT NULL,    -- the folder that it was merged from
		clock     TEXT NOT NULL,
		source    TEXT NOT NULL,
		photo     TEXT NOT NULL,    -- a digest of the pixels

		-- The rest follows from the reading, the changes, the roster and the other sheets.
		version   INTEGER NOT NULL DEFAULT 0,
		candidate TEXT NOT NULL DEFAULT '',
		key       TEXT NOT NULL DEFAULT '',
		likeness  TEXT NOT NULL DEFAULT '', -- a digest of the marks
		withdrawn INTEGER NOT NULL DEFAULT 0,
		doubtful  INTEGER NOT NULL DEFAULT 0,
		settled   INTEGER NOT NULL DEFAULT 0,
		admitted  INTEGER NOT NULL DEFAULT 0,
		separate  INTEGER NOT NULL DEFAULT 0,
		twinned   INTEGER NOT NULL DEFAULT 0,
		unlisted  INTEGER NOT NULL DEFAULT 0,
		status    TEXT AS (CASE WHEN withdrawn THEN 'withdrawn' WHEN doubtful OR twinned OR unlisted AND NOT admitted THEN 'review'
			WHEN settled THEN 'settled' ELSE 'accepted' END) STORED,
		verdict   TEXT NOT NULL DEFAULT '{}', -- JSON
		UNIQUE (exam, number),
		UNIQUE (exam, uid)
	);
	CREATE INDEX sheets_by_status ON sheets (exam, status, number);
	CREATE INDEX sheets_by_key ON sheets (exam, key, withdrawn);
	CREATE INDEX sheets_by_photo ON sheets (exam, photo);
	CREATE INDEX sheets_by_serial ON sheets (exam, origin, serial);
	CREATE TABLE readings (
		exam    INTEGER NOT NULL,
		sheet   INTEGER NOT NULL,
		reading TEXT NOT NULL, -- JSON; never changed
		UNIQUE (exam, sheet),
		FOREIGN KEY (exam, sheet) REFERENCES sheets (exam, number)
	);
	CREATE TABLE changes (
		exam     INTEGER NOT NULL,
		sheet    INTEGER NOT NULL,
		position INTEGER NOT NULL,
		uid      TEXT NOT NULL,
		clock    TEXT NOT NULL,
		author   TEXT NOT NULL,
		kind     TEXT NOT NULL,
		field    TEXT NOT NULL,
		old      TEXT NOT NULL,
		new      TEXT NOT NULL,
		skipped  INTEGER NOT NULL, -- lost a conflict in a merge
		PRIMARY KEY (exam, sheet, position),
		FOREIGN KEY (exam, sheet) REFERENCES sheets (exam, number)
	) WITHOUT ROWID;`,
}

func migrate(db *sql.DB, steps []string, writer bool) error {
	var version int
	if err := db.QueryRow("PRAGMA user_version").Scan(&version); err != nil {
		return fmt.Errorf("opening %s: %w", databaseName, err)
	}
	switch {
	case version < 0:
		return fmt.Errorf("%s is not a vachak database", databaseName)
	case version > len(steps):
		return fmt.Errorf("%w (it is in format %d; this one knows up to %d)", ErrNewer, version, len(steps))
	case version < len(steps) && !writer:
		return fmt.Errorf("the data is in the older format %d: start \"vachak run\" once to upgrade it", version)
	}
	for ; version < len(steps); version++ {
		err := transact(db, func(tx *sql.Tx) error {
			_, err := tx.Exec(fmt.Sprintf("%s; PRAGMA user_version = %d", steps[version], version+1))
			return err
		})
		if err != nil {
			return fmt.Errorf("upgrading to format %d: %w", version+1, err)
		}
	}
	return nil
}

func transact(db *sql.DB, work func(*sql.Tx) error) error {
	tx, err := db.Begin()
	if err != nil {
		return err
	}
	if err := work(tx); err != nil {
		_ = tx.Rollback() // err says more
		return err
	}
	return tx.Commit()
}
