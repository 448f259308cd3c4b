"""The flags of `audit`."""

from pydantic import Field

from ..limits import MAX_COPIES
from .base import Settings
from .flags import SparesSettings


class AuditFlags(Settings):
    max_additions: int = Field(
        0, ge=0, le=MAX_COPIES, description="Buy up to this many more units, if that frees more."
    )
    protection: float = Field(
        0.9, gt=0, le=0.999999, description="The item rule's chance of meeting each NIIN's demand."
    )


class AuditSettings(SparesSettings, AuditFlags):
    budget: float | None = Field(
        None, ge=0, description="Add at most this total of what is minimized."
    )
