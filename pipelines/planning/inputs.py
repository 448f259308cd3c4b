"""Everything that the models need to know of one system, read from the store in one go."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import polars as pl

from sparewise.schemas import (
    MAX_COPIES,
    EnduranceSettings,
    InputError,
    Notice,
    listed,
    notices,
)

from ..loading import check_failures_match, read_stock_rows
from ..store import Database
from .fitments import fitment_notices, fitted_assets, unfitted_rows
from .standing_notices import store_notices_for


@dataclass(frozen=True, kw_only=True, eq=False)
class SystemInputs:
    """The frames are the results of the scripts of the same names in `sql/planning`.

    It holds no connection, so it can be sent to another process. `fit` is a row of `out.fits`.
    `store_notices` follow from the state of the store, so reading a plan works them out again.
    `stock_notices`, about a stock file, the fit or part numbers that match none, stay as they were.
    `unmodelled` has the other rows of `planning/items`. A whole ship has `members`, and
    `is_approximate` if one pool is not exactly the sum of a common part's uses.
    """

    system: str
    niins: pl.DataFrame
    unmodelled: pl.DataFrame
    blocks: pl.DataFrame
    placements: pl.DataFrame
    ages: pl.DataFrame
    planned_draws: pl.DataFrame
    assets: tuple[str, ...]
    fit: dict[str, Any]
    store_notices: tuple[Notice, ...]
    stock_notices: tuple[Notice, ...]
    ships_differ: bool = False
    members: tuple["SystemInputs", ...] = ()
    is_approximate: bool = False

    @property
    def systems(self) -> list[str]:
        return [each.system for each in self.members or [self]]

    def with_stock(self, stock: pl.DataFrame) -> "SystemInputs":
        """With these rows of `niin` and `on_hand`, which add up, in place of the stock."""
        stock = stock.group_by("niin").agg(pl.col("on_hand").sum())
        others = stock.join(self.niins, on="niin", how="anti")
        niins = self.niins.with_columns(on_hand=pl.lit(0, pl.Int64)).update(stock, on="niin")
        unmodelled = self.unmodelled.drop("on_hand").join(others, "niin", "full", coalesce=True)
        blanks = pl.col("on_hand").fill_null(0), pl.col("is_listed").fill_null(False)
        return replace(self, niins=niins, unmodelled=unmodelled.with_columns(blanks).sort("niin"))


def read_inputs(
    database: Database, system: str, settings: EnduranceSettings, *, with_store_notices: bool = True
) -> SystemInputs:
    """The system's fit must be current. `settings.stock` stands in for the stored stock."""
    ships = fitted_assets(database, system, settings.asset)
    unfitted = unfitted_rows(database, system, settings)
    niins = database.frame("planning/niins", system=system, unfitted_rows=unfitted)
    if niins.is_empty():
        if system not in database.column("store/systems", table="parts"):
            raise InputError(
                f"{system} has no parts list. Load a table with the columns niin and quantity."
            )
        if unfitted.height:
            where = f" on {settings.asset}" if settings.asset else ""
            raise InputError(
                f"No modelled part of {system} is fitted{where} on the day planned for. Check "
                "asset, fitted_from and fitted_to in the parts list, and --asset and --as-of."
            )
        raise InputError(
            f"No part of {system} is modelled. One is when its quantity is above zero and both of "
            "its impacts are critical or major. Check the parts and impact tables."
        )
    inputs = SystemInputs(
        system=system,
        niins=niins,
        unmodelled=database.frame("planning/items", system=system).join(niins, "niin", "anti"),
        blocks=database.frame("planning/blocks", system=system),
        placements=database.frame("planning/placements", system=system, unfitted_rows=unfitted),
        ages=database.frame("planning/ages", system=system),
        planned_draws=database.frame("planning/planned_draws", system=system),
        assets=tuple(database.column("planning/assets", system=system)),
        fit=database.rows("rates/fit", system=system)[0],
        store_notices=tuple(
            store_notices_for(database, system, settings) if with_store_notices else ()
        ),
        stock_notices=(
            *check_failures_match(database, system),
            *fitment_notices(unfitted, niins, ships, settings),
        ),
        ships_differ=bool(ships),
    )
    return with_stock_file(database, inputs, settings.stock)


def with_stock_file(database: Database, inputs: SystemInputs, path: Path | None) -> SystemInputs:
    if path is None:
        return inputs
    stock, found = _read_stock(database, path, inputs.systems)
    unused = stock.filter(pl.col("on_hand") > 0).join(inputs.niins, on="niin", how="anti")["niin"]
    found += notices.planning.STOCK_NOT_MODELLED.naming(sorted(unused))
    return replace(inputs.with_stock(stock), stock_notices=(*inputs.stock_notices, *found))


def _read_stock(
    database: Database, path: Path, systems: Sequence[str]
) -> tuple[pl.DataFrame, list[Notice]]:
    rows, found = read_stock_rows(database, path, *systems)
    named = pl.col("system").str.to_lowercase().is_in([system.lower() for system in systems])
    own = rows.filter(named.fill_null(True))
    if rows.height and own.is_empty():
        others = listed(sorted(set(rows["system"])))
        notice = notices.planning.STOCK_OF_OTHER_SYSTEMS(
            file=path.name, names=others, system=listed(systems)
        )
        if len(database.column("store/systems", table="parts")) == len(systems):
            raise InputError(f"{notice.text} {notice.remedy}")
        found.append(notice)
    stock = own.group_by("niin").agg(pl.col("on_hand").sum())
    if too_many := sorted(stock.filter(pl.col("on_hand") > MAX_COPIES)["niin"]):
        raise InputError(
            f"{path.name} has more than the limit of {MAX_COPIES:,} spares of {listed(too_many)}."
        )
    return stock, found
