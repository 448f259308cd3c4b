"""From files as people save them to validated, typed batches of rows."""

from .batches import Batch, read_batches
from .draft_blocks import draft_block, nearest_match
from .examining import examine
from .findings import Finding
from .sources import Source, Survey, survey

__all__ = [
    "Batch",
    "Finding",
    "Source",
    "Survey",
    "draft_block",
    "examine",
    "nearest_match",
    "read_batches",
    "survey",
]
