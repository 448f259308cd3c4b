"""Assemblies and their parts, played out job by job for all the families at once.

A job draws on its part's shelf. What it cannot get there takes the spares of the assembly above
that hold so many, and so on up to the units that the system uses directly. A part that serves
several assemblies goes to whichever asks first, and the parts of one that is out do not fail.
"""

import numpy as np

from ..arrays import Floats, Ints
from ..indenture import Indenture
from .draws import Draws
from .scenario import Scenario


def family_short_at(scenario: Scenario, draws: Draws, top: int, until_hours: float) -> Floats:
    """When a family falls below its required assemblies in each row, with the scenario's spares."""
    if top not in draws.family_histories:
        assert scenario.indenture is not None
        cluster = scenario.clusters[top]
        draws.family_histories |= _play(scenario, scenario.indenture, cluster, draws, until_hours)
    return draws.family_histories.pop(top)


def family_cells(scenario: Scenario, top: int) -> int:
    """The members that are played together with a pool. None unless it is a top."""
    groups = scenario.indenture.groups if scenario.indenture else ()
    return sum(len(groups[group].parent) for group, _ in scenario.clusters.get(top, ()))


def _play(
    scenario: Scenario,
    indenture: Indenture,
    cluster: list[tuple[int, int]],
    draws: Draws,
    until_hours: float,
) -> dict[int, Floats]:
    """For each top of a cluster, when it falls below its required units in each row."""
    pool, above, family, weight, tops = _members(indenture, cluster)
    pools, shelf_of = np.unique(pool, return_inverse=True)
    installed, required, operating = (
        each[tops] for each in (indenture.installed, indenture.required, indenture.operating)
    )
    held, in_bursts = indenture.held[pool], indenture.in_bursts[pool]
    kept_at = required if scenario.policy == "hold" else installed
    factors = np.column_stack([draws.rate_factor(each) for each in pools.tolist()])
    running = indenture.running[pool] * weight * scenario.rate_per_hour[pool]
    rates = factors[:, shelf_of] * running
    shelf = np.tile(scenario.spares[pools], (draws.rows, 1))
    working, now = np.tile(installed, (draws.rows, 1)), np.zeros(draws.rows)
    short_at, rows = np.full(working.shape, np.inf), np.arange(draws.rows)
    hazards, uniforms = draws.hazards(int(tops[0])), draws.uniforms(int(tops[0]))

    while len(rows):
        share = np.where(working[rows] >= required, np.minimum(working[rows] / operating, 1), 0.0)
        edges = np.cumsum(rates[rows] * share[:, family], axis=1)
        with np.errstate(divide="ignore", over="ignore"):
            now[rows] += next(hazards)[rows] / edges[:, -1]
        in_time = (now[rows] <= until_hours) & (now[rows] < np.inf)
        rows, edges = rows[in_time], edges[in_time]
        member = (edges < next(uniforms)[rows, None] * edges[:, -1:]).sum(axis=1)
        wanted, sizes = np.ones(len(rows), dtype=np.int64), next(uniforms)[rows]
        for each in pools[scenario.is_compound[pools]].tolist():
            own = pool[member] == each
            wanted[own] = draws.job_units(each, sizes[own])
        is_singly = in_bursts[member]
        while len(inside := np.flatnonzero(above[member] >= 0)):
            cells = rows[inside], shelf_of[member[inside]]
            taken = np.minimum(wanted[inside], shelf[cells])
            shelf[cells] -= taken
            brought = np.where(is_singly[inside], 1, held[member[inside]])
            wanted[inside] = -((taken - wanted[inside]) // brought)
            member[inside] = above[member[inside]]
        top, cells = family[member], (rows, shelf_of[member])
        left = working[rows, top] - wanted
        fitted = np.clip(kept_at[top] - left, 0, shelf[cells])
        shelf[cells] -= fitted
        working[rows, top] = left + fitted
        ends = left + fitted < required[top]
        short_at[rows[ends], top[ends]] = now[rows[ends]]
    return dict(zip(tops.tolist(), short_at.T, strict=True))


def _members(
    indenture: Indenture, cluster: list[tuple[int, int]]
) -> tuple[Ints, Ints, Ints, Floats, Ints]:
    """Each member's pool, assembly (or -1), family and share of its pool; and each family's top."""
    pools, above, family, weight, count = [], [], [], [], 0
    for number, (group, row) in enumerate(cluster):
        own = indenture.groups[group].take(np.array([row]))
        pools.append(own.pool[0])
        above.append(np.where(own.parent < 0, -1, own.parent + count))
        family.append(np.full(len(own.parent), number))
        weight.append(own.along_paths(own.share, np.multiply)[0])
        count += len(own.parent)
    pool, parent, owner, share = map(np.concatenate, (pools, above, family, weight))
    return pool, parent, owner, share, pool[parent < 0]
