"""Does a plan made for 85% deliver 85%?    python benchmarks/calibration.py

Each simulated system has 1,500 NIINs in series, with true rates that are not gamma distributed.
Its records are drawn from those rates, a plan is made from the records alone, and the plan is
scored on the true rates.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import pdtr

from sparewise import models

NIINS, SYSTEMS, TARGET = 1500, 40, 0.85
MISSION_HOURS, YEAR_HOURS = 90 * 24, 8766

TRUE_RATES: dict[str, Callable[[np.random.Generator], np.ndarray]] = {
    "lognormal": lambda rng: 3e-7 * rng.lognormal(0, 1.5, NIINS),
    "log-uniform": lambda rng: 10 ** rng.uniform(-8, -5.3, NIINS),
    "5% bad actors": lambda rng: np.where(rng.random(NIINS) < 0.05, 2e-5, 3e-7),
}


@dataclass(frozen=True)
class Records:
    copies: np.ndarray
    true_rate_per_hour: np.ndarray
    failures: np.ndarray
    exposure_hours: np.ndarray


def simulate_records(seed: int, ship_years: float, family: str = "lognormal") -> Records:
    rng = np.random.default_rng(seed)
    copies, rates = rng.choice([1, 1, 1, 2, 2, 4], NIINS), TRUE_RATES[family](rng)
    hours = copies * float(ship_years * YEAR_HOURS)
    return Records(copies, rates, rng.poisson(rates * hours).astype(float), hours)


def plan(records: Records, rates: str) -> np.ndarray:
    """The fewest spares for the target, from `predictive`, `point` or the `true` rates."""
    failures, hours = records.failures, records.exposure_hours
    mean = records.true_rate_per_hour if rates == "true" else failures / hours
    shape = no_mtbf = np.full(NIINS, np.nan)
    if rates == "predictive":
        prior = models.fit_prior(failures, hours)
        mean, shape = models.posterior_rates(prior, failures, hours, no_mtbf, no_mtbf)
    pools = models.Pools.of(
        installed=records.copies, rate_per_hour=mean, rate_shape=np.nan_to_num(shape, nan=np.inf)
    )
    system = models.Series(np.arange(NIINS))
    goal = models.endurance_goal(system, pools, MISSION_HOURS, TARGET)
    return models.allocate(system, [goal], models.Terms.counting(NIINS)).added


def delivered(records: Records, spares: np.ndarray) -> float:
    """A product of Poisson probabilities, which owes nothing to the planner."""
    return float(pdtr(spares, records.copies * records.true_rate_per_hour * MISSION_HOURS).prod())


def study(ship_years: float, family: str, rates: str) -> tuple[np.ndarray, float, float]:
    """Each system's delivered probability, the mean spares, and the share of NIINs never failed."""
    systems = [simulate_records(seed, ship_years, family) for seed in range(SYSTEMS)]
    plans = [plan(records, rates) for records in systems]
    return (
        np.array([delivered(*pair) for pair in zip(systems, plans, strict=True)]),
        float(np.mean([spares.sum() for spares in plans])),
        float(np.mean([records.failures == 0 for records in systems])),
    )


def main() -> None:
    print(
        "| True rates | Ship-years | Never failed | Predictive: delivered (range) | Spares "
        "| Point: delivered | Spares | Spares if rates were known |\n" + "|---" * 8 + "|"
    )
    for family in TRUE_RATES:
        for ship_years in (10, 30, 100):
            chances, spares, never_failed = study(ship_years, family, "predictive")
            point_chances, point_spares, _ = study(ship_years, family, "point")
            print(
                f"| {family} | {ship_years} | {never_failed:.0%} | {chances.mean():.1%} "
                f"({chances.min():.0%} to {chances.max():.0%}) | {spares:,.0f} "
                f"| {point_chances.mean():.1%} | {point_spares:,.0f} "
                f"| {study(ship_years, family, 'true')[1]:,.0f} |"
            )


if __name__ == "__main__":
    main()
