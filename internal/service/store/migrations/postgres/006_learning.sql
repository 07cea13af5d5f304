-- +goose Up
-- The model that a scene uses. It changes with a version, like the definition.
ALTER TABLE sieve_scenes ADD model_id TEXT COLLATE "C";

-- suspected is 1 if a model suspects a comment that the scene's lists would let through, and otherwise null.
ALTER TABLE sieve_comments ADD suspected INTEGER;
CREATE INDEX sieve_comments_by_suspicion ON sieve_comments (suspected, scene, created_at, id)
    WHERE suspected IS NOT NULL;

-- The last few models of each scene. summary is JSON.
CREATE TABLE sieve_models (
    id      TEXT COLLATE "C" NOT NULL PRIMARY KEY,
    scene   TEXT COLLATE "C" NOT NULL,
    summary TEXT NOT NULL,
    file    BYTEA NOT NULL
);
CREATE INDEX sieve_models_by_scene ON sieve_models (scene, id);

-- Each learning scene's rounds of training. One node at a time holds the lease. last_round is JSON.
CREATE TABLE sieve_training (
    scene         TEXT COLLATE "C" NOT NULL PRIMARY KEY,
    requested     BOOLEAN NOT NULL,
    lease         TEXT COLLATE "C" NOT NULL,
    lease_ends_at BIGINT NOT NULL,
    ended_at      BIGINT NOT NULL,
    last_round    TEXT NOT NULL
);

-- Labelled texts that were imported. digest is a hash of the scene, the author and the text.
CREATE TABLE sieve_examples (
    digest   TEXT COLLATE "C" NOT NULL PRIMARY KEY,
    scene    TEXT COLLATE "C" NOT NULL,
    harmful  BOOLEAN NOT NULL,
    author   BYTEA NOT NULL,
    original BYTEA NOT NULL
);
CREATE INDEX sieve_examples_by_scene ON sieve_examples (scene, digest);
CREATE INDEX sieve_examples_by_author ON sieve_examples (author, scene);
