"""Where each unit of each part is installed, and which places run and which blocks are up."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Flags, Floats, Ints
from .sections import Block, Section


class Places:
    """A place for each unit of each part, block by block. Flags have a column for each row."""

    def __init__(self, section: Section) -> None:
        self._section = section
        self._blocks = list(section.root.walk())
        self._parent = {child: block for block in self._blocks for child in block.children}
        self._own: dict[Block, slice] = {}
        self._always_on = {section.root}
        self._outermost_redundant: list[Block] = []
        guard_of_unit = {section.root: np.full(section.root.installed, -1)}
        pools, guards, ships, homes, places, guard_count = [], [], [], [], 0, 0
        for block in self._blocks:
            units = np.arange(block.installed_units)
            if outer := self._parent.get(block):
                guard_of_unit[block] = np.repeat(guard_of_unit[outer], block.installed)
                if outer.is_plain and not block.is_plain:
                    self._outermost_redundant.append(block)
                    guard_of_unit[block] = guard_count + units // block.installed
                    guard_count += outer.installed_units
                if block.is_plain and outer in self._always_on and not outer.children_to_lose:
                    self._always_on.add(block)
            in_one_unit = np.array([p for p, n in block.parts for _ in range(n)], dtype=np.int64)
            pools.append(np.tile(in_one_unit, len(units)))
            guards.append(np.repeat(guard_of_unit[block], len(in_one_unit)))
            ships.append(np.repeat(units * section.root.installed // len(units), len(in_one_unit)))
            homes.append(np.repeat(places + units, len(in_one_unit)))
            self._own[block] = slice(places, places + len(pools[-1]))
            places += len(pools[-1])
        self.pool, self.guard, self.ship = map(np.concatenate, (pools, guards, ships))
        self._is_warm = any(block.is_standby and block.standby_rate for block in self._blocks)
        self._home = np.concatenate(homes)

    def common_causes(self) -> tuple[Floats, list[tuple[Ints, float]]]:
        """Each place's share of failures of its own, and the places and share of each cause."""
        own, causes = np.ones(len(self.pool)), []
        for block in (each for each in self._blocks if each.common_cause):
            for inner in (each for each in block.walk() if each.parts):
                places = np.arange(len(own))[self._own[inner]]
                alike = places.reshape(
                    block.installed_units // block.installed, block.installed, -1
                )
                groups = alike.transpose(0, 2, 1).reshape(-1, block.installed)
                causes += [(group, own[places[0]] * block.common_cause) for group in groups]
                own[places] *= 1 - block.common_cause
        return own, causes

    def nearest_working(self, working: Flags, place: Ints) -> Ints:
        """For each row of `working`, the nearest working place with the same part, or -1."""
        count, here = len(self.pool), place[:, None]
        levels_apart = sum(each != each[here] for each in (self._home, self.guard, self.ship))
        distance = np.abs(np.arange(count) - here) + count * levels_apart
        fits = working & (self.pool == self.pool[here])
        return np.where(fits.any(axis=1), np.where(fits, distance, 4 * count).argmin(axis=1), -1)

    def guards_up(self, working: Flags) -> Flags:
        """Whether each outermost redundant block is up. `guard` gives a place's; -1 is none."""
        _, block_up = self._up(working)
        nothing = np.zeros((1, working.shape[1]), dtype=bool)
        return np.vstack([*(block_up[block] for block in self._outermost_redundant), nothing])

    def state(self, working: Flags) -> tuple[NDArray[Any], Flags]:
        """The pace at which each place ages, and whether the section and each subsystem is up.

        The paces are flags, for whether a place runs, unless some block fails in standby.
        """
        unit_up, block_up = self._up(working)
        rows, on = working.shape[1], dict[Block, NDArray[Any]]()
        running = np.empty(working.shape, dtype=float if self._is_warm else bool)
        for block in self._blocks:
            if block in self._always_on:
                on[block] = np.ones_like(unit_up[block])
            else:
                up = unit_up[block].reshape(-1, block.installed, rows)
                pace: NDArray[Any] = up
                if block.is_standby:
                    runs = np.cumsum(up, axis=1, dtype=np.int32) <= block.required
                    pace = up * (np.where(runs, 1, block.standby_rate) if self._is_warm else runs)
                powered = on[self._parent[block]] * block_up[block]
                on[block] = (pace * powered[:, None]).reshape(-1, rows)
            if block.parts:
                running[self._own[block]].reshape(len(on[block]), -1, rows)[:] = on[block][:, None]

        watched = [block_up[self._section.root][0]]
        for block in self._section.subsystems.values():
            outer = self._parent[block]
            usable = block_up[block] & (unit_up[outer] | (outer in self._always_on))
            enough = usable.reshape(-1, outer.installed, rows).sum(axis=1) >= outer.required
            watched.append(enough.all(axis=0))
        return running * working, np.array(watched)

    def _up(self, working: Flags) -> tuple[dict[Block, Flags], dict[Block, Flags]]:
        """Whether each unit of a block is up, and the block as a whole in each parent unit."""
        rows = working.shape[1]
        unit_up: dict[Block, Flags] = {}
        block_up: dict[Block, Flags] = {}
        for block in reversed(self._blocks):
            up = np.ones((block.installed_units, rows), dtype=bool)
            if block.parts:
                up &= working[self._own[block]].reshape(len(up), -1, rows).all(axis=1)
            if block.children:
                lost = np.sum([~block_up[c] for c in block.children], axis=0, dtype=np.int32)
                up &= lost <= block.children_to_lose
            unit_up[block] = block_up[block] = up
            if block.installed > 1:
                count = up.reshape(-1, block.installed, rows).sum(axis=1, dtype=np.int32)
                block_up[block] = count >= block.required
        return unit_up, block_up
