"""A reliability block diagram, and its reduction to pools in series and choices."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Ints
from .dependence import Dependence
from .structure import Choice, Series

NO_BLOCK = -1


@dataclass(frozen=True, eq=False)
class BlockTree:
    """Blocks, each after its parent, and the parts in them.

    A unit of a block works while all of its own parts do, and `children_required` of its child
    blocks (0 for all). A block works while `required` of its `installed` units do; in standby,
    only that many run. A top block's parent, and the block of a part outside any, is -1.

    `common_cause` is the share of a part's failures that take it from all of the block's units at
    once. `standby_rate` is the share of its running rate at which it fails in an idle unit.
    """

    parent: Ints
    installed: Ints
    required: Ints
    is_standby: Flags
    children_required: Ints
    part_block: Ints
    part_pool: Ints
    part_quantity: Ints
    common_cause: Floats | float = 0.0
    standby_rate: Floats | float = 0.0


@dataclass(frozen=True, eq=False)
class Layout:
    """The system and the subsystems asked for. It is exact only if no pool is `shared`.

    A shared pool serves a branch of a choice and some other part of the system too.
    `idle_branches` are blocks that count towards a choice but hold no part, so never fail.
    """

    system: Series
    subsystems: tuple[Series, ...]
    shared_pools: Ints
    choice_blocks: Ints
    idle_branches: Ints


def lay_out(tree: BlockTree, subsystem_blocks: Ints) -> Layout:
    children: dict[int, list[int]] = defaultdict(list)
    for block, parent in enumerate(tree.parent.tolist()):
        children[parent].append(block)
    own_pools: dict[int, list[int]] = defaultdict(list)
    for block, pool in zip(tree.part_block.tolist(), tree.part_pool.tolist(), strict=True):
        own_pools[block].append(pool)
    choices = {
        block: int(tree.children_required[block])
        for block in np.flatnonzero(tree.children_required).tolist()
        if tree.children_required[block] < len(children[block])
    }
    idle: set[int] = set()

    def series_from(top: int) -> Series:
        pools, found, waiting = [], [], [top]
        while waiting:
            block = waiting.pop()
            pools += own_pools[block]
            if block in choices:
                found.append(Choice(choices[block], tuple(map(series_from, children[block]))))
            else:
                waiting += children[block]
        if not pools and not found and top != NO_BLOCK and tree.parent[top] in choices:
            idle.add(top)
        return Series(np.array(sorted(set(pools)), dtype=np.int64), tuple(found))

    system = series_from(NO_BLOCK)
    uses = np.bincount(np.fromiter(system.every_pool(), dtype=np.int64))
    return Layout(
        system,
        tuple(map(series_from, subsystem_blocks.tolist())),
        np.flatnonzero(uses > 1),
        np.array(sorted(choices), dtype=np.int64),
        np.array(sorted(idle), dtype=np.int64),
    )


def pool_dependence(tree: BlockTree) -> dict[int, Dependence]:
    """For each pool that has any, from the blocks above its parts (the beta-factor model).

    A block's common cause takes one part from each of its units, at beta times the part's rate.
    The blocks inside it share what is left of that rate. A pool that spans unlike blocks takes
    their average, since its units move among them.
    """
    common_cause, standby_rate = (
        np.broadcast_to(each, len(tree.parent)) for each in (tree.common_cause, tree.standby_rate)
    )
    common_cause = common_cause * (tree.installed > 1)
    if not (common_cause.any() or standby_rate.any()):
        return {}
    # For one part in each block: its units, those that run, and the idle ones by their rate.
    above: dict[int, tuple[float, float, float, float, dict[int, float]]] = {
        NO_BLOCK: (1.0, 1.0, 0.0, 1.0, {})
    }
    for block, parent in enumerate(tree.parent.tolist()):
        units, running, idle, own, shocks = above[parent]
        size, beta = int(tree.installed[block]), float(common_cause[block])
        on = int(tree.required[block]) if tree.is_standby[block] else size
        waiting = standby_rate[block] * (size - on)
        if beta:
            shocks = shocks | {size: shocks.get(size, 0.0) + own * beta / size}
        idle = idle * (on + waiting) + running * waiting
        above[block] = units * size, running * on, idle, own * (1 - beta), shocks

    found = {}
    is_dependent = np.array([bool(above[b][2] or above[b][4]) for b in tree.part_block.tolist()])
    for pool in np.unique(tree.part_pool[is_dependent]).tolist():
        rows = tree.part_pool == pool
        places = [above[block] for block in tree.part_block[rows].tolist()]
        figures = np.array([place[:4] for place in places]).T
        units, running, idle = figures[:3] * tree.part_quantity[rows]
        shocks = {}
        for place, share in zip(places, units / units.sum(), strict=True):
            for size, rate in place[4].items():
                shocks[size] = shocks.get(size, 0.0) + float(share * rate)
        found[pool] = Dependence(
            own_share=float(figures[3] @ units / units.sum()),
            standby_share=float(idle.sum() / max(units.sum() - running.sum(), 1)),
            shocks=tuple(sorted(shocks.items())),
        )
    return found
