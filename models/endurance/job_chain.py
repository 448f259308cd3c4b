"""A pool whose jobs vary in size, followed event by event.

Events come as if all H operating units always ran. With m running, an event is a job with the
chance m / H and is otherwise idle. A pool's margin is the number of units that it can lose and
still be up: N - K plus its spares. Failures in standby and from a common cause add events.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import fft

from ..arrays import Floats, Ints
from ..compound import transform_lengths
from ..counts import probabilities_from
from ..limits import TooLargeError
from .pools import Pools

_MAX_CELLS = 1_000_000_000
_CELLS_FOR_A_STEP = 2000
_NEGLIGIBLE = 1e-14
_WINDOW_IN_ROOTS = 2.5


class _Shock(NamedTuple):
    """A common cause: its share of a pool's events, and the units that it takes in each state."""

    pool: int
    share: float
    units: Ints
    settled_units: int


class JobChain:
    """The chance that each pool (rows) outlasts n events, at each margin below `margins`.

    Under `replace` the units running depend only on the margin left, so the chain runs backwards
    from the end. Under `hold` they depend only on the units lost, so it runs forwards. Either way
    one pass serves every stock.
    """

    def __init__(self, pools: Pools, margins: int) -> None:
        self._holds = pools.policy == "hold"
        self._one_job = pools.sizes.chances_below(margins)
        n, k, h = (each[:, None] for each in (pools.installed, pools.required, pools.operating))
        state = np.arange(margins)
        working = np.clip(n - state if self._holds else k + state, k, n)
        settled = k if self._holds else n
        events = pools.loss_rate(pools.installed)[:, None]
        self._job_share, self._settled_share = (
            np.minimum(w, h) / events for w in (working, settled)
        )
        self._is_unsettled = self._job_share != self._settled_share
        self._shocks: list[_Shock] = []
        for row, each in pools.dependent():
            for shares, w in (self._job_share, working), (self._settled_share, settled):
                shares[row] = each.own_rate(w[row], int(h[row, 0])) / events[row]
            self._is_unsettled[row] = working[row] != settled[row]
            for units, rate in each.shocks:
                taken = np.minimum(working[row], units), min(int(settled[row, 0]), units)
                self._shocks.append(_Shock(row, rate * n[row, 0] / events[row, 0], *taken))
        # Rounding lingers in a state for as long as the state does.
        self._negligible = _NEGLIGIBLE * float((events[:, 0] / pools.loss_rate(k[:, 0])).max())
        self._state = np.tile(state == 0 if self._holds else state >= 0, (len(pools), 1)) * 1.0

    def outlasting(self) -> Iterator[Floats]:
        """For n = 0, 1, 2, ..., until no pool is left with any chance."""
        margins = self._state.shape[1]
        length, transform = int(transform_lengths(np.array(2 * margins))), None
        for _ in range(_MAX_CELLS // (margins + _CELLS_FOR_A_STEP)):
            chances = np.cumsum(self._state, axis=1) if self._holds else self._state
            yield chances
            if chances[:, -1].max() < self._negligible:
                return
            transform = fft.rfft(self._one_job, length) if transform is None else transform
            moving = self._state * self._job_share if self._holds else self._state
            moved = fft.irfft(fft.rfft(moving, length) * transform, length)[:, :margins]
            change = (moved - moving) * (1 if self._holds else self._job_share)
            for shock in self._shocks:
                change[shock.pool] += shock.share * self._change_by(shock)
            self._state = self._state + change
        raise TooLargeError(
            f"The exact sums are past their limit of {_MAX_CELLS:,} terms. Plan for fewer days "
            "or pooled ships, or leave a very redundant part out of the model."
        )

    def _change_by(self, shock: _Shock) -> Floats:
        before = self._state[shock.pool]
        state = np.arange(len(before))
        if self._holds:
            after = np.bincount(state + shock.units, before)[: len(before)]
        else:
            after = np.where(state >= shock.units, before[np.maximum(state - shock.units, 0)], 0)
        change: Floats = after - before
        return change

    @property
    def is_settled(self) -> bool:
        """Whether each further event acts as `settled_step`, whatever the state."""
        return bool(self._state[self._is_unsettled].max(initial=0) < self._negligible)

    @property
    def settled_step(self) -> Floats:
        """The chance that an event takes each number of units, once the chain is settled."""
        step: Floats = self._one_job * self._settled_share
        step[:, 0] += 1 - self._settled_share[:, 0]
        for shock in self._shocks:
            step[shock.pool, 0] -= shock.share
            step[shock.pool, shock.settled_units :][:1] += shock.share
        return step


def on_all_ships(outlasting: Floats, ships: int, events: int) -> Floats:
    """From one ship's chance of outlasting n events (columns), that of all, for n below `events`.

    The group's events fall on the ships at random. Weighted by Poisson chances, that is a power
    of a convolution, which is precise near the Poisson's mean. So each range of n has its own.
    """
    every = np.zeros((len(outlasting), events))
    for window in range(int(np.sqrt(events - 1) / _WINDOW_IN_ROOTS) + 1):
        low, mean, high = (_WINDOW_IN_ROOTS * (window + np.array([0, 0.5, 1]))) ** 2
        counts = np.arange(int(np.ceil(low)), min(int(np.ceil(high)), events))
        length = int(transform_lengths(np.array(17 * np.sqrt(mean) + 10)))
        first = max(int(mean / ships - 8.5 * np.sqrt(mean / ships)), 0)
        weights = probabilities_from(
            np.array([first]), length, np.array([mean / ships]), np.array([np.inf])
        )
        weights /= weights.sum()
        own = outlasting[:, first : first + length]
        if not own.size or not len(counts):
            break
        lasting, anyhow = (
            fft.irfft(fft.rfft(each, length) ** ships, length)[:, (counts - ships * first) % length]
            for each in (own * weights[:, : own.shape[1]], weights)
        )
        every[:, counts] = lasting / anyhow
        if every[:, counts[-1]].max() < _NEGLIGIBLE:
            break
    return every
