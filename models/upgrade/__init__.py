"""Developing the next block, against buying more of this one."""

from .defects import DefectLaw
from .development import Growth, Programme, missions_served

__all__ = ["DefectLaw", "Growth", "Programme", "missions_served"]
