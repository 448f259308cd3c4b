"""The assemblies of a system and the parts inside them, from its placements."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Self

import numpy as np
import polars as pl

from sparewise.models import Flags, Floats, Followed, Indenture, Ints, Pools, wanted_in_sets
from sparewise.schemas import InputError, Notice, listed, notices

IS_INSIDE = pl.col("parent_niin").is_not_null()
NO_FAILURES_OF_ITS_OWN = "parts"
"""The `source` of an assembly's rate where it has no records, and so fails only by its parts."""

_COPIES = ("installed_copies", "required_copies", "operating_copies")


@dataclass(frozen=True, eq=False)
class Assemblies:
    """On one ship, the pool `part` has `running` units inside the pool `assembly`.

    `direct` is each pool's installed, required and operating units outside any assembly. A sealed
    pool is one that the crew cannot change, so that its spares are of no use aboard. A pool
    `in_bursts` has had jobs so close together that its fitted sizes take them as one, though each
    needs an assembly of its own. One `in_sets` has had a job of several units.
    """

    part: Ints
    assembly: Ints
    running: Floats
    direct: tuple[Ints, Ints, Ints]
    is_sealed: Flags
    in_bursts: Flags
    in_sets: Flags
    _by_pool_count: dict[int, Indenture] = field(default_factory=dict)

    @classmethod
    def of(cls, placements: pl.DataFrame, rated: pl.DataFrame) -> Self | None:
        """`placements` have their `pool` among the `rated`. None if no part is in an assembly."""
        inside, direct = placements.filter(IS_INSIDE), placements.filter(~IS_INSIDE)
        if inside.is_empty():
            return None
        niins = rated["niin"]
        pools = pl.DataFrame({"parent_niin": niins}).with_row_index("assembly")
        uses = (
            inside.join(pools, on="parent_niin")
            .group_by("pool", pl.col("assembly").cast(pl.Int64))
            .agg(pl.col("operating_copies").sum())
            .sort("assembly", "pool")
        )
        installed, required, operating = (
            np.bincount(direct["pool"], direct[name], len(niins)).astype(np.int64)
            for name in _COPIES
        )
        is_sealed = np.zeros(len(niins), dtype=bool)
        is_sealed[inside.filter(~pl.col("is_crew_replaceable"))["pool"]] = True
        if both := niins.filter(is_sealed & (installed > 0)).to_list():
            raise InputError(
                f"These NIINs are in an assembly where the crew cannot change them, and also in no "
                f"assembly: {listed(both)}. Make their crew_replaceable or smr_code agree, or give "
                "every row of them a parent_niin."
            )
        part, assembly, running = (column.to_numpy() for column in uses)
        in_bursts, in_sets = (
            (rated[more] > rated[fewer]).fill_null(value=False).to_numpy()
            for more, fewer in (("jobs", "bursts"), ("failures", "jobs"))
        )
        units = installed, required, operating
        return cls(part, assembly, running, units, is_sealed, in_bursts, in_sets)

    def indenture(self, pool_count: int | None = None) -> Indenture:
        """Any pools after the NIINs' are in no family."""
        count = pool_count or len(self.is_sealed)
        if count not in self._by_pool_count:
            padding = 0, count - len(self.is_sealed)
            installed, required, operating = (np.pad(each, padding) for each in self.direct)
            in_bursts, in_sets = np.pad(self.in_bursts, padding), np.pad(self.in_sets, padding)
            direct = installed, required, operating
            self._by_pool_count[count] = Indenture.of(
                self.part, self.assembly, self.running, direct, in_bursts=in_bursts, in_sets=in_sets
            )
        return self._by_pool_count[count]

    def tied_to(self, pools: Flags) -> Flags:
        """These pools, and all that share a family with any of them."""
        tied = pools[: len(self.is_sealed)].copy()
        while (is_loose := tied[self.part] != tied[self.assembly]).any():
            tied[self.part[is_loose]] = tied[self.assembly[is_loose]] = True
        return tied

    def swapped_for(self) -> Ints:
        """For each pool, what the crew changes when it fails: itself, or an assembly above it."""
        swapped, uses = np.arange(len(self.is_sealed)), self.is_sealed[self.part]
        swapped[self.part[uses]] = self.assembly[uses]
        while self.is_sealed[swapped].any():
            swapped = swapped[swapped]
        return swapped

    def cautious_tops(self, pools: Pools) -> Ints:
        """The tops of the families whose chance is a lower bound, with the pools' spares."""
        indenture = pools.indenture
        assert indenture is not None
        is_rough = (indenture.uses > 1) | (pools.ships > 1) & np.isfinite(pools.rate_shape)
        # One spare assembly may bring more of the units that a job wants than it is counted for.
        held = self.running / self.indenture().running[self.assembly]
        if len(several := self.part[held > indenture.held[self.part]]):
            is_rough[several] |= wanted_in_sets(pools)[several]
        return np.flatnonzero(indenture.tops_holding(is_rough) | Followed.of(pools).bounded_tops())


