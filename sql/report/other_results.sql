-- One row: the ids of a system's latest audit and availability run.
SELECT
    (SELECT max(audit_id) FROM out.audits WHERE system = $system) AS audit_id,
    (SELECT max(availability_id) FROM out.availability WHERE system = $system) AS availability_id;
