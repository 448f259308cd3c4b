-- Failures, exposure and lives from the lifetimes table.
-- Reads: core.lifetimes
-- Changes: evidence, findings, lives

INSERT INTO lives
SELECT niin, 'lifetimes', NULL, entry_age_hours, age_hours, failed, false, count
FROM core.lifetimes
WHERE system = getvariable('system');

INSERT INTO evidence
SELECT
    niin, 'lifetimes', 1, coalesce(sum(count) FILTER (failed), 0),
    ordered_sum((age_hours - entry_age_hours) * count)
FROM core.lifetimes
WHERE system = getvariable('system')
GROUP BY niin;

INSERT INTO findings
SELECT 'failure_at_age_zero', niin, file_id, row_number
FROM core.lifetimes
WHERE system = getvariable('system') AND failed AND age_hours = entry_age_hours;
