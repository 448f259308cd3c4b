"""The grid of ways in which a part's jobs may vary in size."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import ndtr

from ..arrays import Flags, Floats, Ints

_WEIGHTS = np.array([0.05, 0.5, 2.0, 6.0, 30.0])
_SPREADS = 0.2 * 1.5 ** np.arange(6)
_MEDIAN_STEP = 0.5
_LARGEST_COMMON_SET = 12
# A narrower spread has next to no tail, of either kind.
_LEAST_SPREAD_WITH_A_TAIL = 0.5


@dataclass(frozen=True, eq=False)
class SizeClasses:
    """`reaching` is each class's chance of reaching each rung of a ladder of sizes.

    `traits` are its mean log size and its log spread.
    """

    weight: Floats
    reaching: Floats
    traits: Floats
    has_light_tail: Flags

    @property
    def on_rung(self) -> Floats:
        return chance_of_each(self.reaching)

    @classmethod
    def spanning(cls, sizes: Ints, ladder: Ints) -> Self:
        """The grid spans the sizes on record, so records of ones and twos never suggest hundreds.

        A class's logarithm of size is normal or, for a lighter tail, that of a Weibull with the
        same median and slope there. Each small size on record also has a class with next to no
        spread, for a set that many parts share.
        """
        top, sets = np.log(sizes.max()), np.unique(sizes[sizes <= _LARGEST_COMMON_SET])
        medians = np.arange(-1.0, top + _MEDIAN_STEP, _MEDIAN_STEP)
        places = np.indices((len(_WEIGHTS), len(medians), len(_SPREADS), 2)).reshape(4, -1)
        spread = _SPREADS[places[2]]
        places = places[:, (spread <= top) & (spread >= _LEAST_SPREAD_WITH_A_TAIL * places[3])]
        weight, median, spread = _WEIGHTS[places[0]], medians[places[1]], _SPREADS[places[2]]

        edges = np.log(ladder[:-1] + 0.5)
        score = (edges - median[:, None]) / spread[:, None]
        light = 0.5 ** np.exp(np.minimum(1.15 * score, 50))
        in_sets = ndtr((np.log(sets)[:, None] - edges) * sets[:, None] / _SPREADS[0])
        beyond = np.vstack([np.where(places[3, :, None], light, ndtr(-score)), in_sets])
        reaching = np.pad(beyond, ((0, 0), (1, 0)), constant_values=1.0)
        spread = np.append(spread, np.full(len(sets), _SPREADS[0]))
        return cls(
            weight=np.append(weight, np.full(len(sets), _WEIGHTS[-1])),
            reaching=reaching,
            traits=np.column_stack([chance_of_each(reaching) @ np.log(ladder), np.log(spread)]),
            has_light_tail=np.append(places[3] == 1, np.zeros(len(sets), dtype=bool)),
        )


def chance_of_each(reaching: Floats) -> Floats:
    """From the chance of reaching each rung (columns) to that of stopping on it."""
    return reaching - np.pad(reaching[:, 1:], ((0, 0), (0, 1)))
