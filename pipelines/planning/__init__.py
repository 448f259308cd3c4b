"""Handing a system's rates and structure to the endurance and sparing models."""

from .allocation import Requirement, curve_beyond, cut_short, endurance_requirement, find_list
from .assembly import build_model, idle_branch_notices
from .earlier_inputs import inputs_before
from .endurance import method_of
from .fitments import read_placements
from .inputs import SystemInputs, read_inputs
from .plan import (
    model_with_lives,
    plan_endurance,
    plan_spares,
    probability_of,
    quick_list,
    working_on,
)
from .planned_use_notices import planned_use_notices
from .purchases import search_for_list
from .results import (
    PROVABLE_METHODS,
    EnduranceResult,
    FamilyLine,
    Method,
    SparesLine,
    SparesList,
    SparesResult,
    Verification,
)
from .scenarios import is_simulated
from .simulated_endurance import simulated_probability, verify
from .simulated_search import list_by_simulation
from .standing_notices import standing_replay, store_notices_for
from .stored_plans import (
    ENDURANCES,
    PLANS,
    changed_files,
    current_plan_id,
    is_fit_of,
    plan_notices,
    read_plan,
    save_plan,
)
from .system_model import SystemModel
from .terms import choose_measure, list_totals, stock_limits, terms_for, total, unit_amounts
from .weibull_lives import life_notices
from .whole_ship import read_ship_inputs

__all__ = [
    "ENDURANCES",
    "PLANS",
    "PROVABLE_METHODS",
    "EnduranceResult",
    "FamilyLine",
    "Method",
    "Requirement",
    "SparesLine",
    "SparesList",
    "SparesResult",
    "SystemInputs",
    "SystemModel",
    "Verification",
    "build_model",
    "changed_files",
    "choose_measure",
    "current_plan_id",
    "curve_beyond",
    "cut_short",
    "endurance_requirement",
    "find_list",
    "idle_branch_notices",
    "inputs_before",
    "is_fit_of",
    "is_simulated",
    "life_notices",
    "list_by_simulation",
    "list_totals",
    "method_of",
    "model_with_lives",
    "plan_endurance",
    "plan_notices",
    "plan_spares",
    "planned_use_notices",
    "probability_of",
    "quick_list",
    "read_inputs",
    "read_placements",
    "read_plan",
    "read_ship_inputs",
    "save_plan",
    "search_for_list",
    "simulated_probability",
    "standing_replay",
    "stock_limits",
    "store_notices_for",
    "terms_for",
    "total",
    "unit_amounts",
    "verify",
    "working_on",
]
