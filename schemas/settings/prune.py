"""The flags of `prune`."""

from pydantic import Field

from ..limits import MAX_DAYS
from .base import Settings


class PruneSettings(Settings):
    keep_days: float = Field(
        ge=0, le=MAX_DAYS, description="Keep every result and load of this many past days."
    )
    dry_run: bool = Field(False, description="Say what would be deleted, and change nothing.")
