"""How many units a part's next job will take, learnt from its own jobs and from the other parts'.

A part belongs to an unknown class: a lognormal or Weibull spread of sizes, and a weight w. After n
jobs, the next repeats the size of one of them with chance n / (n + w), and is otherwise drawn from
the spread (a Dirichlet process). So a small w is a part that is changed in sets. The classes lie on
a grid, and how common each is, at each price and number installed, is fitted by marginal
likelihood. That scores each job as forecast from the part's earlier ones, so the records decide the
tail.

A hundred parts say little about the tail, so how common each class is may be learnt from several
systems together. A system uses that if it forecasts its jobs better than its own other parts do.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.sparse import csr_array
from scipy.special import gammaln

from ..arrays import Flags, Floats, Ints
from .class_shares import ClassShares, fit_class_shares
from .size_classes import SizeClasses, chance_of_each
from .tallies import SizeCounts

# Sizes not yet seen are rounded up to the round numbers in which stores are drawn.
_STEPS = (10, 12, 15, 20, 25, 30, 40, 50, 60, 80)
LADDER = np.unique([*range(1, 13), *(step * 10**power for power in range(9) for step in _STEPS)])
_REACH = 100
_NEGLIGIBLE = 1e-7
_NO_LIMIT = np.iinfo(np.int64).max


@dataclass(frozen=True, eq=False)
class SizeChances:
    """One entry for each part and size, in that order. Each part's chances add up to one."""

    part: Ints
    units: Ints
    chance: Floats
    is_borrowed: bool = False

    @classmethod
    def of(cls, part: Ints, units: Ints, weight: Floats, parts: int) -> Self:
        """Add up repeated entries and scale them. A part that has none goes singly."""
        missing = np.flatnonzero(np.bincount(part, minlength=parts) == 0)
        span = units.max(initial=1) + 1
        keys = np.concatenate([part * span + units, missing * span + 1])
        keys, position = np.unique(keys, return_inverse=True)
        totals = np.bincount(position, np.concatenate([weight, np.ones(len(missing))]))
        part, units = np.divmod(keys, span)
        return cls(part, units, totals / np.bincount(part, totals)[part])

    @classmethod
    def as_seen(cls, seen: SizeCounts, parts: int) -> Self:
        return cls.of(seen.part, seen.units, seen.jobs.astype(np.float64), parts)

    @property
    def mean_units(self) -> Floats:
        return np.bincount(self.part, self.chance * self.units).astype(np.float64)

    def quantile(self, level: float) -> Ints:
        """Each part's least size that covers this share of its jobs."""
        covered = np.cumsum(self.chance) - self.part
        is_enough = covered >= level - 1e-9
        return self.units[is_enough][np.unique(self.part[is_enough], return_index=True)[1]]


@dataclass(frozen=True, eq=False)
class SizePrior:
    """How common each class of size is, on a ladder of sizes."""

    ladder: Ints
    shares: ClassShares


@dataclass(frozen=True, eq=False)
class _Jobs:
    """`limit` is the most units that a job on each part can take."""

    seen: SizeCounts
    amounts: Floats
    limit: Ints

    @classmethod
    def of(cls, seen: SizeCounts, unit_cost: Floats, installed: Floats, system: Ints) -> Self:
        exceeding = system[seen.part[seen.units > installed[seen.part]]]
        is_limited = (installed >= 1) & ~np.isin(system, exceeding)
        limit = np.full(len(installed), _NO_LIMIT)
        limit[is_limited] = installed[is_limited]
        return cls(seen, np.column_stack([unit_cost, installed]), limit)

    @property
    def is_informative(self) -> Flags:
        return (self.seen.jobs_by_part(len(self.limit)) > 0) & (self.limit > 1)

    def top_rung(self, ladder: Ints) -> Ints:
        return np.asarray(np.minimum(np.searchsorted(ladder, self.limit), len(ladder) - 1))

    def log_likelihood(self, ladder: Ints, classes: SizeClasses) -> Floats:
        return _log_likelihood(self.seen, ladder, self.top_rung(ladder), classes)

    def grid(self) -> tuple[Ints, SizeClasses]:
        ladder = LADDER[: np.searchsorted(LADDER, int(self.seen.units.max()) * _REACH) + 1]
        return ladder, SizeClasses.spanning(self.seen.units, ladder)

    def held_out_score(self, likelihood: Floats, classes: SizeClasses) -> float:
        """The log chance of each half of the parts' jobs, as learnt from the other half."""
        is_odd, score = np.cumsum(self.is_informative) % 2 == 1, 0.0
        for half in (is_odd, ~is_odd):
            shares = fit_class_shares(likelihood, classes, self.amounts, self.is_informative & half)
            score += shares.posteriors(likelihood[~half], self.amounts[~half])[1].sum()
        return score


