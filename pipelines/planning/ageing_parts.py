"""The lives and present ages of the NIINs that are planned by age, as the models take them."""

import json
from dataclasses import dataclass

import numpy as np
import polars as pl

from sparewise.models import Floats, Hazard, Wear, simulation
from sparewise.schemas import EnduranceSettings, InputError, did_you_mean, listed

from ..fitting import find_asset
from .inputs import SystemInputs


@dataclass(frozen=True, eq=False)
class AgeingPart:
    """In calendar hours. The hazard is multiplied by a gamma factor of shape `hazard_shape`.

    `ages` is None where none is known, and the units are taken as new.
    """

    hazard: Hazard
    hazard_shape: float
    ages: simulation.Ages | None

    def ages_by_ship(self) -> list[Floats]:
        if (ages := self.ages) is None:
            return [np.zeros(1)]
        return [ages.hours[i : i + n] for i, n in zip(ages.start, ages.count, strict=True)]

    def wear(self, units: int) -> Wear:
        return Wear.of(self.hazard, units, self.ages_by_ship(), self.hazard_shape)


def ageing_parts(
    niins: pl.DataFrame, inputs: SystemInputs, settings: EnduranceSettings
) -> list[AgeingPart]:
    """One for each row of `niins`, which all have a Weibull life."""
    ages, parts = inputs.ages.partition_by("niin", as_dict=True), []
    ships = ships_with_ages(inputs, settings) if niins.height else []
    for row in niins.iter_rows(named=True):
        own = row["weibull_shape"], row["weibull_scale_hours"]
        shapes, scales = json.loads(row["weibull_modes"]) if row["weibull_modes"] else own
        # Given its shape, a Weibull hazard fitted to d failures is gamma distributed with shape d.
        is_uncertain = settings.rates == "predictive" and row["failures"]
        rows = ages.get((row["niin"],))
        parts.append(
            AgeingPart(
                Hazard.of(shapes, np.divide(scales, settings.duty_cycle)),
                row["failures"] if is_uncertain else np.inf,
                None if rows is None else _present_ages(rows, ships, settings.duty_cycle),
            )
        )
    return parts


def _present_ages(rows: pl.DataFrame, ships: list[str], duty_cycle: float) -> simulation.Ages:
    """A ship with no ages of its own has those of the whole fleet."""
    hours = np.repeat(rows["age_hours"].to_numpy(), rows["copies"].to_numpy()) / duty_cycle
    # The rows are in order of asset, so each ship's ages lie together.
    spans = rows.group_by("asset", maintain_order=True).agg(count=pl.col("copies").sum())
    spans = spans.with_columns(start=pl.col("count").cum_sum() - pl.col("count"))
    own = {asset: (start, count) for asset, count, start in spans.rows()}
    start, count = np.array([own.get(ship, (0, len(hours))) for ship in ships or [""]]).T
    return simulation.Ages(hours, start, count)


def ships_with_ages(inputs: SystemInputs, settings: EnduranceSettings) -> list[str]:
    """The ships of the fleet that the planned ship may be. An unknown `--asset` is refused."""
    wanted, assets = settings.asset, inputs.assets
    if wanted is None:
        return list(assets)
    if (found := find_asset(wanted, assets)) is None:
        known = f"Ages are known for {listed(assets)}." if assets else "No ship has any."
        raise InputError(
            f"--asset {wanted!r} names no ship of {inputs.system} with parts of known age. "
            f"{known}{did_you_mean(wanted, assets) or ' Leave it out to use the whole fleet.'}"
        )
    return [found]