def assemblies_of(placements: pl.DataFrame, niins: Collection[str]) -> set[str]:
    """The assemblies that hold any of these NIINs, at any depth."""
    links, found = placements.filter(IS_INSIDE).select("niin", "parent_niin"), set[str]()
    while not links.is_empty() and niins:
        niins = set(links.filter(pl.col("niin").is_in(list(niins)))["parent_niin"]) - found
        found |= niins
    return found


def failing_only_by_parts(niins: pl.DataFrame, assemblies: Collection[str]) -> pl.DataFrame:
    """With no failures of their own for these assemblies."""
    if not assemblies:
        return niins
    figures: dict[str, object] = {"source": NO_FAILURES_OF_ITS_OWN}
    figures |= {"predictive_shape": None, "forecast": None}
    figures |= {"job_sizes": None, "point_rate_per_hour": 0.0, "predictive_rate_per_hour": 0.0}
    is_one = pl.col("niin").is_in(list(assemblies))
    return niins.with_columns(
        pl.when(is_one).then(pl.lit(value)).otherwise(name).alias(name)
        for name, value in figures.items()
    )


def with_modelled_parents(placements: pl.DataFrame) -> pl.DataFrame:
    """A part that matters where its assembly does not stands on its own there."""
    if placements["parent_niin"].null_count() == placements.height:
        return placements
    places = placements.select("block_id", parent_niin="niin", has_parent=True).unique()
    joined = placements.join(
        places, on=["block_id", "parent_niin"], how="left", nulls_equal=True, maintain_order="left"
    )
    return joined.with_columns(pl.when("has_parent").then("parent_niin")).drop("has_parent")


def taken_apart(placements: pl.DataFrame, pools: Flags) -> pl.DataFrame:
    """With these pools in no assembly, so that each needs its own spares."""
    is_loose = pl.lit(pl.Series(pools)).gather(pl.col("pool"))
    if sealed := sorted(
        set(placements.filter(is_loose, IS_INSIDE, ~pl.col("is_crew_replaceable"))["niin"])
    ):
        raise InputError(
            f"The crew cannot change {listed(sealed)}, but their assemblies are under wear-out, a "
            "common cause or a structure that needs simulation, where only parts with spares of "
            "their own can be followed. Use --life constant and --cannibalize, or take those rows "
            "out of the parts list and record their failures against the assembly."
        )
    return placements.with_columns(pl.when(~is_loose).then("parent_niin"))


def family_notices(
    niins: pl.DataFrame, placements: pl.DataFrame, assemblies: Assemblies | None
) -> Iterator[Notice]:
    kinds, names = notices.planning, niins["niin"]
    unchangeable = placements.filter(~pl.col("is_crew_replaceable"))
    yield from kinds.NO_ASSEMBLY_TO_SWAP.naming(
        sorted(set(unchangeable.filter(~IS_INSIDE)["niin"]))
    )
    if assemblies is None:
        return
    sealed = niins.filter(assemblies.is_sealed)
    changeable = placements.filter("is_crew_replaceable").join(sealed, on="niin", how="semi")
    yield from kinds.SEALED_EVERYWHERE.naming(sorted(set(changeable["niin"])))
    is_held = (pl.col("on_hand") > 0) | (pl.col("min_spares") > 0)
    yield from kinds.SEALED_STOCK.naming(sealed.filter(is_held)["niin"].to_list())
    yield from kinds.ASSEMBLY_FAILS_BY_PARTS.naming(
        niins.filter(source=NO_FAILURES_OF_ITS_OWN)["niin"].to_list()
    )
    rate = niins["point_rate_per_hour"].fill_null(0.0).to_numpy()
    of_parts = np.bincount(
        assemblies.assembly, assemblies.running * rate[assemblies.part], len(rate)
    )
    is_rolled_up = (of_parts > 0) & (rate * niins["operating"].to_numpy() >= 0.9 * of_parts)
    is_unmatched = (niins["source"] != "events").to_numpy()
    yield from kinds.ASSEMBLY_RATE_MAY_REPEAT.naming(
        names.filter(is_rolled_up & is_unmatched).to_list()
    )
