ALTER TABLE out.echelon_stock ADD COLUMN fill_rate DOUBLE;
ALTER TABLE out.echelon_stock ADD COLUMN parent VARCHAR;
ALTER TABLE out.echelon_stock ADD COLUMN reorder_point BIGINT;
ALTER TABLE out.echelon_stock ADD COLUMN order_quantity BIGINT;
COMMENT ON COLUMN out.echelon_stock.fill_rate IS 'The share of demands met from the shelf, if known';
COMMENT ON COLUMN out.echelon_stock.parent IS 'The assemblies that it repairs, if any';
COMMENT ON COLUMN out.echelon_stock.reorder_point IS
    'For a consumable: order when the stock on hand and on order, less backorders, falls to this';
COMMENT ON COLUMN out.echelon_stock.order_quantity IS 'For a consumable: the units in an order';
