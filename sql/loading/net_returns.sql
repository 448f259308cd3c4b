-- Each return cancels the latest issues up to its date, of the same asset, part, job and action,
-- whichever file holds them. Returns are the rows with a negative quantity.
INSERT INTO core.netted_events
WITH counting AS NOT MATERIALIZED (
    SELECT
        file_id, row_number, date, quantity,
        (system, asset, niin, coalesce(ltrim(upper(job_id), '0'), ''), action) AS job
    FROM core.loaded_events
    SEMI JOIN core.active_files USING (file_id)
    ANTI JOIN core.repeats USING (file_id, row_number)
),

totals AS (
    SELECT *, row_number() OVER in_turn AS turn, sum(quantity) OVER in_turn AS total
    FROM counting
    WHERE job IN (
        SELECT job FROM counting WHERE quantity < 0 AND list_contains($file_ids::BIGINT[], file_id)
    )
    WINDOW in_turn AS (PARTITION BY job ORDER BY date, quantity < 0, file_id, row_number)
),

-- The units that are out after each row. A return cannot take them below none.
balances AS (
    SELECT *, total - least(min(total) OVER (PARTITION BY job ORDER BY turn), 0) AS balance
    FROM totals
),

netted AS (
    SELECT
        *,
        coalesce(lag(balance) OVER (PARTITION BY job ORDER BY turn), 0) AS before,
        greatest(min(balance) OVER (PARTITION BY job ORDER BY turn DESC) - before, 0) AS kept
    FROM balances
)

SELECT file_id, row_number, kept, if(before + quantity < 0, 'unmatched', 'returned')
FROM netted
WHERE kept <> quantity;

INSERT INTO core.loaded_rejects
SELECT
    file_id,
    row_number,
    coalesce(json_extract_string(files.headers, 'quantity'), 'quantity'),
    raw.events.quantity,
    'this reverses more than was issued, up to that date, for the same asset, part, job and action',
    'Load an export that includes the issue, or remove the row'
FROM (FROM core.netted_events WHERE reason = 'unmatched')
JOIN core.files USING (file_id)
LEFT JOIN raw.events USING (file_id, row_number);
