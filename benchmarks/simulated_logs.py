"""Simulated logs whose jobs take several units, come in bursts, or favour some ships."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from sparewise import models
from sparewise.models import demand

SHIPS, QUARTER_DAYS = 5, 365.25 / 4
HABITS = ("single units", "sets", "batches", "heavy tails", "bursts", "some bursts", "unlike ships")


@dataclass(frozen=True)
class Fleet:
    """The truth, for each part. `bursts_per_day` is parts by ships."""

    habit: str
    units: np.ndarray
    bursts_per_day: np.ndarray
    is_affected: np.ndarray
    strength: np.ndarray

    @classmethod
    def of(cls, rng: np.random.Generator, units: np.ndarray, rate_per_hour: np.ndarray, habit: str):
        """What each habit means is in `jobs`. Under `unlike ships`, both ships and parts vary."""
        parts = len(units)
        factors = np.ones((parts, SHIPS))
        if habit == "unlike ships":
            factors = rng.gamma(3, 1 / 3, SHIPS) * rng.gamma(2, 1 / 2, (parts, SHIPS))
        share = {"sets": 0.3, "batches": 0.5, "some bursts": 0.3}.get(habit, 1.0)
        strength = 1 + rng.lognormal(1, 0.8, parts)
        if habit == "heavy tails":
            strength = rng.uniform(1.5, 3, parts)
        rates = (24 * units * rate_per_hour)[:, None] * factors
        return cls(habit, units, rates, rng.random(parts) < share, strength)

    def jobs(self, rng: np.random.Generator, days: float) -> tuple[np.ndarray, ...]:
        """The part, ship, day and units of each job in so many days on every ship."""
        counts = rng.poisson(self.bursts_per_day * days)
        part, ship = (np.repeat(axis.ravel(), counts.ravel()) for axis in np.indices(counts.shape))
        day = rng.random(len(part)) * days
        if "bursts" in self.habit:
            # Two jobs on average, each some five days after the cause.
            jobs = rng.geometric(np.where(self.is_affected[part], 0.5, 1.0))
            part, ship, day = (np.repeat(column, jobs) for column in (part, ship, day))
            day = (day + rng.exponential(5, len(day))) % days
        strength, size = self.strength[part], np.ones(len(part), dtype=np.int64)
        if self.habit == "sets":
            size = self.units[part]
        elif self.habit == "batches":
            size = rng.geometric(1 / strength)
        elif self.habit == "heavy tails":
            size = 1 + rng.pareto(strength).astype(np.int64)
        return part, ship, day.astype(np.int64), np.where(self.is_affected[part], size, 1)

    def delivered(self, rng: np.random.Generator, spares: np.ndarray, deployments=800) -> float:
        """The share of fresh 90-day deployments, so many on each ship, that the spares cover."""
        part, ship, day, units = self.jobs(rng, 90 * deployments)
        parts = len(spares)
        keys, place = np.unique(
            (ship * deployments + day // 90) * parts + part, return_inverse=True
        )
        is_short = np.bincount(place, units) > spares[keys % parts]
        return 1 - len(np.unique(keys[is_short] // parts)) / (SHIPS * deployments)


def fitted_pools(units: np.ndarray, jobs: tuple[np.ndarray, ...], quarters: int) -> models.Pools:
    """The product's fit to a log, without the store in between."""
    parts, order = len(units), np.lexsort(jobs[2::-1])
    part, ship, day, taken = (column[order] for column in jobs)
    period = (day // QUARTER_DAYS).astype(np.int64)
    draws = demand.Draws(part, ship, period, day, taken, np.ones_like(part))
    alike, profile = np.unique(units, return_inverse=True)
    hours = np.outer(alike, np.full(SHIPS * quarters, 24 * QUARTER_DAYS))
    exposure = demand.Exposure(profile, csr_array(hours), SHIPS, quarters)
    every, unknown = np.ones(parts, dtype=bool), np.full(parts, np.nan)

    tallies = demand.tally_log(draws, exposure, np.full(SHIPS, quarters * QUARTER_DAYS), every)
    sizes = demand.fit_job_sizes(tallies.bursts, unknown, units.astype(np.float64))
    records = demand.PartRecords(hours.sum(1)[profile], unknown, unknown, every)
    rates = demand.fit_burst_rates(records, tallies, exposure, sizes).on(np.full(SHIPS, 1 / SHIPS))
    ends = np.flatnonzero(np.diff(sizes.part)) + 1
    job_sizes = models.JobSizes.from_lists(
        np.split(sizes.units, ends), np.split(sizes.chance, ends)
    )
    return pools_of(units, rates, job_sizes)


def pools_of(units: np.ndarray, rates: demand.GammaMixture, job_sizes=None) -> models.Pools:
    return models.Pools.of(
        installed=units,
        rate_per_hour=rates.class_rates_per_hour,
        rate_shape=rates.shapes,
        rate_weights=rates.weights,
        job_sizes=job_sizes,
    )
