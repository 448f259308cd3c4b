-- The latest instant in a system's dated records.
-- Reads: core.assets, core.events, core.failure_metrics, core.installations

SELECT greatest(
    (SELECT max(date) FROM core.events WHERE system = $system),
    (SELECT max(observed_to) FROM core.assets WHERE system = $system),
    (SELECT max(greatest(installed_on, removed_on, failed_on)) FROM core.installations WHERE system = $system),
    (SELECT max(end_date)::TIMESTAMP FROM core.failure_metrics WHERE system = $system)
);
