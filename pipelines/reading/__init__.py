"""From files as people save them to validated, typed batches of rows."""

from .batches import Batch, read_batches
from .cells import Body, Row
from .column_formats import UnsettledFormatError
from .draft_blocks import draft_block, nearest_match, unit_remark
from .drafting.drafts import Block, Draft
from .drafting.folder_drafts import RATE_TABLES, FolderDrafter
from .drafting.samples import Sample
from .examining import SETTINGS_FILE, examine, read_blocks
from .fetched_rows import source_of_rows
from .files import content_hash, name_matches
from .findings import ONE_SITE, Finding
from .folders import examine_folders
from .parquet import as_text
from .periods import ANY_YEAR, periods_in
from .schema_checks import pooled_schema_check
from .sources import Source, survey
from .toml_text import toml_key, toml_value

__all__ = [
    "ANY_YEAR",
    "ONE_SITE",
    "RATE_TABLES",
    "SETTINGS_FILE",
    "Batch",
    "Block",
    "Body",
    "Draft",
    "Finding",
    "FolderDrafter",
    "Row",
    "Sample",
    "Source",
    "UnsettledFormatError",
    "as_text",
    "content_hash",
    "draft_block",
    "examine",
    "examine_folders",
    "name_matches",
    "nearest_match",
    "periods_in",
    "pooled_schema_check",
    "read_batches",
    "read_blocks",
    "source_of_rows",
    "survey",
    "toml_key",
    "toml_value",
    "unit_remark",
]
