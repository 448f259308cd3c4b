"""Which parts of a network repair which assemblies: from its file, and from the parts list."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sparewise.models import Floats
from sparewise.models import availability as resupply
from sparewise.schemas import InputError, did_you_mean, listed

from .ship import Ship

_ROUNDING = 1e-9
_DISAGREEMENT = 0.01


class Entry(NamedTuple):
    """A `[[part]]` with a parent. `demands_per_hour` are by base, where it gives them."""

    number: int
    niin: str
    parent: str
    share: float | None
    demands_per_hour: Floats | None


def parts_inside(ship: Ship, niins: Sequence[str]) -> list[str]:
    """The store's parts of these assemblies, at any depth."""
    inside = defaultdict[str, list[str]](list)
    for part, assembly, _ in _stored_links(ship):
        inside[assembly].append(part)
    found = dict.fromkeys(niins)
    for niin in (waiting := list(found)):
        waiting += (new := [part for part in inside[niin] if part not in found])
        found |= dict.fromkeys(new)
    return list(found)[len(niins) :]


def stored_uses(
    ship: Ship, rows: Mapping[str, int], items: list[resupply.Item]
) -> list[resupply.Use]:
    """The uses among the `items` at these `rows`, each of which has its own failures in all its
    places. They are changed to have their failures outside any assembly, with their parts'.
    """
    links = [each for each in _stored_links(ship) if each[0] in rows and each[1] in rows]
    inside, outside = defaultdict[str, list[tuple[str, float]]](list), dict.fromkeys(rows, 1.0)
    for part, assembly, share in links:
        inside[assembly].append((part, share))
        outside[part] -= share
    sealed = set(ship.niins["niin"].filter(ship.model.is_sealed))
    whole: dict[str, Floats] = {}
    uses = []
    for niin in TopologicalSorter(
        {a: [p for p, _ in own] for a, own in inside.items()}
    ).static_order():
        item, parts = items[rows[niin]], inside.get(niin, [])
        own = item.demands_per_hour * item.sizes.mean_units
        whole[niin] = own + sum(share * whole[part] for part, share in parts)
        for part, share in parts:
            caused = np.divide(share * whole[part], whole[niin], out=0 * own, where=whole[niin] > 0)
            uses.append(resupply.Use(rows[part], rows[niin], caused, part not in sealed))
        removals = [(items[rows[p]], share * whole[p].sum()) for p, share in parts if p in sealed]
        item = _with_demand_of([(item, own.sum()), *removals]) if removals else item
        direct = whole[niin] * (outside[niin] > _ROUNDING) * outside[niin]
        items[rows[niin]] = replace(item, demands_per_hour=direct / item.sizes.mean_units)
    return uses


def _with_demand_of(sources: Sequence[tuple[resupply.Item, float]]) -> resupply.Item:
    """The first item, with the doubt in all the rates together and the busiest one's jobs."""
    variance = sum(units**2 * float(each.gammas.relative_variance[0]) for each, units in sources)
    total, busiest = sum(units for _, units in sources), max(sources, key=lambda pair: pair[1])[0]
    shape = total**2 / variance if variance else np.inf
    return replace(sources[0][0], rate_shape=shape, rate_mixture=None, job_sizes=busiest.job_sizes)


def _stored_links(ship: Ship) -> list[tuple[str, str, float]]:
    """Each part and assembly, with the share of the part's running units that are in it."""
    if (uses := ship.model.assemblies) is None:
        return []
    names, share = ship.niins["niin"], uses.running / ship.niins["operating"].to_numpy()[uses.part]
    return list(zip(names.gather(uses.part), names.gather(uses.assembly), share, strict=True))


def with_file_uses(
    entries: Sequence[Entry],
    rows: Mapping[str, int],
    items: Sequence[resupply.Item],
    stored: Sequence[resupply.Use],
    path: Path,
) -> list[resupply.Use]:
    """Refuses an unknown parent, a loop, and shares that add to more than 1."""

    def refusal(entry: Entry, key: str, fault: str) -> InputError:
        return InputError(f"{path.name}: part[{entry.number}].{key} {fault}")

    names, parents = list(rows), defaultdict[int, list[int]](list)
    of_part = defaultdict[int, list[Entry]](list)
    for use in stored:
        parents[use.part].append(use.assembly)
    for entry in entries:
        if entry.parent not in rows:
            hint = did_you_mean(entry.parent, rows)
            fault = f"is {entry.parent!r}, which is no part.{hint} Correct it, or add a [[part]]."
            raise refusal(entry, "parent", fault)
        parents[rows[entry.niin]].append(rows[entry.parent])
        of_part[rows[entry.niin]].append(entry)
    try:
        order = list(TopologicalSorter(parents).static_order())
    except CycleError as error:
        loop = error.args[1]
        entry = next(e for row in loop for e in of_part[row] if rows[e.parent] in loop)
        chain = " in ".join(names[row] for row in reversed(loop))
        fault = f"makes a loop: {chain}. Remove the parent of the outermost assembly."
        raise refusal(entry, "parent", fault) from error

    failures = [each.demands_per_hour * each.sizes.mean_units for each in items]
    uses, taken = (
        defaultdict[int, list[resupply.Use]](list),
        defaultdict[int, list[resupply.Use]](list),
    )
    for use in stored:
        uses[use.part].append(use)
        taken[use.assembly].append(use)
    for row in order:
        for entry in of_part[row]:
            assembly, given = rows[entry.parent], entry.demands_per_hour
            whole = failures[assembly]
            if entry.share is None:
                assert given is not None
                share = np.divide(given, whole, out=2.0 * (given > 0), where=whole > 0)
            else:
                share = np.full(len(whole), entry.share)
                if given is not None and not np.allclose(given, share * whole, _DISAGREEMENT, 0):
                    fault = f"is not its share of the failures of {entry.parent!r}. Drop one."
                    raise refusal(entry, "demands_per_year", fault)
            uses[row].append(use := resupply.Use(row, assembly, share))
            taken[assembly].append(use)
            if (
                total := np.sum([each.share for each in taken[assembly]], axis=0).max()
            ) > 1 + _ROUNDING:
                fault = (
                    f"brings the shares of the failures of {entry.parent!r} to {total:.4g}, over "
                    f"{listed([names[each.part] for each in taken[assembly]])}. Lower them to 1 in "
                    "all, or less if some failures need no part."
                )
                raise refusal(entry, "demands_per_year" if entry.share is None else "share", fault)
        failures[row] = failures[row] + sum(use.share * failures[use.assembly] for use in uses[row])
    return [use for own in uses.values() for use in own]
