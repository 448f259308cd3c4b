"""Lives, wear-out, replacement and common cause, beside values worked out independently."""

from pathlib import Path

import numpy as np
from markdown_table import table

from sparewise.models import Dependence, Hazard, Pools, Wear, lives, pool_survival

HOURS = 2160
# Hours, cracked, sound.
WHEELS = [
    *[(400, 0, 39), (1000, 4, 49), (1400, 2, 31), (1800, 7, 66), (2200, 5, 25), (2600, 9, 30)],
    *[(3000, 9, 33), (3400, 6, 7), (3800, 22, 12), (4200, 21, 19), (4600, 21, 15)],
]


def section(_scratch: Path) -> str:
    wheels, best = _wheels(), lives.best_replacement(Hazard.of(2.5, 1000), cost_ratio=5)
    pair = Pools.of(installed=2, required=1, rate_per_hour=1e-4)
    pair = pair.with_dependence({0: Dependence(own_share=0.9, shocks=((2, 0.1 / 2),))})
    rows = [
        (
            "Nelson's (1982) turbine wheels, each inspected once: Weibull shape and scale",
            "2.17578, 4,677.72",
            f"{1 / wheels.spread:.5f}, {wheels.scale_hours:,.2f}",
        ),
        (
            "One new unit with a scale of 1,000 hours: P(demand <= 0, 1, 2)",
            "0.001052, 0.233565, 0.770179",
            _demand(1000, [0]),
        ),
        (
            "Four units aged 0, 2,000, 4,000 and 6,000 hours, with a scale of 5,000: the same",
            "0.027592, 0.241049, 0.676270",
            _demand(5000, [0, 2000, 4000, 6000]),
        ),
        (
            "Replacement at a cost ratio of 5, with a scale of 1,000: hours, and cost per hour",
            "493.047, 0.00346204",
            f"{best.age_hours:.3f}, {best.cost_per_hour:.8f}",
        ),
        (
            "One of two units at 0.0001 an hour, with a common cause of 0.1: chance of lasting",
            "0.948086",
            f"{pool_survival(pair, HOURS).alive[0, 0]:.6f}",
        ),
    ]
    return f"""
## Lives

The reference values were computed independently of Sparewise. Periods are {HOURS:,} hours, and a
given Weibull life has a shape of 2.5.

{table(["Case", "Reference", "Sparewise"], rows)}

The tests also compare fits to random inspections with scipy's `CensoredData`, to 1 part in 10,000.
"""


def _wheels() -> lives.LawFit:
    cracked = [(hours, True, count, 0) for hours, count, _ in WHEELS if count]
    sound = [(hours, False, count, hours) for hours, _, count in WHEELS]
    age, failed, units, good = np.array(cracked + sound, dtype=float).T
    part = np.zeros(len(age), dtype=np.int64)
    return lives.fit_law(lives.Sample(part, 0 * age, age, failed > 0, units, good), "weibull")


def _demand(scale_hours: float, ages: list[float]) -> str:
    wear = Wear.of(Hazard.of(2.5, scale_hours), len(ages), [np.array(ages, dtype=float)])
    return ", ".join(f"{each:.6f}" for each in wear.chance_of_lasting(HOURS, np.arange(3)))
