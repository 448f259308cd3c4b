"""How often the test for silent stretches alarms on simulated logs, complete and with a gap.

Run: python benchmarks/silences.py
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from sparewise.models import lives

DAYS = 1826
LOGS = 2000
PATTERNS = ("steady", "bursts", "monthly", "seasonal", "growing", "uneven years")

Days = NDArray[np.float64]


def record_days(rng: np.random.Generator, pattern: str, records: int) -> Days:
    """The day of each record in five years, of which there are about `records`."""
    day = np.arange(DAYS)
    weights = {
        "seasonal": 1 + 0.6 * np.sin(2 * np.pi * day / 365.25),
        "growing": 1 + 4 * day / DAYS,
        "uneven years": rng.gamma(5, size=6)[day // 365],
    }.get(pattern, np.ones(DAYS))
    size = 5 if pattern == "bursts" else 1
    days = rng.choice(day, rng.poisson(records / size), p=weights / weights.sum())
    if pattern == "bursts":
        days = np.repeat(days, rng.geometric(1 / size, len(days)))
        days = (days + rng.exponential(4, len(days))) % DAYS
    if pattern == "monthly":
        days = days // 30.44 * 30.44
    return np.floor(days)


def alarm_share(logs: Sequence[Days]) -> float:
    gaps = [np.sort(np.diff(np.unique(np.r_[0, days, DAYS])))[::-1] for days in logs]
    longest = np.full((len(logs), lives.LONGEST_GAPS_NEEDED), np.nan)
    for row, each in zip(longest, gaps, strict=True):
        row[: len(each)] = each[: len(row)]
    counts = np.array([len(each) for each in gaps])
    jobs = np.array([len(days) for days in logs])
    silences = lives.count_silences(
        longest,
        counts,
        np.full(len(logs), float(DAYS)),
        jobs,
        np.full(len(logs), lives.FALSE_ALARM),
    )
    is_long = longest[:, 0] >= lives.SHORTEST_SILENCE_DAYS
    return float(np.mean((silences > 0) & is_long & (counts >= lives.FEWEST_GAPS)))


def main() -> None:
    rng = np.random.default_rng(0)
    print("| Records come | A year | Complete | A month missing | A quarter | A year |")
    print("|---|---|---|---|---|---|")
    for pattern in PATTERNS:
        for yearly in (5, 50, 500):
            logs = [record_days(rng, pattern, 5 * yearly) for _ in range(LOGS)]
            shares = [
                alarm_share([days[(days < 900) | (days >= 900 + missing)] for days in logs])
                for missing in (0, 30, 91, 365)
            ]
            print(f"| {pattern} | {yearly} | {' | '.join(f'{share:.1%}' for share in shares)} |")


if __name__ == "__main__":
    main()
