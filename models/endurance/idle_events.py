"""The number of the event that ends a uniformised pool.

Some events are idle, because they fall on a unit that has already failed.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import loggamma

from ..arrays import Floats, Ints
from ..limits import TooLargeError
from .pools import Pools, distinct_rows

_MAX_TERMS = 2**23
_MAX_TERMS_IN_ALL = 2**25
_NEGLIGIBLE_LOG = -50


@dataclass(frozen=True, eq=False)
class EndingEvents:
    """Pool i ends at event `first[i] + j` with probability `at[start[i] + j]`, for j < `count[i]`.

    `after` is the probability that it ends later still. Pools of one kind share their entries.
    """

    first: Ints
    start: Ints
    count: Ints
    at: Floats
    after: Floats


# The same pools are asked about at many times in a row.
@lru_cache(maxsize=2)
def ending_events(pools: Pools) -> EndingEvents:
    redundant = np.flatnonzero(pools.operating > pools.required)
    columns = pools.operating[redundant], pools.required[redundant], pools.held_spares[redundant]
    examples, position = distinct_rows(*columns)
    kinds = [(0, np.ones(1), np.zeros(1))]
    terms = 0
    for idle in map(_idle_events, *(column[examples].tolist() for column in columns)):
        kinds.append(idle)
        terms += len(idle[1])
        if terms > _MAX_TERMS_IN_ALL:
            raise TooLargeError(
                f"The exact sums are past their limit of {_MAX_TERMS_IN_ALL:,} terms. Plan for "
                "fewer days or pooled ships, or with --policy replace, which needs far fewer."
            )
    kind = np.zeros(len(pools), dtype=np.int64)
    kind[redundant] = position + 1
    fewest, at, after = zip(*kinds, strict=True)
    counts = np.array([len(chances) for chances in at])
    return EndingEvents(
        first=pools.failures_to_end + np.array(fewest)[kind],
        start=(np.cumsum(counts) - counts)[kind],
        count=counts[kind],
        at=np.concatenate(at),
        after=np.concatenate(after),
    )


@lru_cache(maxsize=4096)
def _idle_events(operating: int, required: int, held_spares: int) -> tuple[int, Floats, Floats]:
    """The fewest idle events that can matter; from there, the chance of each number and of more.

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
            f"A pool that needs {required:,} of {operating:,} running units is past the limit of "
            f"{_MAX_TERMS:,} terms in the exact sum. Leave so redundant a part out of the model."
        )
    size = 2 ** int(np.ceil(np.log2(span)))
    # The transform only shrinks as the frequency rises, and for a large pool is soon nil.
    for frequencies in (min(128, size // 2 + 1), size // 2 + 1):
        angle = -2j * np.pi * np.arange(frequencies) / size
        c = operating * np.expm1(-angle)
        log_transform = (
            (loggamma(required + c) - loggamma(required))
            - (loggamma(operating + c) - loggamma(operating))
            - held_spares * np.log1p(c / required)
            - (operating - required + held_spares + fewest) * angle
        )
        if frequencies > size // 2 or log_transform[-1].real < _NEGLIGIBLE_LOG:
            break
    chances = np.fft.irfft(np.exp(log_transform), size)
    rounding = max(-2 * chances.min(), 1e-16 * chances.max())
    kept = np.flatnonzero(chances > rounding)
    chances = np.maximum(chances[kept[0] : kept[-1] + 1], 0.0)
    chances /= chances.sum()
    return fewest + int(kept[0]), chances, np.cumsum(chances[::-1])[::-1] - chances
