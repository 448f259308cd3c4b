"""Developing the next block, against buying more of this one."""

from .defects import DefectLaw
from .development import Fielding, Growth, Programme, missions_served

__all__ = ["DefectLaw", "Fielding", "Growth", "Programme", "missions_served"]
