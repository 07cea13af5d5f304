-- +goose Up
-- details is JSON with the link, the text replied to and the metadata, and context_hash finds the replies to a text.
-- moderation is JSON with what moderators know of a comment. attention is 'reported' or 'appealed' until one decides.
ALTER TABLE sieve_comments ADD thread BLOB;
ALTER TABLE sieve_comments ADD reference BLOB;
ALTER TABLE sieve_comments ADD details TEXT;
ALTER TABLE sieve_comments ADD context_hash BIGINT;
ALTER TABLE sieve_comments ADD moderation TEXT;
ALTER TABLE sieve_comments ADD attention TEXT;
ALTER TABLE sieve_comments ADD group_id TEXT;
ALTER TABLE sieve_comments ADD edited_at BIGINT NOT NULL DEFAULT 0;
CREATE INDEX sieve_comments_by_author ON sieve_comments (author, created_at, id, scene, status);
CREATE INDEX sieve_comments_by_thread ON sieve_comments (thread, scene, created_at, id)
    WHERE thread IS NOT NULL;
CREATE INDEX sieve_comments_by_reference ON sieve_comments (reference, created_at, id)
    WHERE reference IS NOT NULL;
CREATE INDEX sieve_comments_by_context ON sieve_comments (context_hash) WHERE context_hash IS NOT NULL;
CREATE INDEX sieve_comments_by_attention ON sieve_comments (attention, created_at, id)
    WHERE attention IS NOT NULL;
CREATE INDEX sieve_comments_by_group ON sieve_comments (group_id, status, created_at, id)
    WHERE group_id IS NOT NULL;

-- The texts that a comment had before it was edited, each with the last revision and status that it had.
CREATE TABLE sieve_versions (
    comment_id TEXT NOT NULL,
    revision   INTEGER NOT NULL,
    written_at BIGINT NOT NULL,
    status     TEXT NOT NULL,
    original   BLOB NOT NULL,
    PRIMARY KEY (comment_id, revision)
);

-- Readers' reports. closed_in is the revision of the decision that closed one, or 0 while it is open.
CREATE TABLE sieve_reports (
    id         TEXT NOT NULL PRIMARY KEY,
    comment_id TEXT NOT NULL,
    scene      TEXT NOT NULL,
    reporter   BLOB NOT NULL,
    reason     BLOB NOT NULL,
    closed_in  INTEGER NOT NULL
);
CREATE INDEX sieve_reports_by_comment ON sieve_reports (comment_id, id);
CREATE UNIQUE INDEX sieve_reports_by_reporter ON sieve_reports (reporter, scene, comment_id);

-- The standings that have been given. ends_at is 0 for one that has no end.
CREATE TABLE sieve_authors (
    scene    TEXT NOT NULL,
    author   BLOB NOT NULL,
    standing TEXT NOT NULL,
    ends_at  BIGINT NOT NULL,
    set_by   TEXT NOT NULL,
    set_at   BIGINT NOT NULL,
    PRIMARY KEY (scene, author)
);

-- A change of an author's standing is logged as a decision that has an author in place of a comment.
ALTER TABLE sieve_decisions ADD author BLOB;
CREATE INDEX sieve_decisions_by_author ON sieve_decisions (author, scene) WHERE author IS NOT NULL;
CREATE INDEX sieve_decisions_by_comment ON sieve_decisions (comment_id, id);
CREATE INDEX sieve_decisions_by_maker ON sieve_decisions (made_by, id);
CREATE INDEX sieve_decisions_by_scene ON sieve_decisions (scene, id);
CREATE INDEX sieve_decisions_by_outcome ON sieve_decisions (outcome, id);

-- Groups of near-duplicates that have grown lately. arrivals has the times of the last few, 8 bytes each.
-- settled is the status that a moderator gave the whole group, or is empty.
CREATE TABLE sieve_groups (
    id        TEXT NOT NULL PRIMARY KEY,
    signature BLOB NOT NULL,
    arrivals  BLOB NOT NULL,
    settled   TEXT NOT NULL,
    seen_at   BIGINT NOT NULL
);
CREATE INDEX sieve_groups_by_time ON sieve_groups (seen_at);

-- Leads from a part of a fingerprint, hashed with its scene, to the group that had it last.
CREATE TABLE sieve_bands (
    band     INTEGER NOT NULL PRIMARY KEY,
    group_id TEXT NOT NULL,
    seen_at  BIGINT NOT NULL
);
CREATE INDEX sieve_bands_by_time ON sieve_bands (seen_at);

-- Which moderator is looking at which comment.
CREATE TABLE sieve_claims (
    comment_id TEXT NOT NULL PRIMARY KEY,
    claimed_by TEXT NOT NULL,
    ends_at    BIGINT NOT NULL
);

-- Entries and allow phrases that wait for an admin. digest is a hash of the scene, the kind and the phrase.
-- comment_id is empty unless the phrase comes from one comment. details is JSON.
CREATE TABLE sieve_proposals (
    id         TEXT NOT NULL PRIMARY KEY,
    digest     TEXT NOT NULL UNIQUE,
    scene      TEXT NOT NULL,
    comment_id TEXT NOT NULL,
    dismissed  BOOLEAN NOT NULL,
    details    TEXT NOT NULL
);
CREATE INDEX sieve_proposals_by_comment ON sieve_proposals (comment_id);
CREATE INDEX sieve_proposals_by_scene ON sieve_proposals (scene, dismissed, id);

-- The receivers whose last attempt failed, by the SHA-256 of the URL. status is 0 if there was no answer.
CREATE TABLE sieve_failures (
    receiver TEXT NOT NULL PRIMARY KEY,
    first_at BIGINT NOT NULL,
    last_at  BIGINT NOT NULL,
    status   INTEGER NOT NULL,
    cause    BLOB NOT NULL
);
