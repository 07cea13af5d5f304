package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// Tx runs statements for one piece of work, and is for one goroutine.
type Tx struct {
	ctx context.Context
	db  interface {
		ExecContext(context.Context, string, ...any) (sql.Result, error)
		QueryContext(context.Context, string, ...any) (*sql.Rows, error)
	}
	dialect  *dialect
	patience time.Duration
	watchdog *time.Timer // ends the work after patience; it runs only while a statement does
	writes   bool        // whether the work has tried to change anything
}

// start readies a statement, which has a "?" for each argument.
func (t *Tx) start(statement string, args []any) string {
	t.watchdog.Reset(t.patience)
	// PostgreSQL would refuse to compare with such a string. None is ever stored, nor is U+FFFF in a key.
	for i, arg := range args {
		if s, ok := arg.(string); ok && (!utf8.ValidString(s) || strings.Contains(s, "\x00")) {
			args[i] = "\uFFFF"
		}
	}
	if t.dialect != &postgres {
		return statement
	}
	var numbered []byte
	for n, part := range strings.Split(statement, "?") {
		if n > 0 {
			numbered = strconv.AppendInt(append(numbered, '$'), int64(n), 10)
		}
		numbered = append(numbered, part...)
	}
	return string(numbered)
}

// finish ends a statement, and returns its error as an [ErrUnavailable].
func (t *Tx) finish(err error) error {
	t.watchdog.Stop()
	switch cause := context.Cause(t.ctx); {
	case err == nil:
		return nil
	case errors.Is(cause, ErrUnavailable):
		return cause
	}
	return fmt.Errorf("%w: %w", ErrUnavailable, err)
}

// exec returns how many rows changed.
func (t *Tx) exec(statement string, args ...any) (n int64, err error) {
	t.writes = true
	result, err := t.db.ExecContext(t.ctx, t.start(statement, args), args...)
	if err == nil {
		n, err = result.RowsAffected()
	}
	return n, t.finish(err)
}

// scanner reads the columns of one row.
type scanner func(into ...any) error

// rowsPerProgress is how many rows are read between two resets of the watchdog, which would slow a long read.
const rowsPerProgress = 16

// each runs a query, and calls row for each of its rows.
func (t *Tx) each(row func(scanner) error, statement string, args ...any) error {
	rows, err := t.db.QueryContext(t.ctx, t.start(statement, args), args...)
	if err != nil {
		return t.finish(err)
	}
	for n := 1; err == nil && rows.Next(); n++ {
		err = row(rows.Scan)
		if n%rowsPerProgress == 0 {
			t.watchdog.Reset(t.patience)
		}
	}
	return t.finish(errors.Join(err, rows.Err(), rows.Close()))
}

// one returns [ErrNotFound] if there is no row.
func (t *Tx) one(row func(scanner) error, statement string, args ...any) error {
	found := false
	err := t.each(func(scan scanner) error {
		found = true
		return row(scan)
	}, statement, args...)
	if err == nil && !found {
		return ErrNotFound
	}
	return err
}

// column returns the first column of each row of a query.
func column[T any](t *Tx, statement string, args ...any) (values []T, err error) {
	err = t.each(func(scan scanner) error {
		var value T
		err := scan(&value)
		values = append(values, value)
		return err
	}, statement, args...)
	return values, err
}

// MaxCounted is where counts of waiting comments stop, so that they take no longer as the table grows.
const MaxCounted = 10_000

// countUpTo returns how many rows a FROM clause gives, or limit if there are more.
func (t *Tx) countUpTo(limit int, from string, args ...any) (n int, err error) {
	err = t.one(into(&n), "SELECT COUNT(*) FROM (SELECT 1 AS one FROM "+from+" LIMIT ?) AS counted",
		append(slices.Clip(args), limit)...)
	return n, err
}

// orNull returns what stores a value, or null in place of a zero one, which keeps it out of a partial index.
func orNull[T string | int64](value T) any {
	var zero T
	if value == zero {
		return nil
	}
	return value
}

// bytesOrNull is orNull for a column of bytes.
func bytesOrNull(text string) any {
	if text == "" {
		return nil
	}
	return []byte(text)
}

// into returns a reader of one row into some variables.
func into(columns ...any) func(scanner) error {
	return func(scan scanner) error { return scan(columns...) }
}

// A statement holds at most this many rows, and stops taking more at this many bytes.
// MySQL's smallest usual packet is 4 MB.
const batchRows, batchBytes = 500, 1 << 20

// insert puts rows between head and tail, in as few statements as is safe.
func (t *Tx) insert(head, tail string, n int, row func(i int) []any) error {
	var args []any
	rows, size := 0, 0
	for i := range n {
		values := row(i)
		for _, value := range values {
			switch value := value.(type) {
			case string:
				size += len(value)
			case []byte:
				size += len(value)
			}
		}
		args, rows = append(args, values...), rows+1
		if rows == batchRows || size >= batchBytes || i == n-1 {
			placeholders := repeat("("+repeat("?", len(values))+")", rows)
			if _, err := t.exec(head+" VALUES "+placeholders+" "+tail, args...); err != nil {
				return err
			}
			args, rows, size = args[:0], 0, 0
		}
	}
	return nil
}

// inBatches calls run with a few values at a time, and the "(?,?,…)" for them.
func inBatches[T any](values []T, run func(set string, args []any) error) error {
	for batch := range slices.Chunk(values, batchRows) {
		args := make([]any, len(batch))
		for i := range batch {
			args[i] = batch[i]
		}
		if err := run("("+repeat("?", len(batch))+")", args); err != nil {
			return err
		}
	}
	return nil
}

// repeat returns s n times, with commas between.
func repeat(s string, n int) string { return strings.Repeat(","+s, n)[1:] }

// conditions builds a WHERE clause.
type conditions struct {
	terms []string
	args  []any
}

func (c *conditions) add(term string, args ...any) {
	c.terms, c.args = append(c.terms, term), append(c.args, args...)
}

// equal adds a condition unless value is empty.
func (c *conditions) equal(column, value string) {
	if value != "" {
		c.add(column+" = ?", value)
	}
}

// equalBytes is equal for a column of bytes.
func (c *conditions) equalBytes(column, value string) {
	if value != "" {
		c.add(column+" = ?", []byte(value))
	}
}

// inScenes adds a condition on the column scene, unless scenes is empty.
func (c *conditions) inScenes(scenes []SceneKey) {
	args := make([]any, len(scenes))
	for i, scene := range scenes {
		args[i] = string(scene)
	}
	if len(args) > 0 {
		c.add("scene IN ("+repeat("?", len(args))+")", args...)
	}
}

func (c *conditions) where() string { return " WHERE " + strings.Join(c.terms, " AND ") }

// moment reads a time in milliseconds, of which 0 means none. What is no number, as SQLite lets an
// operator write, is some time long ago: a key that was revoked with CURRENT_TIMESTAMP is revoked.
type moment struct{ *time.Time }

func (m moment) Scan(value any) error {
	var ms sql.NullInt64
	if ms.Scan(value) != nil {
		ms.Int64 = 1
	}
	*m.Time = time.Time{}
	if ms.Int64 != 0 {
		*m.Time = time.UnixMilli(min(max(ms.Int64, 1), lastMoment)).UTC()
	}
	return nil
}

const lastMoment = 253402300799999 // of the year 9999, after which JSON has no times

func millis(t time.Time) int64 {
	if t.IsZero() {
		return 0
	}
	return t.UnixMilli()
}

// Now returns the time as it would be read back.
func Now() time.Time { return time.Now().UTC().Truncate(time.Millisecond) }
