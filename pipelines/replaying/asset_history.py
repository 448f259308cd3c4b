"""The past of each asset's shelf, for one system or for a whole ship."""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from sparewise.schemas import ReplaySettings

from ..planning import SystemInputs
from ..store import Database
from .history import History, read_history

_NAME_ASSETS = {"events", "installations"}


def read_asset_history(
    database: Database, inputs: SystemInputs, settings: ReplaySettings
) -> History | None:
    """None if the records do not say what each asset drew.

    A ship's NIIN is played only if the draws of every system that uses it are known.
    """
    histories, unknown = list[History](), set[str]()
    for member in inputs.members or [inputs]:
        history = _on_assets(database, member, settings)
        unknown |= {*member.niins["niin"]} - {*(history.niins if history else ())}
        if history:
            histories.append(history)
            # The other systems' periods must fall on the same dates.
            split = settings.split or history.periods["ends"][-1].date()
            settings = settings.model_copy(update={"split": split})
    if not histories:
        return None
    niins = pl.concat([each.niins for each in histories]).unique(maintain_order=True)
    niins = niins.filter(~niins.is_in(list(unknown)))
    return replace(_in_common(histories), niins=niins) if len(niins) else None


def _on_assets(
    database: Database, inputs: SystemInputs, settings: ReplaySettings
) -> History | None:
    if _NAME_ASSETS.isdisjoint(database.column("rates/tables_in_force", system=inputs.system)):
        return None
    history = read_history(database, inputs, settings)
    return history if history and history.basis == "assets" and history.windows.height else None


def _in_common(histories: Sequence[History]) -> History:
    """The windows in which all the systems were observed, with their draws added up."""
    key = ["asset_name", "starts"]
    dated = [x.windows.join(x.periods, on="period").select("window_id", *key) for x in histories]
    common = dated[0].rename({"window_id": "ship_window"})
    for each in dated[1:]:
        common = common.join(each, on=key, how="semi")
    draws = pl.concat(
        history.draws.join(each, on="window_id").join(common, on=key)
        for history, each in zip(histories, dated, strict=True)
    )
    first = histories[0]
    return replace(
        first,
        windows=first.windows.filter(pl.col("window_id").is_in(common["ship_window"].implode())),
        draws=draws.group_by("niin", window_id="ship_window").agg(pl.col("units").sum()),
    )
