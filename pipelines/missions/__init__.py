"""Handing mission files, and the stored records that they name, to the mission models."""

from .comparison import compare_missions
from .effectiveness import assess_effectiveness
from .records import Records
from .results import Candidate, EffectivenessResult, MissionResult, ResolvedValue
from .saving import save_effectiveness, save_mission

__all__ = [
    "Candidate",
    "EffectivenessResult",
    "MissionResult",
    "Records",
    "ResolvedValue",
    "assess_effectiveness",
    "compare_missions",
    "save_effectiveness",
    "save_mission",
]
