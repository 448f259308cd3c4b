"""Does a plan made for 85% deliver 85%?    python benchmarks/calibration.py

Each simulated system has 1,500 NIINs in series, with true rates that are not gamma distributed.
Its records are drawn from those rates, a plan is made from the records alone, and the plan is
scored on the true rates. In the second table the records are logs, with each of the habits in
`simulated_logs`, and the plan is scored on fresh deployments.
"""

import argparse
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import simulated_logs
from scipy.special import pdtr

from sparewise import models
from sparewise.models import demand

NIINS, SYSTEMS, TARGET = 1500, 40, 0.85
MISSION_HOURS, YEAR_HOURS = 90 * 24, 8766

TRUE_RATES: dict[str, Callable[[np.random.Generator], np.ndarray]] = {
    "lognormal": lambda rng: 3e-7 * rng.lognormal(0, 1.5, NIINS),
    "log-uniform": lambda rng: 10 ** rng.uniform(-8, -5.3, NIINS),
    "5% bad actors": lambda rng: np.where(rng.random(NIINS) < 0.05, 2e-5, 3e-7),
    "three classes": lambda rng: rng.choice([5e-8, 2e-6, 4e-5], NIINS, p=[0.7, 0.28, 0.02]),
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
    """From `predictive` rates, those of one gamma prior (`single`), `point` or `true` rates."""
    failures, hours = records.failures, records.exposure_hours
    if rates in ("point", "true"):
        known = records.true_rate_per_hour if rates == "true" else failures / hours
        return fewest_spares(models.Pools.of(installed=records.copies, rate_per_hour=known))
    return fewest_spares(posterior_pools(records.copies, failures, hours, rates == "predictive"))


def posterior_pools(
    units: np.ndarray, failures: np.ndarray, hours: np.ndarray, has_classes: bool
) -> models.Pools:
    prior = models.fit_prior(failures, hours)
    mixture = demand.GammaMixture.of(prior)
    if has_classes:
        mixture = demand.fit_rate_mixture(prior, failures, hours)
    return simulated_logs.pools_of(units, mixture.updated(failures, hours))


def fewest_spares(pools: models.Pools) -> np.ndarray:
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


def study_logs(ship_years: int, habit: str, systems: int = SYSTEMS) -> np.ndarray:
    """For each system, the delivered probability and the spares: as fitted, then taken singly."""
    quarters, outcomes = 4 * ship_years // simulated_logs.SHIPS, []
    for seed in range(systems):
        truth, rng = simulate_records(seed, ship_years), np.random.default_rng([seed, 1])
        fleet = simulated_logs.Fleet.of(rng, truth.copies, truth.true_rate_per_hour, habit)
        jobs = fleet.jobs(rng, quarters * simulated_logs.QUARTER_DAYS)
        failures = np.bincount(jobs[0], jobs[3], NIINS)
        lists = (
            fewest_spares(simulated_logs.fitted_pools(truth.copies, jobs, quarters)),
            fewest_spares(posterior_pools(truth.copies, failures, truth.exposure_hours, False)),
        )
        outcomes.append([(fleet.delivered(rng, spares), spares.sum()) for spares in lists])
    return np.array(outcomes).reshape(systems, 4)


def cells(chances: np.ndarray, spares: float) -> str:
    return f"{chances.mean():.1%} ({chances.min():.0%} to {chances.max():.0%}) | {spares:,.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["counts", "logs"], help="Make one of the two tables.")
    parser.add_argument("--logs", type=int, default=SYSTEMS, help="Systems for each row of logs.")
    flags = parser.parse_args()
    if flags.only != "logs":
        print_counts_table()
    if flags.only != "counts":
        print_logs_table(flags.logs)


def print_counts_table() -> None:
    print(
        "| True rates | Ship-years | Never failed | Delivered (range) | Spares | `--demand single` "
        "| Spares | `--rates point` | Spares | Spares if rates were known |\n" + "|---" * 10 + "|"
    )
    for family in TRUE_RATES:
        for ship_years in (10, 30, 100):
            chances, spares, never_failed = study(ship_years, family, "predictive")
            others = (study(ship_years, family, rates) for rates in ("single", "point"))
            print(
                f"| {family} | {ship_years} | {never_failed:.0%} | {cells(chances, spares)} | "
                + "".join(f"{each[0].mean():.1%} | {each[1]:,.0f} | " for each in others)
                + f"{study(ship_years, family, 'true')[1]:,.0f} |",
                flush=True,
            )


def print_logs_table(systems: int) -> None:
    print("\n| Jobs | Ship-years | Delivered (range) | Spares | `--demand single` | Spares |")
    print("|---" * 6 + "|")
    for habit in simulated_logs.HABITS:
        for ship_years in (10, 30, 100):
            outcomes = study_logs(ship_years, habit, systems)
            chances, spares, single_chances, single_spares = outcomes.T
            print(
                f"| {habit} | {ship_years} | {cells(chances, spares.mean())} "
                f"| {single_chances.mean():.1%} | {single_spares.mean():,.0f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
