"""Handing mission files, and the stored records that they name, to the mission models."""

from .comparison import compare_missions
from .effectiveness import assess_effectiveness
from .effectiveness_results import EffectivenessResult
from .records import Records
from .results import Candidate, MissionResult, ResolvedValue
from .stored_missions import EFFECTIVENESS, MISSIONS, save_effectiveness, save_mission

__all__ = [
    "EFFECTIVENESS",
    "MISSIONS",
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
