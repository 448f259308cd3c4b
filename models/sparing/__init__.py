"""The choice of spares: the options for each pool, the optimiser and the trade-off curve."""
