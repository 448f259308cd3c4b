-- What is left of an id after a spreadsheet has taken it for a number, or changed its case.
CREATE OR REPLACE MACRO core.id_key(id) AS
CASE
    WHEN regexp_full_match(id, '[0-9]+(\.[0-9]*)?')
        THEN regexp_replace(
            regexp_replace(regexp_replace(id, '^0+([0-9])', '\1'), '(\.[0-9]*?)0+$', '\1'), '\.$', ''
        )
    ELSE upper(id)
END;

-- One row for each way that a block is spelled, with the id that the block diagram uses. An exact
-- match wins. A spelling that could be either of two blocks matches neither.
CREATE OR REPLACE VIEW core.block_spellings AS
WITH diagram AS (
    SELECT system, block_id, parent_id
    FROM core.loaded_rbd SEMI JOIN core.active_files USING (file_id, system)
),

spellings AS (
    SELECT system, block_id AS spelling, true AS is_defined FROM diagram
    UNION
    SELECT system, parent_id, false FROM diagram
    UNION
    SELECT system, block_id, false
    FROM core.loaded_parts SEMI JOIN core.active_files USING (file_id, system)
    UNION
    SELECT system, block_id, false
    FROM core.loaded_impact SEMI JOIN core.active_files USING (file_id, system)
),

keyed AS (
    SELECT system, spelling, core.id_key(spelling) AS id_key, bool_or(is_defined) AS is_defined
    FROM spellings
    WHERE spelling IS NOT NULL
    GROUP BY system, spelling
)

SELECT
    system,
    spelling,
    CASE
        WHEN is_defined THEN spelling
        -- These stand for a blank, unless a block is really called so.
        WHEN id_key IN ('NA', 'NONE') AND count(*) FILTER (is_defined) OVER alike = 0 THEN NULL
        WHEN count(*) FILTER (is_defined) OVER alike = 1
            THEN min(spelling) FILTER (is_defined) OVER alike
        WHEN count(*) FILTER (is_defined) OVER alike = 0 THEN min(spelling) OVER alike
        ELSE spelling
    END AS block_id
FROM keyed
WINDOW alike AS (PARTITION BY system, id_key);

COMMENT ON COLUMN core.block_spellings.spelling IS 'A block''s id as some row writes it';
COMMENT ON COLUMN core.block_spellings.block_id IS 'The id that it is taken for; null for a blank';

-- One row for each row of the snapshots in force.
CREATE OR REPLACE VIEW core.rbd AS
SELECT loaded.* REPLACE (spellings.block_id AS parent_id)
FROM core.loaded_rbd AS loaded
SEMI JOIN core.active_files USING (file_id, system)
LEFT JOIN core.block_spellings AS spellings
    ON spellings.system = loaded.system AND spellings.spelling = loaded.parent_id;

CREATE OR REPLACE VIEW core.parts AS
SELECT loaded.* EXCLUDE (typed_niin, typed_parent_niin) REPLACE (spellings.block_id AS block_id)
FROM core.loaded_parts AS loaded
SEMI JOIN core.active_files USING (file_id, system)
LEFT JOIN core.block_spellings AS spellings
    ON spellings.system = loaded.system AND spellings.spelling = loaded.block_id
UNION ALL BY NAME
FROM core.assumed_parts;

CREATE OR REPLACE VIEW core.assets AS
FROM core.loaded_assets SEMI JOIN core.active_files USING (file_id, system)
UNION ALL BY NAME
FROM core.assumed_assets;

CREATE OR REPLACE VIEW core.impact AS
SELECT loaded.* EXCLUDE (typed_niin) REPLACE (spellings.block_id AS block_id)
FROM core.loaded_impact AS loaded
SEMI JOIN core.active_files USING (file_id, system)
LEFT JOIN core.block_spellings AS spellings
    ON spellings.system = loaded.system AND spellings.spelling = loaded.block_id;
