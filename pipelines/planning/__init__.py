"""Handing a system's rates and structure to the endurance and sparing models."""

from .building import build_model, idle_branch_warnings
from .inputs import SystemInputs, read_inputs
from .plan import plan_endurance, plan_spares, working_on
from .results import EnduranceResult, SparesResult
from .saving import current_plan_id, read_plan, save_endurance, save_plan
from .system_model import SystemModel
from .terms import MINIMUMS_PAST_A_LIMIT, choose_measure, group_total, terms_for
from .wear import wearing_out

__all__ = [
    "MINIMUMS_PAST_A_LIMIT",
    "EnduranceResult",
    "SparesResult",
    "SystemInputs",
    "SystemModel",
    "build_model",
    "choose_measure",
    "current_plan_id",
    "group_total",
    "idle_branch_warnings",
    "plan_endurance",
    "plan_spares",
    "read_inputs",
    "read_plan",
    "save_endurance",
    "save_plan",
    "terms_for",
    "wearing_out",
    "working_on",
]
