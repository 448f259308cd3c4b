-- One row for each NIIN in the parts list, with each optional column of that list. Where its rows
-- disagree the safe value is taken, such as the highest price. The catalog fills the gaps.
CREATE OR REPLACE VIEW core.catalogue AS
WITH listed AS (
    SELECT system, niin, {attributes}
    FROM (
        FROM core.loaded_parts SEMI JOIN core.active_files USING (file_id, system)
        UNION ALL BY NAME
        FROM core.assumed_parts
    )
    GROUP BY system, niin
),

catalog AS (SELECT system, niin, {catalogued} FROM core.catalog GROUP BY system, niin)

SELECT listed.* REPLACE ({filled}) FROM listed LEFT JOIN catalog USING (system, niin);
