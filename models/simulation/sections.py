"""The block tree as the simulator walks it, cut into sections that fail independently."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.sparse import coo_array

from ..arrays import Floats
from .scenario import Scenario


@dataclass(eq=False)
class Block:
    """A block with the parts of one section. The root stands for the ships that share a shelf.

    `parts` are (pool, quantity). `children_to_lose` of the children may be down. The `_units`
    count the whole tree's. A plain block has no redundancy, and nor has any block above it.
    """

    number: int
    installed: int
    required: int
    is_standby: bool
    children_to_lose: int
    installed_units: int
    required_units: int
    operating_units: int
    is_plain: bool
    common_cause: float = 0.0
    standby_rate: float = 0.0
    parts: list[tuple[int, int]] = field(default_factory=list)
    children: list["Block"] = field(default_factory=list)

    def walk(self) -> Iterator["Block"]:
        """This block and all below it, each before its children."""
        waiting = [self]
        while waiting:
            block = waiting.pop()
            yield block
            waiting += block.children


@dataclass(frozen=True, eq=False)
class Needs:
    """What a block needs: working units of each pool, and (k, branches) for each choice."""

    units: Counter[int]
    choices: list[tuple[int, list["Needs"]]]

    @classmethod
    def of(cls, top: Block) -> "Needs":
        needs, waiting = cls(Counter(), []), [top]
        while waiting:
            block = waiting.pop()
            for pool, quantity in block.parts:
                needs.units[pool] += quantity * block.required_units
            if not block.children_to_lose:
                waiting += block.children
            elif (required := len(block.children) - block.children_to_lose) > 0:
                needs.choices.append((required, [cls.of(child) for child in block.children]))
        return needs

    def each_use(self) -> Iterator[tuple[int, int]]:
        """(pool, units) for each branch, or the trunk, that needs the pool."""
        yield from self.units.items()
        for _, branches in self.choices:
            for branch in branches:
                yield from branch.each_use()

    def tail_power(self, powers: Floats) -> float:
        """At most the A for which survival falls as t^-A, given that power for each pool."""
        uses = Counter(pool for pool, _ in self.each_use())

        def power(needs: Needs) -> float:
            total = sum(float(powers[pool]) / uses[pool] for pool in needs.units)
            return total + sum(sum(sorted(map(power, each))[:k]) for k, each in needs.choices)

        return power(self)


@dataclass(frozen=True, eq=False)
class Section:
    """Pools whose fates are tied to each other and to no other pool, with their blocks.

    `in_place` says that it matters which unit of a block a part is in. `subsystems` has the
    subsystems with parts here, by their position in the scenario's list.
    """

    root: Block
    pools: list[int]
    installed: Counter[int]
    required: Counter[int]
    operating: Counter[int]
    subsystems: dict[int, Block]
    in_place: bool

    @property
    def has_choice(self) -> bool:
        return any(block.children_to_lose and block.children for block in self.root.walk())


def sections_of(scenario: Scenario) -> list[Section]:
    """Cut the system into independent sections. It is up while every section is."""
    from scipy.sparse.csgraph import connected_components

    tree = scenario.tree
    blocks = _empty_blocks(scenario)
    parent = tree.parent.tolist()

    # The outermost block, if any, that ties together the fates of all parts in a block.
    tie_of_parts, tie_of_children = {-1: -1}, {-1: -1}
    for number, above in enumerate(parent):
        block, tie = blocks[number], tie_of_children[above]
        if tie < 0 and not scenario.cannibalize and not block.is_plain:
            tie = number
        tie_of_parts[number] = tie
        tie_of_children[number] = number if tie < 0 and block.children_to_lose else tie

    pool_count = len(scenario.spares)
    ties = np.array([tie_of_parts[block] for block in tree.part_block.tolist()], dtype=np.int64)
    links = (tree.part_pool[ties >= 0], pool_count + ties[ties >= 0])
    size = pool_count + len(parent)
    _, labels = connected_components(coo_array((np.ones(len(links[0])), links), shape=(size, size)))
    parts = defaultdict(list)
    for row in np.argsort(tree.part_pool, kind="stable"):
        pool = int(tree.part_pool[row])
        parts[labels[pool]].append((int(tree.part_block[row]), pool, int(tree.part_quantity[row])))
    subsystem_at = {block: index for index, block in enumerate(scenario.subsystem_blocks)}
    return [_section(scenario, blocks, parent, subsystem_at, each) for each in parts.values()]


def _empty_blocks(scenario: Scenario) -> dict[int, Block]:
    tree, ships = scenario.tree, scenario.ships_to_a_shelf
    common_cause, standby_rate = (
        np.broadcast_to(each, len(tree.parent)) for each in (tree.common_cause, tree.standby_rate)
    )
    child_count = Counter(tree.parent.tolist())
    blocks = {-1: Block(-1, ships, ships, False, 0, ships, ships, ships, is_plain=True)}
    for number, above in enumerate(tree.parent.tolist()):
        installed, required = int(tree.installed[number]), int(tree.required[number])
        is_standby, needed = bool(tree.is_standby[number]), int(tree.children_required[number])
        outer = blocks[above]
        blocks[number] = Block(
            number,
            installed,
            required,
            is_standby,
            max(child_count[number] - needed, 0) if needed else 0,
            outer.installed_units * installed,
            outer.required_units * required,
            outer.operating_units * (required if is_standby else installed),
            outer.is_plain and installed == required,
            float(common_cause[number]) * (installed > 1),
            float(standby_rate[number]),
        )
    return blocks


def _section(
    scenario: Scenario,
    empty: dict[int, Block],
    parent: list[int],
    subsystem_at: dict[int, int],
    parts: list[tuple[int, int, int]],
) -> Section:
    made: dict[int, Block] = {}

    def block_at(number: int) -> Block:
        if number not in made:
            made[number] = replace(empty[number], parts=[], children=[])
            if number >= 0:
                block_at(parent[number]).children.append(made[number])
        return made[number]

    installed, required, operating = Counter[int](), Counter[int](), Counter[int]()
    for number, pool, quantity in parts:
        block = block_at(number)
        block.parts.append((pool, quantity))
        installed[pool] += quantity * block.installed_units
        required[pool] += quantity * block.required_units
        operating[pool] += quantity * block.operating_units
    subsystems = {subsystem_at[n]: block for n, block in made.items() if n in subsystem_at}
    in_place = not scenario.cannibalize and _place_matters(made[-1], installed)
    return Section(made[-1], list(installed), installed, required, operating, subsystems, in_place)


def _place_matters(root: Block, installed: Counter[int]) -> bool:
    """Whether forbidding cannibalisation can change the section's life."""
    uses = Counter(pool for pool, _ in Needs.of(root).each_use())
    if any(count > 1 for count in uses.values()):
        return True
    for block in root.walk():
        if block.children_to_lose and block.children and block.installed_units > 1:
            return True
        if block.installed > block.required:
            # Redundant units of a single part, which is nowhere else, are a pool already.
            inside = [pool for each in block.walk() for pool, _ in each.parts]
            if len(inside) > 1 or installed[inside[0]] != block.installed:
                return True
    return False
