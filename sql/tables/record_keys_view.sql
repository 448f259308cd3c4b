-- One row for each loaded row, with what makes it the same record as another.
CREATE OR REPLACE TEMP VIEW record_keys AS
SELECT
    file_id,
    row_number,
    {day} AS day,
    {record},
    row({record}) AS record,
    {is_complete} AS is_complete,
    CASE WHEN is_complete AND NOT ({is_identified}) THEN row({outcome})::VARCHAR END AS outcome
FROM core.loaded_{table};
