package store

import (
	"database/sql"
	"fmt"
	"strings"

	"github.com/pressly/goose/v3"
)

// dialect is all that differs between the databases, besides their migrations and addresses.
type dialect struct {
	name  string
	goose goose.Dialect
	// readLevel sees one moment. writeLevel sees each commit as it happens, and takes no locks on gaps.
	readLevel, writeLevel sql.IsolationLevel
	begin                 string // the first statement of a write
	forUpdate             string
	// hasMigrations returns whether the table of applied migrations exists.
	hasMigrations string
	migrating     lockStatements
	// Two formats make an upsert. onConflict starts it, given the key's columns, which MySQL's "%.0s" leaves out.
	// proposed, given a column, stands for its value in the row that could not be inserted.
	onConflict, proposed string
	keepFirst            string // ends an INSERT of a comment, so that a conflict changes no row
}

// abandonedSeconds is the time after which a server ends a silent session's transaction,
// so that a node that hangs cannot hold a lock for good.
const abandonedSeconds = "15"

const postgresEndIfAbandoned = "SET LOCAL idle_in_transaction_session_timeout = '" + abandonedSeconds + "s'"

var (
	sqlite = dialect{
		name: "sqlite", goose: goose.DialectSQLite3,
		hasMigrations: "SELECT COUNT(*) > 0 FROM sqlite_schema WHERE name = '" + migrationsTable + "'",
		migrating:     sqliteLock,
		onConflict:    "ON CONFLICT (%s) DO UPDATE SET ", proposed: "excluded.%s",
		keepFirst: "ON CONFLICT (idempotency) DO NOTHING",
	}
	postgres = dialect{
		name: "postgres", goose: goose.DialectPostgres,
		readLevel: sql.LevelRepeatableRead, writeLevel: sql.LevelReadCommitted, forUpdate: " FOR UPDATE",
		begin: postgresEndIfAbandoned,
		hasMigrations: "SELECT COUNT(*) > 0 FROM pg_tables" +
			" WHERE schemaname = current_schema() AND tablename = '" + migrationsTable + "'",
		migrating:  postgresLock,
		onConflict: "ON CONFLICT (%s) DO UPDATE SET ", proposed: "excluded.%s",
		keepFirst: "ON CONFLICT (idempotency) DO NOTHING",
	}
	mysqlDialect = dialect{
		name: "mysql", goose: goose.DialectMySQL,
		readLevel: sql.LevelRepeatableRead, writeLevel: sql.LevelReadCommitted, forUpdate: " FOR UPDATE",
		hasMigrations: "SELECT COUNT(*) > 0 FROM information_schema.tables" +
			" WHERE table_schema = DATABASE() AND table_name = '" + migrationsTable + "'",
		migrating:  mysqlLock,
		onConflict: "ON DUPLICATE KEY UPDATE %.0s", proposed: "VALUES(%s)",
		keepFirst: "ON DUPLICATE KEY UPDATE id = id",
	}
)

// replacing ends an INSERT so that a row with the same key gets the new values of the columns.
func (d *dialect) replacing(key string, columns ...string) string {
	return d.upsert(key, columns, func(string) string { return "" })
}

// adding is like replacing, but adds the new values to the old.
func (d *dialect) adding(table, key string, columns ...string) string {
	return d.upsert(key, columns, func(column string) string { return table + "." + column + " + " })
}

func (d *dialect) upsert(key string, columns []string, old func(string) string) string {
	sets := make([]string, len(columns))
	for i, column := range columns {
		sets[i] = column + " = " + old(column) + fmt.Sprintf(d.proposed, column)
	}
	return fmt.Sprintf(d.onConflict, key) + strings.Join(sets, ", ")
}

// commentsBy returns the table of comments, with the hint that makes a query use one of its indexes.
func (d *dialect) commentsBy(index string) string { return d.tableBy("sieve_comments", index) }

// tableBy is commentsBy for any table. Left to itself, MySQL reads an index from the first row of a status, and
// not from the page's. SQLite has no statistics, and so cannot know which of two indexes is the narrower.
func (d *dialect) tableBy(table, index string) string {
	switch d {
	case &mysqlDialect:
		return table + " FORCE INDEX (" + index + ")"
	case &sqlite:
		return table + " INDEXED BY " + table + "_" + index
	}
	return table
}
