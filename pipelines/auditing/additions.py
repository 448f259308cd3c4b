"""What each further purchase frees."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from sparewise.models import Allocation, Cap, TooLargeError

from .shelf import Shelf

# Up to this size an audit also tries purchases that nobody asked for, to show what they would free.
_POOLS_TO_EXPLORE = 600
_CURVE_POINTS = 6
_SECONDS_FOR_A_POINT = 2.0


def least_stocks(
    shelf: Shelf, purchase: Allocation, asked: int
) -> Iterator[tuple[int | None, Allocation]]:
    """The least stock for each of some numbers of further additions, `asked` among them."""
    terms, bought = shelf.terms, purchase.added
    is_small = len(bought) <= _POOLS_TO_EXPLORE and not shelf.is_simulated
    best = shelf.least_after(bought)
    if np.array_equal(shelf.floor, shelf.aboard):
        yield from dict.fromkeys([0, asked], best).items()
        return

    def improved(*limits: Cap, seconds: float | None = None) -> Allocation:
        found = None
        with suppress(TooLargeError):  # The stock already found stands, unproven.
            found = shelf.least_within(*limits, seconds=seconds)
        if found and (found.added - best.added) @ terms.unit_amounts < -1e-9:
            return found
        return replace(
            best, optimal=bool(found and found.optimal), gap=found.gap if found else None
        )

    if is_small and bought.any():
        # Another purchase that is just as small may free more.
        tied = improved(Cap(terms.unit_amounts, float(bought @ terms.unit_amounts)))
        best = tied if tied.optimal else best
    yield 0, best
    if not (is_small or asked):
        return
    unlimited = None if shelf.is_simulated else improved()
    most = asked if unlimited is None else _additions(shelf, unlimited) - int(bought.sum())
    steps = np.geomspace(1, max(most, 1), _CURVE_POINTS * is_small, endpoint=False).round()
    for limit in sorted({asked, *(int(step) for step in steps if step < most)} - {0}):
        units = Cap(np.ones(len(bought)), float(bought.sum() + limit))
        if unlimited and limit >= most:
            best = unlimited
        else:
            best = improved(units, seconds=None if limit == asked else _SECONDS_FOR_A_POINT)
        yield limit, best
    if unlimited:
        yield None, unlimited


def _additions(shelf: Shelf, stock: Allocation) -> int:
    return int(np.maximum(stock.added - shelf.aboard, 0).sum())
