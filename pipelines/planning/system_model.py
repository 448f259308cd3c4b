"""A system under the user's settings, as the models' arrays."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import polars as pl

from sparewise.models import (
    BlockTree,
    Flags,
    Floats,
    Ints,
    Layout,
    Pools,
    Series,
    Wear,
    pool_dependence,
    simulation,
)
from sparewise.schemas import EnduranceSettings, Notice

from ..fitting import CHANGING, pool_demand
from ..units import HOURS_PER_DAY
from . import planned_use
from .ageing_parts import AgeingPart, ageing_parts
from .families import Assemblies
from .inputs import SystemInputs

CHANGES_WITH_AGE = (
    pl.col("life_pattern").is_in(CHANGING)
    & (pl.col("weibull_shape") > 0)
    & (pl.col("weibull_scale_hours") > 0)
).fill_null(False)


@dataclass(frozen=True, kw_only=True, eq=False)
class SystemModel:
    """Pool i is row i of `niins`. Other sources of failure, if any, are one last pool.

    `bought` is what is already on the list, and so counted in `on_hand`. Regular planned use is
    set aside for `reserve_hours`, which by default are the deployment's. The `tree` has only the
    units that are in no assembly.
    """

    inputs: SystemInputs
    settings: EnduranceSettings
    niins: pl.DataFrame
    placements: pl.DataFrame
    subsystems: pl.DataFrame
    tree: BlockTree
    layout: Layout
    assemblies: Assemblies | None = None
    other_rate_per_hour: float | None = None
    unrated_niins: tuple[str, ...]
    screened_niins: tuple[str, ...]
    notices: tuple[Notice, ...]
    map_batches: simulation.MapBatches = map
    bought: Ints | int = 0
    reserve_hours: Floats | None = None
    # Models derived from this one share it, so that each renewal sum is worked out once.
    known_wear: dict[tuple[object, ...], Wear] = field(default_factory=dict)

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

    @property
    def is_sealed(self) -> Flags:
        """For each NIIN, whether the crew cannot change it."""
        none = np.zeros(len(self.niins), dtype=bool)
        return none if self.assemblies is None else self.assemblies.is_sealed

    @property
    def swapped_for(self) -> Ints:
        """For each NIIN, the one that the crew changes when it fails."""
        each = np.arange(len(self.niins))
        return each if self.assemblies is None else self.assemblies.swapped_for()

    def cautious_families(self, added: Ints) -> list[str]:
        """Those whose chance is a lower bound with these spares added."""
        if self.assemblies is None:
            return []
        tops = self.assemblies.cautious_tops(self.pools.adding(added))
        return self.niins["niin"].gather(tops).to_list()

    @cached_property
    def planned_draws(self) -> pl.DataFrame:
        """Those that are made aboard."""
        sealed = self.niins.filter(self.is_sealed)
        return self.inputs.planned_draws.join(sealed, on="niin", how="anti", maintain_order="left")

    @cached_property
    def has_weibull_life(self) -> Flags:
        """For each NIIN."""
        flags: Flags = self.niins.select(CHANGES_WITH_AGE).to_series().to_numpy()
        return flags & ~self.has_short_lives_in_bursts & (self.settings.life == "weibull")

    @cached_property
    def has_short_lives_in_bursts(self) -> Flags:
        """For each NIIN. Repairs that do not hold pass for infant mortality, by which the units
        now installed would look safe. Fitted demand already plans them as bursts."""
        is_young = CHANGES_WITH_AGE & (pl.col("life_pattern") == "infant_mortality")
        in_bursts = (is_young & (pl.col("bursts") < pl.col("jobs"))).fill_null(False)
        flags: Flags = self.niins.select(in_bursts).to_series().to_numpy()
        return flags & (self.settings.demand == "fitted")

    @cached_property
    def ageing(self) -> dict[int, AgeingPart]:
        """By pool, for the NIINs with a Weibull life."""
        pools = np.flatnonzero(self.has_weibull_life)
        parts = ageing_parts(self.niins[pools], self.inputs, self.settings)
        return dict(zip(pools.tolist(), parts, strict=True))

    @cached_property
    def exact_wear(self) -> dict[int, Wear]:
        """The ageing pools that need no simulation: every unit is required, and fails alone."""
        if not self.ageing:
            return {}
        settings, dependent, found = self.settings, pool_dependence(self.tree), {}
        in_series = set(np.setdiff1d(self.layout.system.pools, self.layout.shared_pools).tolist())
        units = self.niins.select("niin", "installed", "required").rows()
        for pool, part in self.ageing.items():
            niin, installed, required = units[pool]
            if installed == required and pool in in_series and pool not in dependent:
                key = niin, installed, settings.rates, settings.duty_cycle, settings.asset
                if key not in self.known_wear:
                    self.known_wear[key] = part.wear(installed)
                if self.known_wear[key].is_within_reach(settings.hours):
                    found[pool] = self.known_wear[key]
        return found

    @cached_property
    def planned_per_hour(self) -> Floats:
        """For each NIIN, the units that planned use is expected to take from one shelf."""
        running = planned_use.units_per_hour(self.niins, self.planned_draws)
        return running * self.settings.duty_cycle * (self.settings.ships // self.lists)

    @cached_property
    def reserved(self) -> Ints:
        """For each NIIN, the units of one shelf that `--planned` keeps from the failures."""
        settings, niins, draws = self.settings, self.niins, self.planned_draws
        if not settings.planned:
            return np.zeros(len(niins), dtype=np.int64)
        hours = settings.hours if self.reserve_hours is None else self.reserve_hours
        running = np.full(len(niins), hours) * settings.duty_cycle
        units = planned_use.scheduled_units(niins, draws, running)
        if self.has_weibull_life.any():
            # Random draws cannot join a life that depends on age.
            ample = planned_use.ample_irregular_units(niins, draws, running)
            units += ample * self.has_weibull_life
        return units * (settings.ships // self.lists)

    @cached_property
    def pools(self) -> Pools:
        """The group's pools, with the stock on hand. Their rates are by the calendar hour."""
        settings, niins = self.settings, self.niins
        free = np.maximum(niins["on_hand"].to_numpy() - self.reserved, 0) * ~self.is_sealed
        pools = ship_pools(niins, settings).adding(free)
        if settings.planned:
            draws = self.planned_draws.join(
                niins.filter(self.has_weibull_life), on="niin", how="anti", maintain_order="left"
            )
            pools = planned_use.with_irregular_draws(
                pools, niins, draws, is_predictive=settings.rates == "predictive"
            )
        if self.other_rate_per_hour is not None:
            pools = pools.joined(Pools.of(installed=1, rate_per_hour=self.other_rate_per_hour))
        sharing, uses = settings.ships // self.lists, self.assemblies
        return replace(
            pools.with_wear(self.exact_wear).with_dependence(pool_dependence(self.tree)),
            installed=pools.installed * sharing,
            required=pools.required * sharing,
            operating=pools.operating * sharing,
            ships=pools.ships * self.lists,
            indenture=uses.indenture(len(pools)).on_ships(sharing) if uses else None,
            rate_per_hour=pools.rate_per_hour * settings.duty_cycle,
        )

    def for_each_pool(self, values: Floats | Ints, for_other_sources: float = 0) -> np.ndarray:
        """Extend a value for each NIIN to the pool of other sources, where there is one."""
        extra = len(self.pools) - len(self.niins)
        return np.append(values, np.full(extra, for_other_sources, dtype=values.dtype))

    def covering_planned_use(self) -> "SystemModel":
        """The model once what regular planned use lacks has been bought, in whole packs."""
        lacking = np.maximum(self.reserved - self.niins["on_hand"].to_numpy(), 0)
        lacking += -lacking % self.niins["pack_size"].fill_null(1).to_numpy()
        return self.having_bought(self.for_each_pool(lacking)) if lacking.any() else self

    def having_bought(self, added: Ints) -> "SystemModel":
        niins = self.niins.with_columns(pl.col("on_hand") + added[: len(self.niins)])
        return replace(self, niins=niins, bought=self.bought + added)

    def under(self, **changes: object) -> "SystemModel":
        """The same NIINs and other sources of failure, under other settings."""
        return replace(self, settings=self.settings.model_copy(update=changes))


def ship_pools(niins: pl.DataFrame, settings: EnduranceSettings) -> Pools:
    """One ship's pools, with no spares."""
    return Pools.of(
        installed=niins["installed"].to_numpy(),
        required=niins["required"].to_numpy(),
        operating=niins["operating"].to_numpy(),
        policy=settings.policy,
        **pool_demand(niins, settings.rates, settings.demand),
    )
