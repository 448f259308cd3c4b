-- Rows are about to change while their files stay, so no fit may pass for current. A fit of an
-- earlier version never does.
UPDATE out.fits SET file_ids = [0] WHERE product_version = $product_version;
