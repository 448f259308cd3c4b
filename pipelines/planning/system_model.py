"""A system under the user's settings, as the models' arrays."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl

from sparewise.models import (
    BlockTree,
    Floats,
    Ints,
    Layout,
    Pools,
    Series,
    simulation,
)
from sparewise.schemas import EnduranceSettings, Notice

from ..units import HOURS_PER_DAY
from .inputs import SystemInputs


@dataclass(frozen=True, kw_only=True, eq=False)
class SystemModel:
    """Pool i is row i of `niins`. Other sources of failure, if any, are one last pool."""

    inputs: SystemInputs
    settings: EnduranceSettings
    niins: pl.DataFrame
    placements: pl.DataFrame
    subsystems: pl.DataFrame
    tree: BlockTree
    layout: Layout
    other_rate_per_hour: float | None = None
    unrated_niins: tuple[str, ...]
    screened_niins: tuple[str, ...]
    notices: tuple[Notice, ...]
    map_batches: simulation.MapBatches = map

    @property
    def lists(self) -> int:
        """How many times over the spares list is carried by the group."""
        return 1 if self.settings.pooled else self.settings.ships

    @property
    def other_mtbf_days(self) -> float | None:
        rate = self.other_rate_per_hour
        return None if rate is None else 1 / (rate * HOURS_PER_DAY)

    @cached_property
    def system(self) -> Series:
        if self.other_rate_per_hour is None:
            return self.layout.system
        return replace(
            self.layout.system, pools=np.append(self.layout.system.pools, len(self.niins))
        )

    @cached_property
    def pools(self) -> Pools:
        """The group's pools, with the stock on hand."""
        settings = self.settings
        pools = ship_pools(self.niins, settings).adding(self.niins["on_hand"].to_numpy())
        if self.other_rate_per_hour is not None:
            pools = pools.joined(Pools.of(installed=1, rate_per_hour=self.other_rate_per_hour))
        sharing = settings.ships // self.lists
        return replace(
            pools,
            installed=pools.installed * sharing,
            required=pools.required * sharing,
            operating=pools.operating * sharing,
            ships=pools.ships * self.lists,
        )

    def for_each_pool(self, values: Floats | Ints, for_other_sources: float = 0) -> np.ndarray:
        """Extend a value for each NIIN to the pool of other sources, where there is one."""
        extra = len(self.pools) - len(self.niins)
        return np.append(values, np.full(extra, for_other_sources, dtype=values.dtype))

    def under(self, **changes: object) -> "SystemModel":
        """The same NIINs and other sources of failure, under other settings."""
        return replace(self, settings=self.settings.model_copy(update=changes))


def ship_pools(niins: pl.DataFrame, settings: EnduranceSettings) -> Pools:
    """One ship's pools, with no spares."""
    shape = niins["predictive_shape"].fill_null(np.inf).to_numpy()
    return Pools.of(
        installed=niins["installed"].to_numpy(),
        required=niins["required"].to_numpy(),
        operating=niins["operating"].to_numpy(),
        rate_per_hour=niins[f"{settings.rates}_rate_per_hour"].to_numpy(),
        rate_shape=shape if settings.rates == "predictive" else np.inf,
        policy=settings.policy,
    )
