"""How long some selection of branches has enough working units, where branches share pools."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..limits import TooLargeError
from .sections import Needs

_MAX_SELECTIONS = 2000
_MAX_SELECTION_CELLS = 100_000_000

ShortAt = Callable[[int, int], Floats]
"""When a pool comes to have fewer than a number of working units, in each row."""


_Selections = dict[tuple[int, frozenset[tuple[int, int]]], Floats]


@dataclass(frozen=True, eq=False)
class _Part:
    """Ways to run part of a tree, by branches taken and units needed of pools used elsewhere too.

    Each has the time for which its other pools last. `uses` counts the shared pools' uses here.
    """

    selections: _Selections
    uses: Counter[int]


def longest_life_hours(needs: Needs, short_at: ShortAt, rows: int) -> Floats:
    """The longest, over selections of branches, of the time until a selection is first short."""
    all_uses = Counter(pool for pool, _ in needs.each_use())
    forever = np.full(rows, np.inf)

    def series(node: Needs) -> _Part:
        shared = {pool: need for pool, need in node.units.items() if all_uses[pool] > 1}
        life = forever
        for pool in node.units.keys() - shared.keys():
            life = np.minimum(life, short_at(pool, node.units[pool]))
        part = _Part({(0, frozenset(shared.items())): life}, Counter(shared.keys()))
        for required, branches in node.choices:
            choice = _Part({(0, frozenset()): forever}, Counter())
            for left, branch in reversed(list(enumerate(branches))):
                taken = series(branch)
                either = {(1, key): life for (_, key), life in taken.selections.items()}
                either[0, frozenset()] = forever
                choice = joined(
                    choice, _Part(either, taken.uses), range(required - left, required + 1)
                )
            whole = {(0, key): life for (_, key), life in choice.selections.items()}
            part = joined(part, _Part(whole, choice.uses), range(1))
        return part

    def joined(first: _Part, second: _Part, branch_counts: range) -> _Part:
        uses, found = first.uses + second.uses, _Selections()
        for (taken, units), life in first.selections.items():
            for (more, more_units), other_life in second.selections.items():
                if taken + more not in branch_counts:
                    continue
                both, still_open = np.minimum(life, other_life), []
                for pool, need in (Counter(dict(units)) + Counter(dict(more_units))).items():
                    if uses[pool] == all_uses[pool]:
                        both = np.minimum(both, short_at(pool, need))
                    else:
                        still_open.append((pool, need))
                key = (taken + more, frozenset(still_open))
                found[key] = np.maximum(found[key], both) if key in found else both
            if len(found) > min(_MAX_SELECTIONS, _MAX_SELECTION_CELLS // rows):
                raise TooLargeError(
                    f"Branches that share NIINs can be selected in more than the limit of "
                    f"{_MAX_SELECTIONS:,} different ways. Give like branches as units of one "
                    "block, or use --no-cannibalize."
                )
        return _Part(found, uses)

    (life,) = series(needs).selections.values()
    return life
