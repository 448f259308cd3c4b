"""Every notice that a result can carry, declared once in the module of the step that finds it."""

from . import availability, fitting, loading, planning, reading, replay, scheduling, studies
from .kinds import KINDS, Effect, Notice, NoticeKind

__all__ = [
    "KINDS",
    "Effect",
    "Notice",
    "NoticeKind",
    "availability",
    "fitting",
    "loading",
    "planning",
    "reading",
    "replay",
    "scheduling",
    "studies",
]
