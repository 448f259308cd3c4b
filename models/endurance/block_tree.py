"""A reliability block diagram, and its reduction to pools in series and choices."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Ints
from .structure import Choice, Series

NO_BLOCK = -1


@dataclass(frozen=True, eq=False)
class BlockTree:
    """Blocks, each after its parent, and the parts in them.

    A unit of a block works while all of its own parts do, and `children_required` of its child
    blocks (0 for all). A block works while `required` of its `installed` units do; in standby,
    only that many run. A top block's parent, and the block of a part outside any, is -1.
    """

    parent: Ints
    installed: Ints
    required: Ints
    is_standby: Flags
    children_required: Ints
    part_block: Ints
    part_pool: Ints
    part_quantity: Ints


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
