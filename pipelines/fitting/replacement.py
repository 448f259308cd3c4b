"""For each part with a fitted life, the age at which to change it, or why that does not pay."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sparewise.models import Hazard, lives
from sparewise.schemas import InputError, ReplacementSettings, Result

from ..store import edit_store
from ..stored_results import ResultTable
from .failure_modes import planned_hazard
from .fit import fitted_store, read_fit
from .life_results import LifeFit
from .notices import fit_notices, law_notices

_WHY_NOT = {
    "constant": "no clear wear-out in the records",
    "infant_mortality": "a new unit fails sooner than an old one",
    "wear_out": "a failure costs too little more than a planned change",
}


@dataclass(frozen=True, kw_only=True)
class NiinReplacement:
    """Ages are in energised hours. With no `replace_at_hours`, `reason` says why.

    `saving` is the share of the cost of running to failure that replacement avoids, and
    `cost_per_hour` is for one position, in planned changes. `failed_share` of the units still
    fail before their change.
    """

    niin: str
    failures: int
    shape: float | None
    mean_life_hours: float | None = None
    replace_at_hours: float | None = None
    saving: float = 0.0
    cost_per_hour: float | None = None
    failed_share: float | None = None
    reason: str | None = None


@dataclass(frozen=True, kw_only=True)
class ReplacementResult(Result):
    """`niins` has each NIIN that has failed, the greatest saving first."""

    replacement_id: int = 0
    system: str
    cost_ratio: float
    niins: tuple[NiinReplacement, ...]
    settings: dict[str, Any]


REPLACEMENTS = ResultTable(
    ReplacementResult,
    "out.replacements",
    "replacement_id",
    ReplacementSettings,
    row_tables={"niins": "out.replacement_niins"},
)


def plan_replacements(db: Path, system: str, settings: ReplacementSettings) -> ReplacementResult:
    with fitted_store(db, {system: settings}) as database:
        fits = read_fit(database, [system]).lives
        found = [
            *law_notices(database, system, modelled_only=False),
            *fit_notices(database, system, predictive=False),
        ]
        file_ids = database.column("store/file_ids", system=system)
    if not fits:
        raise InputError(
            f"{system} has no failure on record, so no life to replace a part by. Load lifetimes, "
            "installations, or events with serials or positions."
        )
    niins = [_replacement(life, settings.cost_ratio) for life in fits]
    result = ReplacementResult(
        system=system,
        cost_ratio=settings.cost_ratio,
        niins=tuple(sorted(niins, key=lambda each: (-each.saving, each.mean_life_hours is None))),
        settings=settings.model_dump(mode="json"),
        notices=tuple(found),
    )
    with edit_store(db) as database:
        return REPLACEMENTS.save(database, result, file_ids)


def _replacement(life: LifeFit, cost_ratio: float) -> NiinReplacement:
    shape, pattern, hazard = life.shape, life.pattern, planned_hazard(life)
    if hazard is None and life.stated_shape and life.stated_scale_hours and _allows_stated(life):
        shape, hazard = life.stated_shape, Hazard.of(life.stated_shape, life.stated_scale_hours)
        pattern = "wear_out" if shape > 1 else "constant"
    known: dict[str, Any] = {"niin": life.niin, "failures": life.failures, "shape": shape}
    reason = _WHY_NOT[pattern] if pattern else f"no estimate: {life.no_estimate_reason}"
    if pattern != "wear_out" or hazard is None:
        return NiinReplacement(**known, reason=reason)
    best = lives.best_replacement(hazard, cost_ratio)
    return NiinReplacement(
        **known,
        mean_life_hours=hazard.mean_and_sd_hours[0],
        replace_at_hours=best.age_hours,
        saving=best.saving,
        cost_per_hour=best.cost_per_hour,
        failed_share=best.failed_share,
        reason=None if best.age_hours else reason,
    )


def _allows_stated(life: LifeFit) -> bool:
    """A stated shape stands in only where the lives are too few to contradict it."""
    if life.shape is None:
        return True
    return (life.shape_low or 0) <= (life.stated_shape or 0) <= (life.shape_high or 0)
