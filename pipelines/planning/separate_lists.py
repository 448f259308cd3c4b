"""What a whole ship's list gives each system, and what it saves against a list for each."""

from dataclasses import replace

import numpy as np
import polars as pl

from sparewise.models import Ints, TooLargeError
from sparewise.schemas import InputError, Measure, SparesSettings

from .assembly import build_model
from .exact_search import least_list
from .results import EnduranceResult, SystemShare, Together
from .scenarios import is_simulated
from .system_model import SystemModel
from .terms import stock_limits, terms_for, total


def compare_with_separate_lists(
    ship: SystemModel,
    settings: SparesSettings,
    measure: Measure,
    listed: Ints | None,
    result: EnduranceResult,
) -> Together:
    """`ship` has the stock on hand, and `listed` is its list, if one reaches the target.

    Separate lists give the same chance that all systems last when each takes an equal share of
    the risk.
    """
    members = ship.inputs.members
    other_rate = (ship.other_rate_per_hour or 0.0) * settings.ships * settings.duty_cycle
    each = (settings.probability * float(np.exp(other_rate * settings.hours))) ** (1 / len(members))
    is_comparable = listed is not None and settings.budget is None and not settings.caps
    totals = _separate_totals(ship, settings, measure, each) if is_comparable else None
    chances = {subsystem.block_id: subsystem.probability for subsystem in result.subsystems}
    systems = tuple(
        SystemShare(
            system=member.system,
            probability=chances[member.system],
            separate_total=totals[number] if totals else None,
        )
        for number, member in enumerate(members)
    )
    if listed is None or totals is None:
        return Together(systems=systems)
    shared = total(ship.niins, listed, measure, ship.lists) or 0.0
    return Together(
        systems=systems,
        separate_target=each,
        separate_total=round(sum(totals), 6),
        saving=round(sum(totals) - shared, 6),
    )


def _separate_totals(
    ship: SystemModel, settings: SparesSettings, measure: Measure, target: float
) -> list[float] | None:
    """None if a system has no exact list of its own. Each pays the ship's prices."""
    alone = settings.model_copy(
        update={"probability": target, "observed_mdbcf": None, "other_mtbf": None}
        | {"min_spares": {}, "max_spares": {}, "max_mdbcf": None}
    )
    fewest, most = stock_limits(ship, settings)
    shared = ship.niins.select("niin", "unit_cost", "weight", "volume", "pack_size", "on_hand")
    shared = shared.with_columns(min_spares=fewest, max_spares=most)
    totals = []
    for member in ship.inputs.members:
        niins = member.niins.update(shared, on="niin", how="inner", include_nulls=True).sort("niin")
        # The first system that uses a NIIN gets its stock and its minimum.
        is_taken = pl.col("niin").is_in(niins["niin"].implode())
        shared = shared.with_columns(pl.col("on_hand", "min_spares") * ~is_taken)
        try:
            model = build_model(replace(member, niins=niins), alone).covering_planned_use()
            found = (
                None if is_simulated(model) else least_list(model, terms_for(model, alone, measure))
            )
        except (InputError, TooLargeError):
            found = None
        if found is None:
            return None
        totals.append(total(model.niins, found.added + model.bought, measure, model.lists) or 0.0)
    return totals
