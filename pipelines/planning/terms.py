"""What a list is judged by and limited to, from the settings and the parts list."""

from typing import Any

import numpy as np
import polars as pl

from sparewise.models import MAX_SPARES, Cap, Floats, Ints, Terms
from sparewise.schemas import (
    MEASURE_COLUMNS,
    InputError,
    ListSettings,
    Measure,
    Notice,
    did_you_mean,
    listed,
    notices,
)

from ..loading import part_numbers_of
from .system_model import SystemModel


def choose_measure(
    niins: pl.DataFrame, minimize: Measure | None, budget: float | None
) -> tuple[Measure, list[Notice]]:
    """What to minimize, with a notice if missing prices decided it."""
    if minimize is not None:
        return minimize, []
    unpriced = _lacking(niins, "cost")
    if not unpriced:
        return "cost", []
    if niins["unit_cost"].is_null().all():
        return "count", []
    if budget is not None:
        # A sum of money taken for a count of spares would give a list far beyond it.
        raise InputError(
            f"--budget could be money or a count, because some NIINs have no price: "
            f"{listed(unpriced)}. Fill in their unit_cost, or add --minimize count."
        )
    return "count", notices.planning.UNPRICED.naming(unpriced)


def terms_for(model: SystemModel, settings: ListSettings, measure: Measure) -> Terms:
    """The limits are for the whole group, and the optimiser works on one list."""

    def amounts(of: Measure) -> Floats:
        return model.for_each_pool(unit_amounts(model.niins, of), for_other_sources=1)

    def left(of: Measure, limit: float) -> float:
        return limit / model.lists - float((amounts(of) * model.bought).sum())

    pack = model.niins["pack_size"].fill_null(1).to_numpy()
    fewest, most = _bounds(model, settings, pack)
    return Terms(
        unit_amounts=amounts(measure),
        fewest=model.for_each_pool(fewest),
        most=model.for_each_pool(most),
        budget=None if settings.budget is None else left(measure, settings.budget),
        caps=tuple(Cap(amounts(of), left(of, limit)) for of, limit in settings.caps.items()),
        seconds=settings.time_limit or Terms.seconds,
        pack=model.for_each_pool(pack, for_other_sources=1),
    )


def list_totals(niins: pl.DataFrame, added: Ints, lists: int = 1) -> dict[str, Any]:
    """The `total_` fields of a result: the spares, and the sum of each measure."""
    totals = {f"total_{each}": total(niins, added, each, lists) for each in MEASURE_COLUMNS}
    return {"total_spares": int(added.sum()) * lists, **totals}


def total(niins: pl.DataFrame, added: Ints, measure: Measure, lists: int = 1) -> float | None:
    """None where a NIIN on the list has no amount, since the sum would then mislead."""
    amounts = _amounts(niins, measure)
    on_list = added[: len(amounts)] > 0
    if np.isnan(amounts[on_list]).any() or np.isnan(amounts).all():
        return None
    return round(float(amounts[on_list] @ added[: len(amounts)][on_list]) * lists, 6)


def unit_amounts(niins: pl.DataFrame, measure: Measure) -> Floats:
    """One unit's amount for each NIIN. All must have one."""
    if lacking := _lacking(niins, measure):
        raise InputError(
            f"The list's {measure} cannot be worked out, because these NIINs have no "
            f"{MEASURE_COLUMNS[measure]} above zero: {listed(lacking)}. Fill it in, or use "
            "--minimize count with no cap on it."
        )
    return _amounts(niins, measure)


def _amounts(niins: pl.DataFrame, measure: Measure) -> Floats:
    """NaN where the amount is missing or zero: nothing is taken as free."""
    if measure == "count":
        return np.ones(len(niins))
    amounts = niins[MEASURE_COLUMNS[measure]].to_numpy()
    return np.where(amounts > 0, amounts, np.nan)


def _lacking(niins: pl.DataFrame, measure: Measure) -> list[str]:
    return niins["niin"].filter(np.isnan(_amounts(niins, measure))).to_list()


def stock_limits(model: SystemModel, settings: ListSettings) -> tuple[Ints, Ints]:
    """Each NIIN's `min_spares` and `max_spares`. A flag overrides the parts list."""
    at_least = _with_overrides(model.niins, "min_spares", settings.min_spares).fill_null(0)
    at_most = _with_overrides(model.niins, "max_spares", settings.max_spares).fill_null(MAX_SPARES)
    if crossed := model.niins["niin"].filter(at_least > at_most).to_list():
        raise InputError(f"min_spares is above max_spares for {listed(crossed)}. Change one.")
    return at_least.to_numpy() * ~model.is_sealed, at_most.to_numpy() * ~model.is_sealed


def _bounds(model: SystemModel, settings: ListSettings, pack: Ints) -> tuple[Ints, Ints]:
    """The fewest and most spares to add, in whole packs."""
    at_least, at_most = stock_limits(model, settings)
    on_hand = model.niins["on_hand"].to_numpy()
    is_crowded = (model.for_each_pool(on_hand - at_most) > 0) & (model.bought > 0)
    if crowded := model.niins["niin"].filter(is_crowded[: len(on_hand)]).to_list():
        raise InputError(
            f"Planned use takes more than the max_spares of {listed(crowded)}. Raise that limit, "
            "or drop --planned."
        )
    fewest = -(-np.maximum(at_least - on_hand, 0) // pack) * pack
    most = np.maximum(at_most - on_hand, 0) // pack * pack
    if between := model.niins["niin"].filter(fewest > most).to_list():
        raise InputError(
            f"No whole number of packs brings the stock of {listed(between)} between min_spares "
            "and max_spares. Change one, or the pack_size."
        )
    return fewest, most


def _with_overrides(niins: pl.DataFrame, column: str, overrides: dict[str, int]) -> pl.Series:
    values = niins[column].clone()
    known = part_numbers_of(niins if overrides else niins.clear())
    for typed, count in overrides.items():
        try:
            row = niins["niin"].index_of(known.resolve(typed))
        except ValueError:
            row = None
        if row is None:
            hint = did_you_mean(typed, niins["niin"]) or " Check it against the parts list."
            raise InputError(f"{column} names {typed!r}, which is not a modelled NIIN.{hint}")
        values[row] = count
    return values
