-- One row for each day on which the log has a failure, as days since 1970.
-- Reads: logged_instants

SELECT DISTINCT date::DATE - DATE '1970-01-01' AS day FROM logged_instants WHERE repairs > 0;
