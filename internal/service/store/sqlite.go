package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/ncruces/go-sqlite3"
	sqlitedriver "github.com/ncruces/go-sqlite3/driver"
)

// The endings of the files that SQLite keeps beside a database.
const (
	walSuffix     = "-wal"     // the newest commits, until they are moved into the database
	journalSuffix = "-journal" // undoes a write that was cut off, in a database that has no -wal
	indexSuffix   = "-shm"     // an index of the -wal, which SQLite can rebuild
)

// ownerOnly is the mode of a database or a backup, which holds comments and the secrets of webhooks.
const ownerOnly = 0o600

// sqliteWaits makes a connection wait for another's lock.
const sqliteWaits = "_pragma=busy_timeout(10000)"

// sqliteSession is the options of a node's connections. Without fullfsync, macOS leaves a commit in the drive's
// cache. Other systems ignore it. secure_delete overwrites what is deleted, so that an erased text is in no free page.
const sqliteSession = "_txlock=immediate&" + sqliteWaits +
	"&_pragma=synchronous(full)&_pragma=fullfsync(on)&_pragma=secure_delete(on)"

func openSQLite(source string) (opener, error) {
	path, err := sqlitePath(source)
	if err != nil {
		return nil, err
	}
	if err := createPrivate(path); err != nil && !errors.Is(err, os.ErrExist) {
		return nil, fmt.Errorf("creating the database: %w", err)
	}
	connector, err := (&sqlitedriver.SQLite{}).OpenConnector(sqliteURI(path, ownedLike(path), sqliteSession))
	return func(bool) *sql.DB { return sql.OpenDB(connector) }, err
}

// sqlitePath returns the path of the file itself, and not of a link to it, since that is where its -wal is.
func sqlitePath(source string) (string, error) {
	// A driver's own form of address would become a file's name, and show its password in errors.
	user, rest, _ := strings.Cut(source, ":")
	isAddress := len(user) > 1 && strings.Contains(rest, "@") ||
		strings.Contains(source, "@tcp(") || strings.Contains(source, "password=")
	if source == "" || source == ":memory:" || isAddress {
		return "", errors.New(
			"the database must be a file, mysql://USER:PASSWORD@HOST/NAME or postgres://USER:PASSWORD@HOST/NAME")
	}
	if target, err := filepath.EvalSymlinks(source); err == nil {
		source = target
	}
	return filepath.Abs(source)
}

// createPrivate makes an empty file that only its owner can read. It fails if there is one already.
func createPrivate(path string) error {
	file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, ownerOnly)
	if err != nil {
		return err
	}
	return file.Close()
}

func sqliteURI(path string, options ...string) string {
	return "file:" + (&url.URL{Path: filepath.ToSlash(path)}).EscapedPath() + "?" + strings.Join(options, "&")
}

// ownedLike is the option that gives the files that a connection opens the mode and owner of another.
func ownedLike(path string) string {
	return "modeof=" + strings.ReplaceAll(url.QueryEscape(path), "+", "%20")
}

// useWAL turns the write-ahead log on. If two nodes do that at once, SQLite fails one of them without waiting.
func useWAL(ctx context.Context, db *sql.DB) error {
	for {
		_, err := db.ExecContext(ctx, "PRAGMA journal_mode = wal")
		if !errors.Is(err, sqlite3.BUSY) || ctx.Err() != nil {
			return err
		}
		time.Sleep(lockRetry)
	}
}

func sqliteFault(err error) Fault {
	switch {
	case errors.Is(err, sqlite3.CORRUPT), errors.Is(err, sqlite3.NOTADB):
		return Damaged
	case errors.Is(err, sqlite3.FULL), errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT):
		return DiskFull
	case errors.Is(err, sqlite3.READONLY), errors.Is(err, syscall.EROFS):
		return ReadOnly
	}
	return OtherFault
}

// DropOldPages empties SQLite's -wal, which still has the pages as they were before a deletion. The other databases
// reuse such space in their own time.
func (s *Store) DropOldPages(ctx context.Context) error {
	if s.dialect != &sqlite {
		return nil
	}
	return s.run(ctx, s.write, nil, 2*patience, func(t *Tx) error { // it waits for readers as it would for a lock
		return t.each(func(scanner) error { return nil }, "PRAGMA wal_checkpoint(TRUNCATE)")
	})
}
