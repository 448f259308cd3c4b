"""The chance that an assembly lasts, when its parts are changed from their own spares first.

A part's shortfall is its demand less its stock, or zero. Each unit short takes a spare of the
assembly above it, so an assembly's demand is its own plus its parts' shortfalls, and so on up. The
family is up while the top's shortfall is within its redundancy.

`family_paths` corrects this where one assembly meets several units of a job, and where redundant
assemblies run. A shared part's shortfall is dealt to its uses by their shares, and the families
are then taken as independent, which is cautious since the same shortage hurts them all.

Distributions are held as P(X <= x), with x along the first axis.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from ..arrays import Flags, Floats, Ints
from ..compound import transform_lengths
from ..indenture import Families, Indenture
from ..limits import TooLargeError

Chances = NDArray[Any]
"""Real, or complex where the imaginary part carries a small change along."""

_WIDEST_BY_HAND = 12
_SHORTFALLS_TO_DEAL = 32
_MAX_CELLS = 50_000_000


@dataclass(frozen=True, eq=False)
class Stocked:
    """Families with a stock for each member, and for each family the top's redundant units."""

    families: Families
    stock: Ints
    redundant: Ints

    def take(self, rows: Ints | Flags) -> "Stocked":
        return Stocked(self.families.take(rows), self.stock[rows], self.redundant[rows])

    @property
    def keys(self) -> list[tuple[int, bytes]]:
        """What tells each list from the others."""
        return list(
            zip(self.families.top.tolist(), map(np.ndarray.tobytes, self.stock), strict=True)
        )

    @property
    def part_stock(self) -> Ints:
        """None for an assembly, whose own jobs are like those of a part in it with no spares."""
        stock: Ints = self.stock * (np.arange(self.stock.shape[1]) >= self.families.assemblies)
        return stock

    @property
    def widths(self) -> Ints:
        """For each family, how many values of a distribution can matter."""
        families = self.families
        covers = families.along_paths(self.stock)[:, : families.assemblies].max(axis=1)
        is_shared = (families.share < 1).any(axis=1)
        widths: Ints = covers + self.redundant + 1 + _SHORTFALLS_TO_DEAL * is_shared
        return widths

    def by_width(self) -> Iterator[tuple[Ints, "Stocked", int]]:
        """Rows of about one width, with their families and that width."""
        widths = self.widths
        widths = np.where(widths > 8, transform_lengths(widths), widths)
        for width in np.unique(widths).tolist():
            rows = np.flatnonzero(widths == width)
            if width * self.stock.shape[1] > _MAX_CELLS // 100:
                raise TooLargeError(
                    f"An assembly with {width:,} spares and redundant units is past the limit of "
                    "the exact sums. Check its stock, or list its parts without parent_niin."
                )
            yield rows, self.take(rows), width

    def counts(self, width: int) -> Ints:
        """Where each member's own demand matters: from 0 for an assembly, else from its stock."""
        return np.arange(width)[:, None, None] + self.part_stock

    def demands(self, own: Chances, in_sets: Flags) -> list[Chances]:
        """Each assembly's whole demand, from every member's own at `counts`."""
        families = self.families
        whole = [own[:, :, member] for member in range(families.assemblies)]
        for member in range(len(families.parent) - 1, 0, -1):
            if member < families.assemblies:
                short = less_stock(whole[member], self.stock[:, member])
            else:
                short = own[:, :, member]
            short = dealt(short, families.share[:, member], in_sets[families.pool[:, member]])
            whole[families.parent[member]] = added(whole[families.parent[member]], short)
        return whole

    def top_shortfall(self, own: Chances, in_sets: Flags) -> Chances:
        short = less_stock(self.demands(own, in_sets)[0], self.stock[:, 0])
        return dealt(short, self.families.share[:, 0], in_sets[self.families.top])


def stocked_groups(indenture: Indenture, stock: Ints) -> list[Stocked]:
    return [
        Stocked(group, stock[group.pool], indenture.redundant[group.top])
        for group in indenture.groups
    ]


def added(first: Chances, second: Chances) -> Chances:
    """The distribution of the sum of two independent counts."""
    return convolved(_exactly(first), second)


def convolved(exactly: Chances, second: Chances) -> Chances:
    """`second`, moved up by a count with the chances `exactly`, and cut off at its own width."""
    width = len(second)
    if width <= _WIDEST_BY_HAND:
        total: Chances = exactly[0] * second
        for count in range(1, width):
            total[count:] += exactly[count] * second[:-count]
        return total
    length = int(transform_lengths(np.array(2 * width)))
    there, back = (fft.fft, fft.ifft) if np.iscomplexobj(second) else (fft.rfft, fft.irfft)
    product = there(exactly, length, axis=0) * there(second, length, axis=0)
    summed: Chances = back(product, length, axis=0)[:width]
    return summed


def less_stock(demand: Chances, stock: Ints) -> Chances:
    """The distribution of the shortfall. A demand past the last value is taken as endless."""
    counts = np.minimum(np.arange(len(demand))[:, None] + stock, len(demand) - 1)
    short: Chances = demand[counts, np.arange(len(stock))]
    return short


def dealt(shortfall: Chances, share: Floats, in_sets: Flags) -> Chances:
    """The part of a shortfall that falls to one use.

    Single units fall to it one by one. A job of several may fall to it whole, so for those the
    worse of the two is taken.
    """
    if not len(rows := np.flatnonzero(share < 1)):
        return shortfall
    whole, across = shortfall[:, rows], (-1, *[1] * (shortfall.ndim - 2))
    own, singly = share[rows].reshape(across), np.zeros_like(whole)
    for chance in _exactly(whole)[::-1]:
        singly[1:] += own * (singly[:-1] - singly[1:])
        singly[0] = singly[0] * (1 - own) + chance
    singly, at_once = np.cumsum(singly, axis=0), 1 - own * (1 - whole)
    result = shortfall.copy()
    is_worse = in_sets[rows].reshape(across) & (at_once.real < singly.real)
    result[:, rows] = np.where(is_worse, at_once, singly)
    return result


def _exactly(at_most: Chances) -> Chances:
    chances = at_most.copy()
    chances[1:] -= at_most[:-1]
    return chances
