-- +goose Up
-- The model that a scene uses. It changes with a version, like the definition.
SET @change = IF(EXISTS (SELECT 1 FROM information_schema.columns
    WHERE table_schema = DATABASE() AND table_name = 'sieve_scenes' AND column_name = 'model_id'), 'DO 0',
    'ALTER TABLE sieve_scenes
        ADD model_id VARBINARY(64)');
PREPARE once FROM @change;
EXECUTE once;
DEALLOCATE PREPARE once;

-- suspected is 1 if a model suspects a comment that the scene's lists would let through, and otherwise null.
SET @change = IF(EXISTS (SELECT 1 FROM information_schema.columns
    WHERE table_schema = DATABASE() AND table_name = 'sieve_comments' AND column_name = 'suspected'), 'DO 0',
    'ALTER TABLE sieve_comments
        ADD suspected INTEGER,
        ADD INDEX by_suspicion (suspected, scene, created_at, id)');
PREPARE once FROM @change;
EXECUTE once;
DEALLOCATE PREPARE once;

-- The last few models of each scene. summary is JSON.
CREATE TABLE IF NOT EXISTS sieve_models (
    id      VARBINARY(64) NOT NULL PRIMARY KEY,
    scene   VARBINARY(320) NOT NULL,
    summary MEDIUMBLOB NOT NULL,
    file    MEDIUMBLOB NOT NULL,
    INDEX by_scene (scene, id)
) ENGINE = InnoDB;

-- Each learning scene's rounds of training. One node at a time holds the lease. last_round is JSON.
CREATE TABLE IF NOT EXISTS sieve_training (
    scene         VARBINARY(320) NOT NULL PRIMARY KEY,
    requested     BOOLEAN NOT NULL,
    lease         VARBINARY(64) NOT NULL,
    lease_ends_at BIGINT NOT NULL,
    ended_at      BIGINT NOT NULL,
    last_round    MEDIUMBLOB NOT NULL
) ENGINE = InnoDB;

-- Labelled texts that were imported. digest is a hash of the scene, the author and the text.
CREATE TABLE IF NOT EXISTS sieve_examples (
    digest   VARBINARY(64) NOT NULL PRIMARY KEY,
    scene    VARBINARY(320) NOT NULL,
    harmful  BOOLEAN NOT NULL,
    author   VARBINARY(1024) NOT NULL,
    original MEDIUMBLOB NOT NULL,
    INDEX by_scene (scene, digest),
    INDEX by_author (author, scene)
) ENGINE = InnoDB;
