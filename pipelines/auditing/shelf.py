"""The whole shelf as the thing to choose: the least stock to hold, given what is aboard."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl

from sparewise.models import Allocation, Cap, Goal, Ints, SparingProblem, Terms

from .. import planning


@dataclass(frozen=True, eq=False)
class Shelf:
    """A stock is the spares of each pool that failures may use, so without planned use's.

    `model` has the stock aboard, `terms` are those of a purchase on top of it, and no stock may
    fall below `floor`.
    """

    model: planning.SystemModel
    terms: Terms
    floor: Ints
    time_limit: float | None

    @property
    def aboard(self) -> Ints:
        return self.model.pools.spares

    @cached_property
    def emptied(self) -> planning.SystemModel:
        model = self.model
        return replace(model, niins=model.niins.with_columns(on_hand=pl.Series(model.reserved)))

    @cached_property
    def goal(self) -> Goal:
        """For a model that has an exact form."""
        return planning.endurance_requirement(self.emptied, self.emptied.system).goal

    @cached_property
    def is_simulated(self) -> bool:
        return planning.is_simulated(self.model)

    def least_after(self, bought: Ints) -> Allocation:
        """The least stock once these spares, which reach the target, have been bought."""
        most = self.aboard + bought
        fewest = np.where(bought > 0, most, self.floor)
        if np.array_equal(fewest, most):
            return Allocation(most, optimal=not self.is_simulated, gap=0.0)
        return self._least(fewest, most, ()) or Allocation(most, optimal=False, gap=None)

    def least_within(self, *limits: Cap, seconds: float | None = None) -> Allocation | None:
        """The least stock when the purchases keep within these limits, and within the user's."""
        aboard, (fewest, most, pack) = self.aboard, self.terms.in_whole_packs()
        caps = (*limits, *self.terms.caps)
        for cap in caps:
            affordable = np.minimum(cap.limit / cap.unit_amounts * (1 + 1e-12), most)
            most = np.maximum(affordable.astype(np.int64) // pack * pack, fewest)
        return self._least(
            np.where(fewest > 0, aboard + fewest, self.floor),
            aboard + most,
            tuple(replace(cap, owned=aboard) for cap in caps),
            seconds,
        )

    def _least(
        self, fewest: Ints, most: Ints, caps: tuple[Cap, ...], seconds: float | None = None
    ) -> Allocation | None:
        terms = Terms(
            self.terms.unit_amounts, fewest, most, caps=caps, seconds=seconds or self.terms.seconds
        )
        # Only single pools with an exact form know of packs that start above the stock aboard.
        indenture, is_packed = self.model.pools.indenture, self.terms.in_whole_packs()[2] > 1
        if not self.is_simulated:
            is_packed &= indenture is not None and indenture.uses > 0
        terms = replace(terms, most=np.where(is_packed, np.maximum(fewest, self.aboard), most))
        if self.is_simulated:
            held, _ = planning.list_by_simulation(self.emptied, terms, self.time_limit)
            return None if held is None else Allocation(held, optimal=False, gap=None)
        found = SparingProblem(self.emptied.system, [self._goal_in_packs()], terms).allocate()
        is_narrowed = found and (terms.most < most).any()
        return replace(found, optimal=False, gap=None) if found and is_narrowed else found

    def _goal_in_packs(self) -> Goal:
        """Part of a pack is given no worth, so the least stock never has one."""
        goal, aboard, pack = self.goal, self.aboard, self.terms.in_whole_packs()[2]
        return replace(
            goal,
            pool_probability=lambda pool, held: goal.pool_probability(
                pool, held - np.maximum(held - aboard[pool], 0) % pack[pool]
            ),
        )
