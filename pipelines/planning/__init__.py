"""Handing a system's rates and structure to the endurance and sparing models."""

from .inputs import SystemInputs, read_inputs
from .plan import plan_endurance, plan_spares
from .results import EnduranceResult, SparesResult
from .saving import current_plan_id, read_plan, save_endurance, save_plan

__all__ = [
    "EnduranceResult",
    "SparesResult",
    "SystemInputs",
    "current_plan_id",
    "plan_endurance",
    "plan_spares",
    "read_inputs",
    "read_plan",
    "save_endurance",
    "save_plan",
]
