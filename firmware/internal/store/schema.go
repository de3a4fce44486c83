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
	CREATE TABLE seen_files (key TEXT PRIMARY KEY) WITHOUT ROWID;`,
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
