"""What is simulated: a block tree, its parts' lives, the spares and the rules for using them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..endurance.block_tree import BlockTree, pool_dependence
from ..endurance.dependence import Dependence
from ..hazards import Hazard
from ..indenture import Indenture
from ..jobs import JobSizes, RateMixture


@dataclass(frozen=True, eq=False)
class Ages:
    """The present ages of one pool's units across a fleet, one entry for each unit.

    Ship i of the fleet has the `count[i]` ages from `start[i]`. Every pool lists the same ships.
    """

    hours: Floats
    start: Ints
    count: Ints


@dataclass(frozen=True, eq=False, kw_only=True)
class Scenario:
    """The arrays have one entry for each pool. `spares` is each ship's, or the group's if pooled.

    A unit's cumulative hazard at age t is G (rate t)^k, for the Weibull shape k; a shape of 1 is a
    constant rate. G is gamma distributed with mean 1 and shape `rate_shape`, or is 1 where that is
    infinite. It is drawn once for each replication, and all ships share it. Spares are new, and so
    are the fitted units of a pool that is not in `ages`.

    With `rate_mixture`, G follows its gammas instead. With `job_sizes`, a unit's failure starts a
    job that takes that many units at once; such a pool must have a constant rate.

    A pool in `modes` has G times that hazard, and its Weibull shape must not be 1.
    All pools take their ages from the same ships of the fleet, except those in `exact_wear`: the
    exact engine, which the simulator must match, lets each of them draw its own.

    With an `indenture`, the tree holds only the units that are in no assembly. Every member of a
    family has a constant rate, and no top serves both a branch of a choice and anything else.
    """

    tree: BlockTree
    rate_per_hour: Floats
    rate_shape: Floats
    weibull_shape: Floats
    spares: Ints
    ages: Mapping[int, Ages] = field(default_factory=dict)
    policy: Literal["replace", "hold"] = "replace"
    cannibalize: bool = True
    ships: int = 1
    pooled: bool = False
    subsystem_blocks: tuple[int, ...] = ()
    job_sizes: JobSizes | None = None
    rate_mixture: RateMixture | None = None
    modes: Mapping[int, Hazard] = field(default_factory=dict)
    exact_wear: frozenset[int] = frozenset()
    indenture: Indenture | None = None

    def __post_init__(self) -> None:
        if not np.all(np.isfinite(self.rate_per_hour) & (self.rate_per_hour >= 0)):
            raise ValueError("A rate must be finite and not negative.")
        if not np.all((self.rate_shape > 0) & (self.weibull_shape > 0) & (self.spares >= 0)):
            raise ValueError("Shapes must be positive, and spares not negative.")
        if np.any(self.is_compound & (self.weibull_shape != 1)):
            raise ValueError("Jobs of several units need a constant rate.")

    @cached_property
    def is_compound(self) -> Flags:
        if self.job_sizes is None:
            return np.zeros(len(self.spares), dtype=bool)
        return ~self.job_sizes.is_single

    @cached_property
    def dependence(self) -> dict[int, Dependence]:
        return pool_dependence(self.tree)

    @cached_property
    def clusters(self) -> dict[int, list[tuple[int, int]]]:
        return {} if self.indenture is None else self.indenture.clusters()

    def hazard(self, pool: int) -> Hazard:
        """Of a pool whose rate is above zero."""
        return self.modes.get(pool) or Hazard.of(
            self.weibull_shape[pool], 1 / self.rate_per_hour[pool]
        )

    def unit_rate_per_hour(self, pool: int) -> float:
        """One over a unit's mean life."""
        if self.weibull_shape[pool] == 1:
            return float(self.rate_per_hour[pool])
        return 1 / self.hazard(pool).mean_and_sd_hours[0]

    @property
    def separate_ships(self) -> int:
        """How many shelves the group has."""
        return 1 if self.pooled else self.ships

    @property
    def ships_to_a_shelf(self) -> int:
        return self.ships if self.pooled else 1
