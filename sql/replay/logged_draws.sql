-- One row for each window and each NIIN that the log shows being drawn in it.
SELECT window_id, niin, sum(quantity)::BIGINT AS units
FROM (
    SELECT span, date, niin, quantity
    FROM log
    SEMI JOIN (FROM best_evidence WHERE source = 'events') USING (niin)
    WHERE counts OR ($planned AND action IN ('preventive', 'no_fault'))
) AS drawn
ASOF JOIN played_windows ON played_windows.span = drawn.span AND starts <= date
WHERE date < ends
GROUP BY ALL;
