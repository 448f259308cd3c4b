"""From files as people save them to validated, typed batches of rows."""

from .batches import Batch, read_batches
from .draft_blocks import draft_block, nearest_match
from .examining import examine, read_blocks
from .files import name_matches
from .findings import Finding
from .sources import Source, Survey, survey

__all__ = [
    "Batch",
    "Finding",
    "Source",
    "Survey",
    "draft_block",
    "examine",
    "name_matches",
    "nearest_match",
    "read_batches",
    "read_blocks",
    "survey",
]
