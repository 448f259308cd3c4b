-- The number of lines in the log that fall in a span of observation.
-- Reads: logged_niins

SELECT coalesce(sum(lines), 0) FROM logged_niins;
