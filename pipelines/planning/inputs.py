"""Everything that the models need to know of one system, read from the store in one go."""

from dataclasses import dataclass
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
from .standing_notices import store_notices_for


@dataclass(frozen=True, kw_only=True, eq=False)
class SystemInputs:
    """The frames are the results of the scripts of the same names in `sql/planning`.

    It holds no connection, so it can be sent to another process. `fit` is a row of `out.fits`.
    `store_notices` follow from the state of the store, so reading a plan works them out again.
    `stock_notices`, about a stock file or part numbers that match none, stay as they were.
    """

    system: str
    niins: pl.DataFrame
    blocks: pl.DataFrame
    placements: pl.DataFrame
    ages: pl.DataFrame
    planned_draws: pl.DataFrame
    assets: tuple[str, ...]
    fit: dict[str, Any]
    store_notices: tuple[Notice, ...]
    stock_notices: tuple[Notice, ...]


def read_inputs(database: Database, system: str, settings: EnduranceSettings) -> SystemInputs:
    """The system's fit must be current. `settings.stock` stands in for the stored stock."""
    niins = database.frame("planning/niins", system=system)
    if niins.is_empty():
        if system not in database.column("store/systems", table="parts"):
            raise InputError(
                f"{system} has no parts list. Load a table with the columns niin and quantity."
            )
        raise InputError(
            f"No part of {system} is modelled. One is when its quantity is above zero and both of "
            "its impacts are critical or major. Check the parts and impact tables."
        )
    found: list[Notice] = []
    if settings.stock is not None:
        is_alone = len(database.column("store/systems", table="parts")) == 1
        stock, found = _read_stock(database, settings.stock, system, is_alone)
        unused = stock.filter(pl.col("on_hand") > 0).join(niins, on="niin", how="anti")["niin"]
        found += notices.planning.STOCK_NOT_MODELLED.naming(sorted(unused))
        niins = niins.drop("on_hand").join(stock, on="niin", how="left", maintain_order="left")
        niins = niins.with_columns(pl.col("on_hand").fill_null(0))
    return SystemInputs(
        system=system,
        niins=niins,
        blocks=database.frame("planning/blocks", system=system),
        placements=database.frame("planning/placements", system=system),
        ages=database.frame("planning/ages", system=system),
        planned_draws=database.frame("planning/planned_draws", system=system),
        assets=tuple(database.column("planning/assets", system=system)),
        fit=database.rows("rates/fit", system=system)[0],
        store_notices=tuple(store_notices_for(database, system, settings)),
        stock_notices=(*check_failures_match(database, system), *found),
    )


def _read_stock(
    database: Database, path: Path, system: str, is_alone: bool
) -> tuple[pl.DataFrame, list[Notice]]:
    rows, found = read_stock_rows(database, path, system)
    own = rows.filter(pl.col("system").fill_null(system).str.to_lowercase() == system.lower())
    if rows.height and own.is_empty():
        others = listed(sorted(set(rows["system"])))
        notice = notices.planning.STOCK_OF_OTHER_SYSTEMS(
            file=path.name, names=others, system=system
        )
        if is_alone:
            raise InputError(f"{notice.text} {notice.remedy}")
        found.append(notice)
    stock = own.group_by("niin").agg(pl.col("on_hand").sum())
    if too_many := sorted(stock.filter(pl.col("on_hand") > MAX_COPIES)["niin"]):
        raise InputError(
            f"{path.name} has more than the limit of {MAX_COPIES:,} spares of {listed(too_many)}."
        )
    return stock, found
