"""The exact survival of one ship's pool.

Let events arrive as if all H operating copies always ran. With m < H running, an event is a real
failure with probability m/H and is otherwise idle. The pool ends at event number
`failures_to_end + idle`, whatever the rate, so

    S(t) = sum over n of P(n events by t) P(failures_to_end + idle > n).

Every term is positive, unlike the partial-fraction formula, which cancels on large pools.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import loggamma

from .arrays import Floats
from .counts import probability_at_most, probability_of
from .limits import TooLargeError
from .pools import Pools, rows_by_kind

_MAX_TERMS = 2**23
_CELLS_AT_ONCE = 2**18


class Survival(NamedTuple):
    """S(t), and t f(t), which is the density of the logarithm of the life."""

    alive: Floats
    log_time_density: Floats


def single_ship_survival(pools: Pools, hours: Floats) -> Survival:
    """Survival of each pool (rows) at `hours`, which broadcasts against the rows."""
    mean_events = (pools.operating * pools.rate_per_hour)[:, None] * hours
    shape = pools.rate_shape[:, None]
    last_event = pools.failures_to_end[:, None]
    alive, density = np.empty_like(mean_events), np.empty_like(mean_events)

    plain = pools.operating == pools.required
    last, mean, a = last_event[plain], mean_events[plain], shape[plain]
    alive[plain] = probability_at_most(last - 1, mean, a)
    density[plain] = last * probability_of(last, mean, a)

    redundant = np.flatnonzero(~plain)
    kind = (pools.operating[redundant], pools.required[redundant], pools.held_spares[redundant])
    for members in rows_by_kind(*kind):
        fewest, chances = _idle_events(*(int(column[members[0]]) for column in kind))
        later = np.cumsum(chances[::-1])[::-1] - chances
        terms = max(1, min(len(chances), _CELLS_AT_ONCE // mean_events.shape[1]))
        batches = -(-len(members) * mean_events.shape[1] * terms // _CELLS_AT_ONCE)
        for rows in np.array_split(redundant[members], max(batches, 1)):
            first, mean, a = last_event[rows] + fewest, mean_events[rows], shape[rows]
            alive[rows] = probability_at_most(first - 1, mean, a)
            density[rows] = 0.0
            for start in range(0, len(chances), terms):
                idle = np.arange(start, min(start + terms, len(chances)))
                events = (first + idle)[:, None, :]
                weights = probability_of(events, mean[..., None], a[..., None])
                alive[rows] += weights @ later[idle]
                density[rows] += (weights * events) @ chances[idle]

    density[mean_events == 0] = 0.0
    return Survival(np.minimum(alive, 1.0), density)


@lru_cache(maxsize=4096)
def _idle_events(operating: int, required: int, held_spares: int) -> tuple[int, Floats]:
    """The fewest idle events that can matter, and the probability of each number from there.

    Each stage adds a geometric number. Their generating functions multiply to a ratio of gamma
    functions, which one FFT inverts however many stages there are.
    """
    odds = operating / np.arange(required, operating) - 1
    mean = odds.sum() + held_spares * odds[0]
    sd = np.sqrt((odds * (1 + odds)).sum() + held_spares * odds[0] * (1 + odds[0]))
    fewest = max(0, int(mean - 10 * sd))
    span = mean + 10 * sd + 40 * operating / required - fewest
    if span > _MAX_TERMS:
        raise TooLargeError(
            f"A pool that needs {required:,} of {operating:,} running copies is past the limit of "
            f"{_MAX_TERMS:,} terms in the exact sum. Leave so redundant a part out of the model."
        )
    size = 2 ** int(np.ceil(np.log2(span)))
    angle = -2j * np.pi * np.arange(size // 2 + 1) / size
    c = operating * np.expm1(-angle)
    log_transform = (
        (loggamma(required + c) - loggamma(required))
        - (loggamma(operating + c) - loggamma(operating))
        - held_spares * np.log1p(c / required)
        - (operating - required + held_spares + fewest) * angle
    )
    chances = np.fft.irfft(np.exp(log_transform), size)
    rounding = max(-2 * chances.min(), 1e-16 * chances.max())
    kept = np.flatnonzero(chances > rounding)
    chances = np.maximum(chances[kept[0] : kept[-1] + 1], 0.0)
    return fewest + int(kept[0]), chances / chances.sum()
