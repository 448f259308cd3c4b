"""A part's lives on Weibull paper and as a survival curve, and a fleet's cumulative repairs."""

from statistics import NormalDist

import numpy as np
import polars as pl
from markupsafe import Markup

from sparewise.models import Floats
from sparewise.pipelines import fitting

from .axes import Axis
from .lines import Series, line_chart

_CURVE_POINTS = 60
# A stored curve of this many steps may have been thinned.
_THINNED_STEPS = 100
_AGE = "Age, energised hours"


def survival_chart(
    title: str, life: fitting.LifeFit, steps: pl.DataFrame, rate_per_hour: float
) -> Markup:
    ages = steps["age_hours"].to_list()
    survival, low, high = (steps[f"survival{end}"].to_list() for end in ("", "_low", "_high"))
    estimate = "Kaplan-Meier" if steps["survival_low"].count() else "Turnbull"
    hours = np.linspace(0, ages[-1], _CURVE_POINTS)
    laws = _failed_shares(life, hours, rate_per_hour)
    return line_chart(
        title,
        [
            Series(estimate, ages, survival, "steps", low, high),
            *(_law(name, hours, 1 - failed) for name, failed in laws.items()),
        ],
        x=Axis(_AGE, low=0, high=ages[-1]),
        y=Axis("Still working", percent=True, low=0, high=1),
        height_px=190,
    )


def probability_plot(
    title: str, life: fitting.LifeFit, steps: pl.DataFrame, rate_per_hour: float
) -> Markup | None:
    """Weibull lives lie on a straight line. None with fewer than two points to show."""
    ages, survival = steps["age_hours"].to_numpy(), steps["survival"].to_numpy()
    before = np.r_[1.0, survival[:-1]]
    # The middle of a step stands for its failure, as a median rank does.
    has_every_failure = len(steps) < _THINNED_STEPS and not steps["survival_low"].has_nulls()
    failed = 1 - ((before + survival) / 2 if has_every_failure else survival)
    shown = (before - survival > 1e-6) & (ages > 0) & (failed < 1)
    if shown.sum() < 2:
        return None
    ages, failed = ages[shown], failed[shown]
    hours = np.geomspace(ages[0] / 1.2, ages[-1] * 1.2, _CURVE_POINTS)
    laws = _failed_shares(life, hours, rate_per_hour)
    return line_chart(
        title,
        [
            Series("Records", ages.tolist(), failed.tolist(), "points"),
            *(_law(name, hours, shares) for name, shares in laws.items()),
        ],
        x=Axis(_AGE, paper="log", low=hours[0], high=hours[-1]),
        y=Axis(
            "Failed",
            percent=True,
            paper="weibull",
            low=failed[0] / 2,
            high=1 - (1 - failed[-1]) ** 1.5,
        ),
        height_px=190,
    )


def repairs_chart(fleet: fitting.FleetTrend, steps: pl.DataFrame) -> Markup:
    ages = [0.0, *steps["age_hours"]]
    mean, low, high = ([0.0, *steps[f"repairs{end}"]] for end in ("", "_low", "_high"))
    series = [Series("Records", ages, mean, "steps", *((low, high) if fleet.assets > 1 else ()))]
    if fleet.shape and fleet.scale_hours:
        hours = np.linspace(0, ages[-1], _CURVE_POINTS)
        law = (hours / fleet.scale_hours) ** fleet.shape
        series.append(Series("Power law", hours.tolist(), law.tolist()))
    return line_chart(
        "Mean cumulative repairs of one asset",
        series,
        x=Axis("The asset's age, energised hours", low=0, high=ages[-1]),
        y=Axis("Repairs", low=0),
        height_px=190,
    )


def _failed_shares(life: fitting.LifeFit, hours: Floats, rate_per_hour: float) -> dict[str, Floats]:
    hazards = {}
    if life.shape and life.scale_hours:
        hazards["Weibull"] = (hours / life.scale_hours) ** life.shape
    if (together := fitting.planned_hazard(life)) and len(together.shapes) > 1:
        hazards["Modes together"] = together.cumulative(hours)
    hazards["Constant rate"] = rate_per_hour * hours
    shares = {name: -np.expm1(-hazard) for name, hazard in hazards.items()}
    if life.lognormal_median_hours and life.lognormal_sigma and hours[0] > 0:
        logs = NormalDist(np.log(life.lognormal_median_hours), life.lognormal_sigma)
        shares["Lognormal"] = np.array([logs.cdf(each) for each in np.log(hours)])
    return shares


def _law(name: str, hours: Floats, shares: Floats) -> Series:
    """Each law keeps its colour from chart to chart."""
    style = 1 + ["Weibull", "Constant rate", "Lognormal", "Modes together"].index(name)
    return Series(name, hours.tolist(), shares.tolist(), style=style)
