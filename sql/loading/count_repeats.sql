-- One row for each file with records that an older file holds too.
SELECT repeated_in_file_id AS file_id, count(*) AS repeats FROM core.repeats GROUP BY ALL;
