-- +goose Up
-- details is JSON with the link, the text replied to and the metadata, and context_hash finds the replies to a text.
-- moderation is JSON with what moderators know of a comment. attention is 'reported' or 'appealed' until one decides.
SET @change = IF(EXISTS (SELECT 1 FROM information_schema.columns
    WHERE table_schema = DATABASE() AND table_name = 'sieve_comments' AND column_name = 'thread'), 'DO 0',
    'ALTER TABLE sieve_comments
        MODIFY author VARBINARY(1024) NOT NULL,
        ADD thread VARBINARY(1024),
        ADD reference VARBINARY(1024),
        ADD details MEDIUMBLOB,
        ADD context_hash BIGINT,
        ADD moderation MEDIUMBLOB,
        ADD attention VARBINARY(64),
        ADD group_id VARBINARY(64),
        ADD edited_at BIGINT NOT NULL DEFAULT 0,
        ADD INDEX by_author (author, created_at, id, scene, status),
        ADD INDEX by_thread (thread, scene, created_at, id),
        ADD INDEX by_reference (reference, created_at, id),
        ADD INDEX by_context (context_hash),
        ADD INDEX by_attention (attention, created_at, id),
        ADD INDEX by_group (group_id, status, created_at, id)');
PREPARE once FROM @change;
EXECUTE once;
DEALLOCATE PREPARE once;

-- The texts that a comment had before it was edited, each with the last revision and status that it had.
CREATE TABLE IF NOT EXISTS sieve_versions (
    comment_id VARBINARY(64) NOT NULL,
    revision   INTEGER NOT NULL,
    written_at BIGINT NOT NULL,
    status     VARBINARY(64) NOT NULL,
    original   MEDIUMBLOB NOT NULL,
    PRIMARY KEY (comment_id, revision)
) ENGINE = InnoDB;

-- Readers' reports. closed_in is the revision of the decision that closed one, or 0 while it is open.
CREATE TABLE IF NOT EXISTS sieve_reports (
    id         VARBINARY(64) NOT NULL PRIMARY KEY,
    comment_id VARBINARY(64) NOT NULL,
    scene      VARBINARY(320) NOT NULL,
    reporter   VARBINARY(1024) NOT NULL,
    reason     MEDIUMBLOB NOT NULL,
    closed_in  INTEGER NOT NULL,
    INDEX by_comment (comment_id, id),
    UNIQUE INDEX by_reporter (reporter, scene, comment_id)
) ENGINE = InnoDB;

-- The standings that have been given. ends_at is 0 for one that has no end.
CREATE TABLE IF NOT EXISTS sieve_authors (
    scene    VARBINARY(320) NOT NULL,
    author   VARBINARY(1024) NOT NULL,
    standing VARBINARY(64) NOT NULL,
    ends_at  BIGINT NOT NULL,
    set_by   VARBINARY(256) NOT NULL,
    set_at   BIGINT NOT NULL,
    PRIMARY KEY (scene, author)
) ENGINE = InnoDB;

-- A change of an author's standing is logged as a decision that has an author in place of a comment.
SET @change = IF(EXISTS (SELECT 1 FROM information_schema.columns
    WHERE table_schema = DATABASE() AND table_name = 'sieve_decisions' AND column_name = 'author'), 'DO 0',
    'ALTER TABLE sieve_decisions
        ADD author VARBINARY(1024),
        ADD INDEX by_author (author, scene),
        ADD INDEX by_comment (comment_id, id),
        ADD INDEX by_maker (made_by, id),
        ADD INDEX by_scene (scene, id),
        ADD INDEX by_outcome (outcome, id)');
PREPARE once FROM @change;
EXECUTE once;
DEALLOCATE PREPARE once;

-- Groups of near-duplicates that have grown lately. arrivals has the times of the last few, 8 bytes each.
-- settled is the status that a moderator gave the whole group, or is empty.
CREATE TABLE IF NOT EXISTS sieve_groups (
    id        VARBINARY(64) NOT NULL PRIMARY KEY,
    signature MEDIUMBLOB NOT NULL,
    arrivals  MEDIUMBLOB NOT NULL,
    settled   VARBINARY(64) NOT NULL,
    seen_at   BIGINT NOT NULL,
    INDEX by_time (seen_at)
) ENGINE = InnoDB;

-- Leads from a part of a fingerprint, hashed with its scene, to the group that had it last.
CREATE TABLE IF NOT EXISTS sieve_bands (
    band     BIGINT NOT NULL PRIMARY KEY,
    group_id VARBINARY(64) NOT NULL,
    seen_at  BIGINT NOT NULL,
    INDEX by_time (seen_at)
) ENGINE = InnoDB;

-- Which moderator is looking at which comment.
CREATE TABLE IF NOT EXISTS sieve_claims (
    comment_id VARBINARY(64) NOT NULL PRIMARY KEY,
    claimed_by VARBINARY(256) NOT NULL,
    ends_at    BIGINT NOT NULL
) ENGINE = InnoDB;

-- Entries and allow phrases that wait for an admin. digest is a hash of the scene, the kind and the phrase.
-- comment_id is empty unless the phrase comes from one comment. details is JSON.
CREATE TABLE IF NOT EXISTS sieve_proposals (
    id         VARBINARY(64) NOT NULL PRIMARY KEY,
    digest     VARBINARY(64) NOT NULL UNIQUE,
    scene      VARBINARY(320) NOT NULL,
    comment_id VARBINARY(64) NOT NULL,
    dismissed  BOOLEAN NOT NULL,
    details    MEDIUMBLOB NOT NULL,
    INDEX by_comment (comment_id),
    INDEX by_scene (scene, dismissed, id)
) ENGINE = InnoDB;

-- The receivers whose last attempt failed, by the SHA-256 of the URL. status is 0 if there was no answer.
CREATE TABLE IF NOT EXISTS sieve_failures (
    receiver VARBINARY(64) NOT NULL PRIMARY KEY,
    first_at BIGINT NOT NULL,
    last_at  BIGINT NOT NULL,
    status   INTEGER NOT NULL,
    cause    MEDIUMBLOB NOT NULL
) ENGINE = InnoDB;
