"""What `availability` accepts: its flags, and the file of a depot and its bases."""

from .flags import AvailabilityFlags, AvailabilitySettings, DemandSettings, EchelonSettings
from .network_file import NetworkFile, Part

__all__ = [
    "AvailabilityFlags",
    "AvailabilitySettings",
    "DemandSettings",
    "EchelonSettings",
    "NetworkFile",
    "Part",
]
