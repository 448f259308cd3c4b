SELECT *, row_number AS "row"
FROM where_used
WHERE system = $system AND niin = $niin
ORDER BY file, row_number;
