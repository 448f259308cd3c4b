-- The end of a system's dated exposure. The log does not set it, since it may list future jobs.
-- Reads: core.assets, core.failure_metrics, core.installations

SELECT greatest(
    (SELECT max(observed_to) FROM core.assets WHERE system = $system),
    (SELECT max(greatest(installed_on, removed_on, failed_on)) FROM core.installations WHERE system = $system),
    (SELECT max(end_date)::TIMESTAMP FROM core.failure_metrics WHERE system = $system)
);
