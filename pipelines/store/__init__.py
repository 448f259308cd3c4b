"""The DuckDB store: opening it safely, its format, and running SQL on it."""

from .access import NoStoreError, edit_store, read_store, sole_run, store_path
from .appends import appending
from .database import Database, template, utc_now
from .engines import streaming
from .exporting import choose_relations, write_parquet
from .input_tables import check_declared, record_keys_view, with_record_key
from .migrations import PRODUCT_VERSION, analysts_views
from .querying import run_query
from .swapping import own_files
from .systems import WHOLE_SHIP, choose_system, match_system

__all__ = [
    "PRODUCT_VERSION",
    "WHOLE_SHIP",
    "Database",
    "NoStoreError",
    "analysts_views",
    "appending",
    "check_declared",
    "choose_relations",
    "choose_system",
    "edit_store",
    "match_system",
    "own_files",
    "read_store",
    "record_keys_view",
    "run_query",
    "sole_run",
    "store_path",
    "streaming",
    "template",
    "utc_now",
    "with_record_key",
    "write_parquet",
]
