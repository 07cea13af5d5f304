package store

import "time"

// Claimants returns who is looking at which of some comments.
func (t *Tx) Claimants(ids []string) (map[string]string, error) {
	claimants := map[string]string{}
	return claimants, inBatches(ids, func(set string, args []any) error {
		return t.each(func(scan scanner) error {
			var id, by string
			err := scan(&id, &by)
			claimants[id] = by
			return err
		}, "SELECT comment_id, claimed_by FROM sieve_claims WHERE comment_id IN "+set+" AND ends_at > ?",
			append(args, millis(Now()))...)
	})
}

// Claim gives a comment to a moderator until a time, unless another has it. It returns who has it now.
func (t *Tx) Claim(id, by string, until time.Time) (claimant string, err error) {
	_, err = t.exec("INSERT INTO sieve_claims (comment_id, claimed_by, ends_at) VALUES (?, ?, 0) "+
		t.dialect.replacing("comment_id", "comment_id"), id, by)
	if err != nil {
		return "", err
	}
	_, err = t.exec("UPDATE sieve_claims SET claimed_by = ?, ends_at = ?"+
		" WHERE comment_id = ? AND (claimed_by = ? OR ends_at <= ?)", by, millis(until), id, by, millis(Now()))
	if err != nil {
		return "", err
	}
	err = t.one(into(&claimant), "SELECT claimed_by FROM sieve_claims WHERE comment_id = ?", id)
	return claimant, err
}

// ReleaseClaims ends all of a moderator's claims but one.
func (t *Tx) ReleaseClaims(by, kept string) error {
	_, err := t.exec("DELETE FROM sieve_claims WHERE claimed_by = ? AND comment_id <> ?", by, kept)
	return err
}

// ExpireClaims deletes the claims that ended before a time.
func (t *Tx) ExpireClaims(before time.Time) error {
	_, err := t.exec("DELETE FROM sieve_claims WHERE ends_at < ?", millis(before))
	return err
}