def fit_size_prior(
    seen: SizeCounts, unit_cost: Floats, installed: Floats, system: Ints
) -> SizePrior:
    """From the parts of several systems. `system` numbers each part's."""
    jobs = _Jobs.of(seen, unit_cost, installed, system)
    ladder, classes = jobs.grid()
    likelihood = jobs.log_likelihood(ladder, classes)
    shares = fit_class_shares(likelihood, classes, jobs.amounts, jobs.is_informative)
    return SizePrior(ladder, shares)


def fit_job_sizes(
    seen: SizeCounts, unit_cost: Floats, installed: Floats, shared: SizePrior | None = None
) -> SizeChances:
    """Each part's sizes, those not yet seen included. An unknown cost or number is NaN.

    Where no job has ever taken more units than its part has installed, none is expected to.

    >>> sixes = SizeCounts(np.array([0]), np.array([6]), np.array([40]))
    >>> sizes = fit_job_sizes(sixes, np.array([30.0]), np.array([6.0]))
    >>> int(sizes.units[-1]), round(float(sizes.chance[-1]), 3)
    (6, 0.999)
    """
    parts, largest = len(installed), int(seen.units.max(initial=1))
    if largest == 1:
        return SizeChances.as_seen(seen, parts)
    own = _Jobs.of(seen, unit_cost, installed, np.zeros(parts, np.int64))
    ladder, classes = own.grid()
    likelihood = own.log_likelihood(ladder, classes)
    # Sizes are cut off at the top of a ladder, so the shared one must reach well past these jobs.
    if shared is not None and 10 * largest <= shared.ladder[-1]:
        under_shared = own.log_likelihood(shared.ladder, shared.shares.classes)
        posterior, score = shared.shares.posteriors(under_shared, own.amounts)
        if score.sum() > own.held_out_score(likelihood, classes):
            return replace(_next_sizes(own, shared, posterior), is_borrowed=True)
    shares = fit_class_shares(likelihood, classes, own.amounts, own.is_informative)
    posterior, _ = shares.posteriors(likelihood, own.amounts)
    return _next_sizes(own, SizePrior(ladder, shares), posterior)


def _next_sizes(own: _Jobs, prior: SizePrior, posterior: Floats) -> SizeChances:
    seen, limit, ladder, classes = own.seen, own.limit, prior.ladder, prior.shares.classes
    parts, top_rung = len(limit), own.top_rung(ladder)
    jobs = seen.jobs_by_part(parts)
    per_job = posterior / (classes.weight + jobs[:, None])
    unseen = _cut_off((per_job * classes.weight) @ classes.reaching, top_rung)
    part, rung = np.nonzero(unseen > 0)
    return SizeChances.of(
        np.concatenate([part, seen.part]),
        np.concatenate([np.minimum(ladder[rung], limit[part]), seen.units]),
        np.concatenate([unseen[part, rung], per_job.sum(1)[seen.part] * seen.jobs]),
        parts,
    )


def _log_likelihood(seen: SizeCounts, ladder: Ints, top_rung: Ints, classes: SizeClasses) -> Floats:
    """Parts by classes: the Dirichlet-multinomial chance of the rungs that the jobs fell on."""
    parts, weight = len(top_rung), classes.weight
    rung = np.minimum(np.searchsorted(ladder, seen.units), top_rung[seen.part])
    # A part's top rung also stands for all above it, so it has a second set of columns.
    column = rung + len(ladder) * (rung == top_rung[seen.part])
    tally = SizeCounts.of(seen.part, column, seen.jobs)
    span = 2 * len(ladder)
    kinds, kind = np.unique(tally.jobs * span + tally.units, return_inverse=True)
    base = (
        np.maximum(np.hstack([classes.on_rung, classes.reaching]).T, 1e-30)[kinds % span] * weight
    )
    terms = gammaln(base + (kinds // span)[:, None]) - gammaln(base)
    has_kind = csr_array((np.ones(len(kind)), (tally.part, kind)), (parts, len(kinds)))
    totals, total = np.unique(seen.jobs_by_part(parts), return_inverse=True)
    return np.asarray(
        has_kind @ terms - (gammaln(weight + totals[:, None]) - gammaln(weight))[total]
    )


def _cut_off(reaching: Floats, top_rung: Ints) -> Floats:
    """The chance of each rung. The last that matters takes the chance of all above it."""
    is_kept = (np.arange(reaching.shape[1]) <= top_rung[:, None]) & (reaching > _NEGLIGIBLE)
    kept = np.where(is_kept, reaching, 0.0)
    chance = chance_of_each(kept)
    return np.where(chance > _NEGLIGIBLE / 100, chance, 0.0)
