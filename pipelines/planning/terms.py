"""What a list is judged by and limited to, from the settings and the parts list."""

import numpy as np
import polars as pl

from sparewise.models import MAX_SPARES, Cap, Floats, Ints, Terms
from sparewise.schemas import (
    InputError,
    ListSettings,
    Measure,
    did_you_mean,
    listed,
    naming,
    tables,
)

from .system_model import SystemModel

MINIMUMS_PAST_A_LIMIT = "The min_spares alone go past the budget or a cap. Lower them, or raise it."

_COLUMNS = {"cost": "unit_cost", "weight": "weight", "volume": "volume"}


def choose_measure(model: SystemModel, settings: ListSettings) -> tuple[Measure, list[str]]:
    """What to minimize, with a warning if missing prices decided it."""
    if settings.minimize is not None:
        return settings.minimize, []
    unpriced = _lacking(model, "cost")
    if not unpriced:
        return "cost", []
    if model.niins["unit_cost"].is_null().all():
        return "count", []
    if settings.budget is not None:
        # A sum of money taken for a count of spares would give a list far beyond it.
        raise InputError(
            f"--budget could be money or a count, because some NIINs have no price: "
            f"{listed(unpriced)}. Fill in their unit_cost, or add --minimize count."
        )
    finding = "The count was minimized, not the cost, because these NIINs have no price above zero"
    return "count", naming(finding, unpriced)


def terms_for(model: SystemModel, settings: ListSettings, measure: Measure) -> Terms:
    """The limits are for the whole group, and the optimiser works on one list."""
    limits = {
        "cost": settings.max_cost,
        "weight": settings.max_weight,
        "volume": settings.max_volume,
    }
    fewest, most = _bounds(model, settings)
    return Terms(
        unit_amounts=_required_amounts(model, measure),
        fewest=model.for_each_pool(fewest),
        most=model.for_each_pool(most),
        budget=None if settings.budget is None else settings.budget / model.lists,
        caps=tuple(
            Cap(_required_amounts(model, name), limit / model.lists)
            for name, limit in limits.items()
            if limit is not None
        ),
        seconds=settings.time_limit or Terms.seconds,
    )


def group_total(model: SystemModel, added: Ints, measure: str) -> float | None:
    """None where a NIIN on the list has no amount, since the sum would then mislead."""
    amounts = _amounts(model, measure)
    on_list = added[: len(amounts)] > 0
    if np.isnan(amounts[on_list]).any() or np.isnan(amounts).all():
        return None
    return round(float(amounts[on_list] @ added[: len(amounts)][on_list]) * model.lists, 6)


def _amounts(model: SystemModel, measure: str) -> Floats:
    """NaN where the amount is missing or zero: nothing is taken as free."""
    if measure == "count":
        return np.ones(len(model.niins))
    amounts = model.niins[_COLUMNS[measure]].to_numpy()
    return np.where(amounts > 0, amounts, np.nan)


def _lacking(model: SystemModel, measure: str) -> list[str]:
    return model.niins["niin"].filter(np.isnan(_amounts(model, measure))).to_list()


def _required_amounts(model: SystemModel, measure: str) -> Floats:
    if lacking := _lacking(model, measure):
        raise InputError(
            f"The list's {measure} cannot be worked out, because these NIINs have no "
            f"{_COLUMNS[measure]} above zero: {listed(lacking)}. Fill it in the parts list."
        )
    return model.for_each_pool(_amounts(model, measure), for_other_sources=1)


def _bounds(model: SystemModel, settings: ListSettings) -> tuple[Ints, Ints]:
    """The fewest and most spares to add. A flag overrides the parts list."""
    at_least = _with_overrides(model.niins, "min_spares", settings.min_spares).fill_null(0)
    at_most = _with_overrides(model.niins, "max_spares", settings.max_spares).fill_null(MAX_SPARES)
    if crossed := model.niins["niin"].filter(at_least > at_most).to_list():
        raise InputError(f"min_spares is above max_spares for {listed(crossed)}. Change one.")
    on_hand = model.niins["on_hand"].to_numpy()
    return np.maximum(at_least.to_numpy() - on_hand, 0), np.maximum(at_most.to_numpy() - on_hand, 0)


def _with_overrides(niins: pl.DataFrame, column: str, overrides: dict[str, int]) -> pl.Series:
    values = niins[column].clone()
    for typed, count in overrides.items():
        try:
            row = niins["niin"].index_of(tables.normalize_niin(typed))
        except ValueError:
            row = None
        if row is None:
            hint = did_you_mean(typed, niins["niin"]) or " Check it against the parts list."
            raise InputError(f"{column} names {typed!r}, which is not a modelled NIIN.{hint}")
        values[row] = count
    return values
