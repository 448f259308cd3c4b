"""How long a system lasts with given spares, for the whole, each subsystem and each NIIN."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sparewise.models import (
    Floats,
    Indenture,
    Ints,
    Lives,
    Pools,
    Series,
    pool_endurance_hours,
    pool_life_hours,
    pool_survival,
    survival_curves,
    system_lives,
)
from sparewise.schemas import notices

from ..units import HOURS_PER_DAY, days_or_none
from .planned_use_notices import planned_use_notices
from .results import EnduranceResult, Method, NiinLife, SubsystemLife
from .system_model import SystemModel

_CURVE_STEPS_TO_TARGET = 20
_CURVE_LENGTH_IN_TARGETS = 3
_SUBSYSTEMS_WITH_CURVES = 8
_FAMILIES_WITH_LIVES = 8


@dataclass(frozen=True, eq=False)
class Assessment:
    """The curves of `lives` are at `curve_hours`. `pool_lives` has a column for each pool.

    Its rows are the probability, and the mean, SD and endurance in hours. NaN is not known.
    """

    lives: Lives
    pool_lives: Floats
    standard_error: float | None = None


def curve_hours(model: SystemModel) -> Floats:
    steps = np.arange(_CURVE_STEPS_TO_TARGET * _CURVE_LENGTH_IN_TARGETS + 1)
    return model.settings.hours * (steps / _CURVE_STEPS_TO_TARGET)


def exact_probability(model: SystemModel, added: Ints) -> float:
    pools = model.pools.adding(added)
    return float(survival_curves(model.system, pools, model.settings.hours)[0, 0])


def assess_exactly(model: SystemModel, added: Ints) -> Assessment:
    settings, pools, subsystems = model.settings, model.pools.adding(added), model.layout.subsystems
    one_ship = pools.on_one_ship()
    pool_lives = [
        pool_survival(one_ship, settings.hours).alive[:, 0],
        *pool_life_hours(one_ship),
        pool_endurance_hours(one_ship, settings.probability),
    ]
    lives = system_lives(model.system, pools, settings.probability, subsystems, curve_hours(model))
    # The figure that the plan is judged by is summed directly, not read off the curve.
    at_target = survival_curves(model.system, pools, settings.hours, subsystems)
    lives.curves[:, _CURVE_STEPS_TO_TARGET] = at_target[:, 0]
    figures = np.array(pool_lives)
    if (indenture := pools.indenture) is not None:
        tops = indenture.tops
        leading = tops[np.argsort(-lives.pool_shares[tops], kind="stable")[:_FAMILIES_WITH_LIVES]]
        figures[1:, tops] = np.nan
        figures[1:, leading] = _family_lives(one_ship, indenture, leading, settings.probability)
    return Assessment(lives, figures)


def _family_lives(pools: Pools, indenture: Indenture, tops: Ints, probability: float) -> Floats:
    """The mean, the SD and the endurance (rows) of these families."""
    members, own = indenture.only(tops)
    pools, tops = replace(pools.take(members), indenture=own), np.searchsorted(members, tops)
    each = tuple(Series(tops[[row]]) for row in range(len(tops)))
    lives = system_lives(Series(tops), pools, probability, each)
    return np.array([lives.mean_hours, lives.sd_hours, lives.endurance_hours])[:, 1:]


def method_of(model: SystemModel, added: Ints, standard_error: float | None) -> Method:
    if standard_error is not None:
        return "simulated"
    if model.cautious_families(added):
        return "lower_bound"
    return "approximate" if model.inputs.is_approximate else "exact"


def endurance_result(model: SystemModel, added: Ints, assessment: Assessment) -> EnduranceResult:
    lives = assessment.lives
    return EnduranceResult(
        system=model.inputs.system,
        days=model.settings.days,
        probability=float(lives.curves[0, _CURVE_STEPS_TO_TARGET]),
        **_life(lives.mean_hours[0], lives.sd_hours[0], lives.endurance_hours[0]),
        method=method_of(model, added, assessment.standard_error),
        standard_error=assessment.standard_error,
        other_mtbf_days=model.other_mtbf_days,
        other_failure_share=float(lives.pool_shares[len(model.niins) :].sum()),
        planned_use=float(model.planned_per_hour.sum()) * model.settings.hours * model.lists,
        subsystems=_subsystems(model, assessment),
        niins=_niins(model, added, assessment),
        curve_days=tuple((curve_hours(model) / HOURS_PER_DAY).tolist()),
        curve=tuple(lives.curves[0].tolist()),
        verification=None,
        unrated_niins=model.unrated_niins,
        screened_niins=model.screened_niins,
        settings=model.settings.model_dump(mode="json"),
        notices=(
            *model.notices,
            *notices.planning.FAMILY_LOWER_BOUND.naming(model.cautious_families(added)),
            *planned_use_notices(model, model.settings.hours),
        ),
    )


def _life(mean_hours: float, sd_hours: float, endurance_hours: float) -> dict[str, Any]:
    return {
        "mean_days": days_or_none(mean_hours),
        "sd_days": days_or_none(sd_hours),
        "endurance_days": days_or_none(endurance_hours),
    }


def _subsystems(model: SystemModel, assessment: Assessment) -> tuple[SubsystemLife, ...]:
    """A NIIN that spans several subsystems shares its failures among them by operating units."""
    lives, curves = assessment.lives, assessment.lives.curves[1:]
    pool, subsystem, units = (
        model.placements[name].to_numpy() for name in ("pool", "subsystem", "operating_copies")
    )
    shares = lives.pool_shares[pool] * units / model.niins["operating"].to_numpy()[pool]
    shares = np.bincount(subsystem + 1, shares, minlength=len(model.subsystems) + 1)[1:]
    leading = set(np.argsort(-shares, kind="stable")[:_SUBSYSTEMS_WITH_CURVES].tolist())
    return tuple(
        SubsystemLife(
            block_id=block_id,
            name=name,
            probability=float(curves[i, _CURVE_STEPS_TO_TARGET]),
            **_life(lives.mean_hours[i + 1], lives.sd_hours[i + 1], lives.endurance_hours[i + 1]),
            failure_share=float(shares[i]),
            curve=tuple(curves[i].tolist()) if i in leading else (),
        )
        for i, (block_id, name) in enumerate(model.subsystems.select("block_id", "name").rows())
    )


def _niins(model: SystemModel, added: Ints, assessment: Assessment) -> tuple[NiinLife, ...]:
    pools, niins = model.pools, model.niins
    shelf = model.for_each_pool(niins["on_hand"].to_numpy()) + added
    counts = np.column_stack([pools.installed, pools.required, pools.operating, shelf])
    rates = model.for_each_pool(niins[f"{model.settings.rates}_rate_per_hour"].to_numpy())
    planned = model.for_each_pool(model.planned_per_hour * model.settings.hours)
    figures = np.vstack([rates, planned, assessment.lives.pool_shares, assessment.pool_lives])
    return tuple(
        NiinLife(
            niin=niin,
            nomenclature=nomenclature,
            installed=installed,
            required=required,
            operating=operating,
            on_shelf=on_shelf,
            rate_per_hour=rate,
            probability=probability if probability >= 0 else None,
            **_life(*hours),
            failure_share=share,
            planned_use=planned_use,
        )
        for (
            (niin, nomenclature),
            (installed, required, operating, on_shelf),
            (rate, planned_use, share, probability, *hours),
        ) in zip(
            model.niins.select("niin", "nomenclature").rows(),
            counts.tolist(),
            figures.T.tolist(),
            strict=False,  # Other sources of failure are a pool, but no NIIN.
        )
    )
