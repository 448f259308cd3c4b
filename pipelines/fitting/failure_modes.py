"""Each way in which a part fails as a competing risk, and the life that they make together."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import polars as pl

from sparewise.models import Hazard, lives

from ..store import Database
from .life_results import LifeFit, ModeFit
from .life_samples import CHANGING, FEWEST_TO_FIT, estimates, part_samples


def screen_modes(database: Database, niins: pl.DataFrame) -> dict[int, tuple[ModeFit, ...]]:
    """The modes of each part whose failures have several, in the order of their numbers."""
    modes = database.frame("rates/life_modes")
    part_of, failures = modes["part"].to_numpy(), modes["failures"].to_numpy()
    found, exposure = np.full((3, modes.height), np.nan), np.empty(modes.height)
    for part, sample in part_samples(database, niins, np.unique(part_of).astype(np.int64)):
        rows = np.flatnonzero(part_of == part)
        ends = (sample.good_until_hours + sample.age_hours) / 2
        exposure[rows] = sample.units @ (ends - sample.entry_hours)
        for mode in np.flatnonzero(failures[rows] >= FEWEST_TO_FIT).tolist():
            law = lives.screen_lives(sample.of_mode(mode))
            found[:, rows[mode]] = law.shape[0], law.scale_hours[0], law.p_value[0]

    by_part = defaultdict(list)
    for (part, name, count), hours, fields in zip(
        modes.rows(), exposure.tolist(), estimates(failures, found), strict=True
    ):
        by_part[part].append(
            ModeFit(failure_mode=name, failures=count, rate_per_hour=count / hours, **fields)
        )
    return {part: tuple(fits) for part, fits in by_part.items()}


def pattern_of(modes: Sequence[ModeFit]) -> str | None:
    """A part wears out if any of its modes does. None if no mode's rate changes with age."""
    return next((each for each in CHANGING if any(mode.pattern == each for mode in modes)), None)


def planned_hazard(life: LifeFit) -> Hazard | None:
    """The life that plans use: the sum of the modes' hazards if any changes with age.

    The modes for which a constant rate stands join as one.
    """
    if life.shape is None or life.scale_hours is None or life.pattern not in CHANGING:
        return None
    laws = [(mode.shape, mode.scale_hours) for mode in life.modes if mode.pattern in CHANGING]
    if not laws:
        return Hazard.of(life.shape, life.scale_hours)
    if steady := sum(mode.rate_per_hour for mode in life.modes if mode.pattern not in CHANGING):
        laws.append((1.0, 1 / steady))
    return Hazard.of(*np.array(laws).T)
