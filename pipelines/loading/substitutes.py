"""Following each superseded number to the current one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sparewise.schemas import Fault


@dataclass(frozen=True, kw_only=True)
class Substitution:
    """A row of the substitutes table."""

    niin: str
    replaced_by: str
    usable: bool
    file: str
    row_number: int


@dataclass(frozen=True)
class Successor:
    """The number at the end of a chain. Old stock is usable only if it fits at every step."""

    niin: str
    is_stock_usable: bool


def follow_chains(rows: Sequence[Substitution]) -> tuple[dict[str, Successor], list[Fault]]:
    """Each superseded number's successor, and the faults of loops and of chains that part."""
    links: dict[str, list[Substitution]] = {}
    for row in rows:
        links.setdefault(row.niin, []).append(row)
    successors: dict[str, Successor] = {}
    faults: list[Fault] = []
    for start in links:
        # A walk with its own stack, since a chain may be longer than Python lets calls nest.
        path = {} if start in successors else {start: None}
        while path:
            number = next(reversed(path))
            ahead = [r for r in links[number] if r.replaced_by in links]
            step = next((r for r in ahead if r.replaced_by not in successors), None)
            if step is None:
                successors[number] = _successor(links[number], successors, faults)
                del path[number]
            elif step.replaced_by in path:
                loop = [*path][[*path].index(step.replaced_by) :]
                reason = f"the numbers replace each other in a loop: {' > '.join([*loop, loop[0]])}"
                return {}, [_fault(step, reason, "Delete the row that is out of date")]
            else:
                path[step.replaced_by] = None
    return successors, faults


def _successor(
    links: Sequence[Substitution], known: Mapping[str, Successor], faults: list[Fault]
) -> Successor:
    ends = [known.get(link.replaced_by, Successor(link.replaced_by, True)) for link in links]
    if len(numbers := sorted({end.niin for end in ends})) > 1:
        reason = f"{links[0].niin} is replaced by different parts: {', '.join(numbers)}"
        faults += (_fault(link, reason, "Keep the row of the part to order") for link in links)
    is_usable = all(link.usable for link in links) and all(end.is_stock_usable for end in ends)
    return Successor(numbers[0], is_usable)


def _fault(row: Substitution, reason: str, remedy: str) -> Fault:
    return Fault(row.file, row.row_number, "replaced_by", row.replaced_by, reason, remedy)
