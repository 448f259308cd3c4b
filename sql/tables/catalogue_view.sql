-- One row for each NIIN in the parts list, with each optional column of that list. Where its rows
-- disagree the safe value is taken, such as the highest price.
CREATE OR REPLACE VIEW core.catalogue AS
SELECT system, niin, {attributes}
FROM core.loaded_parts
SEMI JOIN core.active_files USING (file_id, system)
GROUP BY system, niin;
