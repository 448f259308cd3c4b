"""The public functions: one module for each command, named after it.

`db` is the store: by default $SPAREWISE_DB, else `sparewise.duckdb`. `system` is needed only where
there are several. Bad input raises a `SparewiseError`, whose message gives the remedy.
"""
