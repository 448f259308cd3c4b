INSERT INTO core.store_format VALUES ($format, $product_version, now(), $views);
