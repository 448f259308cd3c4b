INSERT INTO lives
SELECT niin, 'lifetimes', NULL, entry_age_hours, age_hours, failed, false, count
FROM core.lifetimes
WHERE system = getvariable('system');

INSERT INTO evidence
SELECT
    niin, source, 1, coalesce(sum(copies) FILTER (failed), 0),
    ordered_sum((age_hours - entry_hours) * copies)
FROM lives
WHERE source = 'lifetimes'
GROUP BY niin, source;

INSERT INTO findings
SELECT 'failure_at_age_zero', niin, file_id, row_number
FROM core.lifetimes
WHERE system = getvariable('system') AND failed AND age_hours = entry_age_hours;
