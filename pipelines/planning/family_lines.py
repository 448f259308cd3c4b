"""Each family of a plan: its members' spares, and what the other choices would have taken."""

import numpy as np
import polars as pl

from sparewise.models import Ints, Series, Terms, alternatives, endurance_goal

from .results import FamilyLine
from .system_model import SystemModel


def family_lines(model: SystemModel, terms: Terms, added: Ints) -> tuple[FamilyLine, ...]:
    """The dearest family first, and in each every part below its assembly."""
    pools, settings = model.pools, model.settings
    if (indenture := pools.indenture) is None:
        return ()
    demand = endurance_goal(Series(indenture.tops), pools, settings.hours, 1.0).families
    assert demand is not None
    found = alternatives(demand, terms, added)
    failures = pools.operating * pools.rate_per_hour * pools.sizes.mean_units * settings.hours
    members, first = [], 0
    for group in indenture.groups:
        order = _depth_first(group.parent)
        columns = {
            "family": first + np.arange(len(group))[:, None],
            "top": group.pool[:, :1],
            "pool": group.pool,
            "parent": np.where(group.parent < 0, -1, group.pool[:, group.parent]),
            "level": group.along_paths(np.ones_like(group.pool)),
            "expected_failures": failures[group.pool] * group.along_paths(group.share, np.multiply),
        }
        whole = zip(columns, np.broadcast_arrays(*columns.values()), strict=True)
        members.append(pl.DataFrame({name: cells[:, order].ravel() for name, cells in whole}))
        first += len(group)

    def of_family(values: np.ndarray) -> pl.Expr:
        own = pl.lit(pl.Series(values)).gather("family")
        return pl.when(pl.col("level") == 1, own.is_finite()).then(own)

    def of_pool(values: pl.Series | np.ndarray, pool: str = "pool") -> pl.Expr:
        return pl.lit(pl.Series(values)).gather(pool)

    niins, bought = model.niins, 0 * added + model.bought
    totals = {"total": found.total, "assembly_only_total": found.top_alone}
    totals |= {"parts_only_total": found.parts_alone}
    lines = (
        pl.concat(members)
        .sort(pl.lit(pl.Series(-found.total)).gather("family"), "top", maintain_order=True)
        .select(
            "level",
            "expected_failures",
            family_niin=of_pool(niins["niin"], "top"),
            niin=of_pool(niins["niin"]),
            nomenclature=of_pool(niins["nomenclature"]),
            parent_niin=pl.when(pl.col("level") > 1).then(of_pool(niins["niin"], "parent")),
            crew_replaceable=of_pool(~model.is_sealed),
            is_shared=of_pool(indenture.uses > 1),
            on_hand=of_pool(niins["on_hand"] - bought[: len(niins)]),
            spares=of_pool(added + bought),
            probability=of_family(found.probability),
            **{name: of_family(np.round(each * model.lists, 6)) for name, each in totals.items()},
        )
    )
    return tuple(FamilyLine(**line) for line in lines.iter_rows(named=True))


def _depth_first(parent: Ints) -> list[int]:
    paths: list[tuple[int, ...]] = [()]
    for member, above in enumerate(parent.tolist()[1:], start=1):
        paths.append((*paths[above], member))
    return sorted(range(len(paths)), key=paths.__getitem__)
