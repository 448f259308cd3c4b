"""Published inspection records, as (last good time, age, failed, count), and simulated modes."""

import numpy as np

# Nelson 1982. Hours, cracked, sound.
_WHEELS = [
    *[(400, 0, 39), (1000, 4, 49), (1400, 2, 31), (1800, 7, 66), (2200, 5, 25), (2600, 9, 30)],
    *[(3000, 9, 33), (3400, 6, 7), (3800, 22, 12), (4200, 21, 19), (4600, 21, 15)],
]
TURBINE_WHEELS = [
    *((0, hours, 1, cracked) for hours, cracked, _ in _WHEELS if cracked),
    *((hours, hours, 0, sound) for hours, _, sound in _WHEELS),
]
# R package SMRD. Years.
HEAT_EXCHANGER_TUBES = [
    *[(0, 1, 1, 4), (1, 2, 1, 5), (2, 3, 1, 2)],
    *[(1, 1, 0, 99), (2, 2, 0, 95), (3, 3, 0, 95)],
]


def two_modes(count=600):
    """A lifetimes table of a seal with early flaws and wear, and its ages and which wore out."""
    rng = np.random.default_rng(0)
    flaw, wear = 9000 * rng.weibull(0.5, count), 3000 * rng.weibull(5, count)
    ages = np.minimum(flaw, wear).round(3) + 0.001
    modes = np.where(wear < flaw, "wear", "flaw")
    lines = "".join(f"\nSEAL,{age:.3f},true,{mode}" for age, mode in zip(ages, modes, strict=True))
    return f"niin,age_hours,failed,failure_mode{lines}", (ages, wear < flaw)
