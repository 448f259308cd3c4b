"""A pool is every unit of one NIIN, freely cannibalised (Kamel and Doerr 2022)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..arrays import Flags, Floats, Ints
from ..indenture import Indenture
from ..jobs import JobSizes, RateMixture
from .dependence import Dependence
from .wear import Wear

Policy = Literal["replace", "hold"]

_COLUMNS = ("installed", "required", "operating", "spares", "ships", "rate_per_hour", "rate_shape")


@dataclass(frozen=True, eq=False)
class Pools:
    """One entry for each pool.

    With w working units, min(w, operating) can fail, and the pool is down below `required`.
    Under `replace` a spare goes in at each failure; under `hold`, only to keep the pool up.

    The rate of one unit is gamma distributed, with mean `rate_per_hour` and shape `rate_shape`.
    An infinite shape is a rate known exactly. Each of `ships` has such a pool of its own, with
    the same unknown rate, and the first to go down ends them all.

    With `job_sizes`, the rate is that at which one running unit starts jobs, and each job takes
    its units from the pool at once. With `rate_mixture`, the rate follows several gammas:
    `rate_per_hour` is still its mean, and `rate_shape` is the least of their shapes.

    A pool with an entry in `wear` follows that and not its rate. All its units are required, and
    they are those of one ship or of several. One with an entry in `dependence` also loses units
    to a common cause, or in standby.

    With an `indenture`, the survival of each family's top is the whole family's. Pools that are
    taken out on their own leave it behind.
    """

    installed: Ints
    required: Ints
    operating: Ints
    spares: Ints
    ships: Ints
    rate_per_hour: Floats
    rate_shape: Floats
    policy: Policy
    job_sizes: JobSizes | None = None
    rate_mixture: RateMixture | None = None
    wear: NDArray[Any] | None = None
    dependence: NDArray[Any] | None = None
    indenture: Indenture | None = None

    @classmethod
    def of(
        cls,
        *,
        installed: ArrayLike,
        rate_per_hour: ArrayLike,
        required: ArrayLike | None = None,
        operating: ArrayLike | None = None,
        spares: ArrayLike = 0,
        ships: ArrayLike = 1,
        rate_shape: ArrayLike = np.inf,
        policy: Policy = "replace",
        rate_weights: ArrayLike | None = None,
        job_sizes: JobSizes | None = None,
    ) -> Self:
        """Build from lists or scalars. By default all units are required and operate.

        With `rate_weights`, it and the rate and its shape have a column for each gamma.
        """
        mixture = None
        if rate_weights is not None:
            mixture = RateMixture.of(rate_weights, rate_per_hour, rate_shape)
            rates = np.where(mixture.weights > 0, rate_per_hour, 0.0)
            rate_per_hour, rate_shape = (mixture.weights * rates).sum(axis=1), mixture.least_shape
        columns = np.broadcast_arrays(
            np.atleast_1d(installed),
            installed if required is None else required,
            installed if operating is None else operating,
            spares,
            ships,
            rate_per_hour,
            rate_shape,
            0 if job_sizes is None else job_sizes.row,
        )
        n, k, h, s, group = (column.astype(np.int64) for column in columns[:5])
        rate, shape = (column.astype(np.float64) for column in columns[5:7])
        if not np.all((k >= 1) & (k <= h) & (h <= n) & (s >= 0) & (group >= 1)):
            raise ValueError("A pool needs 1 <= required <= operating <= installed, spares >= 0.")
        if not np.all(np.isfinite(rate) & (rate >= 0) & (shape > 0)):
            raise ValueError("A rate must be finite and not negative, and its shape positive.")
        if job_sizes is not None:
            job_sizes = replace(job_sizes, row=columns[7].copy())
        if mixture is not None:
            mixture = mixture.take(np.arange(len(n)) % len(mixture.weights))
        return cls(n, k, h, s, group, rate, shape, policy, job_sizes, mixture)

    def __len__(self) -> int:
        return len(self.installed)

    def take(self, index: Ints | Flags) -> Self:
        return replace(
            self,
            **{name: getattr(self, name)[index] for name in _COLUMNS},
            job_sizes=None if self.job_sizes is None else self.job_sizes.take(index),
            rate_mixture=None if self.rate_mixture is None else self.rate_mixture.take(index),
            wear=None if self.wear is None else self.wear[index],
            dependence=None if self.dependence is None else self.dependence[index],
            indenture=None,
        )

    def joined(self, other: "Pools") -> Self:
        both = {name: np.append(getattr(self, name), getattr(other, name)) for name in _COLUMNS}
        has_sizes = self.job_sizes is not None or other.job_sizes is not None
        has_mixture = self.rate_mixture is not None or other.rate_mixture is not None
        return type(self)(
            **both,
            policy=self.policy,
            job_sizes=self.sizes.joined(other.sizes) if has_sizes else None,
            rate_mixture=self.gammas.joined(other.gammas) if has_mixture else None,
            wear=_joined(self.wear, len(self), other.wear, len(other)),
            dependence=_joined(self.dependence, len(self), other.dependence, len(other)),
            indenture=self.indenture,
        )

    def with_wear(self, by_pool: Mapping[int, Wear]) -> Self:
        return replace(self, wear=_entries(by_pool, len(self)))

    def with_dependence(self, by_pool: Mapping[int, Dependence]) -> Self:
        return replace(self, dependence=_entries(by_pool, len(self)))

    def adding(self, spares: Ints) -> Self:
        return replace(self, spares=self.spares + spares)

    def without_margin(self) -> Self:
        """One ship's operating units, all required, with no spares and outside any family.

        Such a pool lasts with s spares exactly when its demand is at most s.
        """
        running, none = self.operating, np.zeros_like(self.spares)
        alone = replace(self, indenture=None).at_full_strength()
        return replace(alone, installed=running, required=running, spares=none).on_one_ship()

    def on_one_ship(self) -> Self:
        return replace(self, ships=np.ones_like(self.ships))

    def with_known_rates(self, rate_per_hour: ArrayLike) -> Self:
        return replace(
            self,
            rate_per_hour=np.full(len(self), rate_per_hour, dtype=np.float64),
            rate_shape=np.full(len(self), np.inf),
            rate_mixture=None,
            wear=None,
        )

    @property
    def sizes(self) -> JobSizes:
        """`job_sizes`, or one unit for every job where there are none."""
        return JobSizes.single(len(self)) if self.job_sizes is None else self.job_sizes

    @property
    def gammas(self) -> RateMixture:
        """`rate_mixture`, or each pool's one gamma where there is none."""
        return self.rate_mixture or RateMixture.one_gamma(self.rate_shape)

    @property
    def is_compound(self) -> Flags:
        """The pools of which a job may take more than one unit."""
        compound = self.is_dependent
        if self.job_sizes is not None:
            compound = compound | ~self.job_sizes.is_single
        return compound if self.wear is None else compound & ~self.wears

    @property
    def wears(self) -> Flags:
        return _has_entry(self.wear, len(self))

    @property
    def is_dependent(self) -> Flags:
        return _has_entry(self.dependence, len(self))

    def wearing(self) -> list[tuple[int, Wear, int]]:
        """Each pool that wears, with the number of ships whose units it holds."""
        return [
            (pool, wear, int(self.installed[pool]) // wear.units)
            for pool, wear in _listed(self.wear)
        ]

    def dependent(self) -> list[tuple[int, Dependence]]:
        return _listed(self.dependence)

    def loss_rate(self, working: Ints) -> Floats:
        """The rate of jobs and shocks with so many units working, as a multiple of one unit's."""
        rate = np.minimum(working, self.operating).astype(np.float64)
        for pool, each in self.dependent():
            own = each.own_rate(int(working[pool]), int(self.operating[pool]))
            rate[pool] = own + each.shock_share * self.installed[pool]
        return rate

    def at_full_strength(self) -> Self:
        """With failures in standby and from a common cause as jobs, as if no unit were ever out."""
        indenture = self.indenture and self.indenture.at_full_strength
        if self.dependence is None:
            return replace(self, indenture=indenture)
        events = self.loss_rate(self.installed)
        shape = len(self), max((len(each.shocks) for _, each in self.dependent()), default=0)
        units, shares = np.ones(shape, dtype=np.int64), np.zeros(shape)
        for pool, each in self.dependent():
            for column, (size, rate) in enumerate(each.shocks):
                units[pool, column] = size
                shares[pool, column] = rate * self.installed[pool] / events[pool]
        own = self.sizes.chances * np.maximum(1 - shares.sum(axis=1, keepdims=True), 0)
        return replace(
            self,
            rate_per_hour=self.rate_per_hour * events / self.operating,
            job_sizes=JobSizes.of(np.hstack([self.sizes.units, units]), np.hstack([own, shares])),
            dependence=None,
            indenture=indenture,
        )

    def by_gamma(self) -> tuple[Self, Ints, Floats]:
        """A pool for each gamma of each mixture, with the pool that it is from and its weight."""
        gammas = self.gammas
        pool, column = np.nonzero(gammas.weights)
        each = replace(self, rate_mixture=None).take(pool)
        rate = each.rate_per_hour * gammas.ratios[pool, column]
        each = replace(each, rate_per_hour=rate, rate_shape=gammas.shapes[pool, column])
        return each, pool, gammas.weights[pool, column]

    @property
    def failures_to_end(self) -> Ints:
        return self.installed - self.required + self.spares + 1

    @property
    def held_spares(self) -> Ints:
        """The spares that go in when only the required units are left running."""
        held = (self.operating > self.required) & (self.policy == "hold")
        return np.where(held, self.spares, 0)


def _entries(by_pool: Mapping[int, object], count: int) -> NDArray[Any] | None:
    if not by_pool:
        return None
    entries = np.full(count, None)
    entries[list(by_pool)] = list(by_pool.values())
    return entries


def _has_entry(entries: NDArray[Any] | None, count: int) -> Flags:
    return np.zeros(count, dtype=bool) if entries is None else entries.astype(bool)


def _listed(entries: NDArray[Any] | None) -> list[tuple[int, Any]]:
    if entries is None:
        return []
    return [(pool, entries[pool]) for pool in np.flatnonzero(entries).tolist()]


def _joined(
    first: NDArray[Any] | None, count: int, second: NDArray[Any] | None, more: int
) -> NDArray[Any] | None:
    later = {count + pool: entry for pool, entry in _listed(second)}
    return _entries(dict(_listed(first)) | later, count + more)


def distinct_rows(*columns: Ints | Floats) -> tuple[Ints, Ints]:
    """The first row of each distinct combination, and each row's position among those."""
    order = np.lexsort(columns)
    is_new = np.zeros(len(order), dtype=bool)
    is_new[:1] = True
    for column in columns:
        is_new[1:] |= column[order[1:]] != column[order[:-1]]
    position = np.empty(len(order), dtype=np.int64)
    position[order] = np.cumsum(is_new) - 1
    return order[is_new], position


def rows_by_kind(*columns: Ints | Floats) -> list[Ints]:
    """The row numbers, split into groups that agree in every column."""
    first, position = distinct_rows(*columns)
    ends = np.cumsum(np.bincount(position))
    return np.split(np.argsort(position, kind="stable"), ends[:-1]) if len(first) else []
