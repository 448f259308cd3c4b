"""Event simulations of resupply, which share no code or formula with the models that they check."""

import heapq
from typing import NamedTuple

import numpy as np

BATCHES = 20


class Estimate(NamedTuple):
    mean: float
    standard_error: float

    @classmethod
    def of_batches(cls, values):
        return cls(float(np.mean(values)), float(np.std(values, ddof=1) / np.sqrt(len(values))))


class ShipRun(NamedTuple):
    availability: Estimate
    mtbcf_hours: float
    mean_down_hours: float


def simulate_ship(pools, lead_hours, repair_hours, *, keeps_failing=False, draws=100_000, seed=0):
    """`pools` in series, each as (installed, required, operating, spares, rate per hour).

    A position is empty from its part's failure until a spare has been fitted. Only working copies
    fail, and none while the system is down, unless it `keeps_failing` as the model assumes.
    """
    installed, required, operating, shelf, rates = map(list, zip(*pools, strict=True))
    working, rng = list(installed), np.random.default_rng(seed)
    most = np.multiply(operating, rates)
    # Failures are drawn as if every copy ran, and those of a copy that did not are dropped.
    times = np.cumsum(rng.exponential(1 / most.sum(), draws))
    chosen = rng.choice(len(pools), draws, p=most / most.sum())
    due, changes, pools_down = [], [0.0], 0

    def change(pool, by, now):
        nonlocal pools_down
        was_down = pools_down > 0
        pools_down -= working[pool] < required[pool]
        working[pool] += by
        pools_down += working[pool] < required[pool]
        if was_down != (pools_down > 0):
            changes.append(now)

    for now, pool, copy in zip(times.tolist(), chosen.tolist(), rng.random(draws), strict=True):
        while due and due[0][0] <= now:
            then, event, which = heapq.heappop(due)
            if event == "fitted":
                change(which, 1, then)
                continue
            shelf[which] += 1
            if shelf[which] <= 0:
                heapq.heappush(due, (then + repair_hours, "fitted", which))
        if keeps_failing or (not pools_down and copy * operating[pool] < working[pool]):
            change(pool, -1, now)
            shelf[pool] -= 1
            heapq.heappush(due, (now + lead_hours, "delivered", pool))
            if shelf[pool] >= 0:
                heapq.heappush(due, (now + repair_hours, "fitted", pool))

    spells = np.diff([*changes, times[-1]])
    up_so_far = np.r_[0, np.cumsum(spells * (np.arange(len(spells)) % 2 == 0))]
    edges = np.linspace(0, times[-1], BATCHES + 1)
    up = np.diff(np.interp(edges, [*changes, times[-1]], up_so_far)) / np.diff(edges)
    return ShipRun(Estimate.of_batches(up), spells[::2].mean(), spells[1::2].mean())


def simulate_network(bases, turnaround, depot_stock, *, sizes=None, draws=200_000, seed=0):
    """Mean backorders over all bases, each as (demand rate, local fraction, local repair time,
    shipping time, stock). The depot fills its orders in the order that they came. With `sizes`,
    as (units, chances), each demand is a job that takes several units.
    """
    rates, local_fraction, local_time, shipping, stock = map(np.array, zip(*bases, strict=True))
    rng = np.random.default_rng(seed)
    times = np.cumsum(rng.exponential(1 / rates.sum(), draws))
    base = rng.choice(len(bases), draws, p=rates / rates.sum())
    sent = rng.random(draws) >= local_fraction[base]
    job = np.repeat(
        np.arange(draws), 1 if sizes is None else rng.choice(sizes[0], draws, p=sizes[1])
    )
    times, base, sent = times[job], base[job], sent[job]
    arrivals = times + local_time[base]
    arrivals[sent] = _filled(times[sent], times[sent] + turnaround, depot_stock)
    arrivals[sent] += shipping[base[sent]]
    waits = np.zeros(len(job))
    for each in range(len(bases)):
        own = base == each
        waits[own] = _filled(times[own], arrivals[own], stock[each]) - times[own]
    # By Little's law, the mean number waiting is the rate of demands times their mean wait.
    return Estimate.of_batches(
        np.bincount(job, waits).reshape(BATCHES, -1).mean(axis=1) * rates.sum()
    )


def _filled(demands, arrivals, stock):
    """When each demand is met, first come first served."""
    supplies = np.r_[np.zeros(stock), np.sort(arrivals)][: len(demands)]
    return np.maximum(demands, supplies)
