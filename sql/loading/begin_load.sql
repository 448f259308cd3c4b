INSERT INTO core.loads
SELECT coalesce(max(load_id), 0) + 1, now(), $product_version, NULL FROM core.loads
RETURNING load_id;
