"""Playing windows against lists: which were survived, and what ran out in the others."""

from collections.abc import Mapping, Sequence

import numpy as np
import polars as pl

from sparewise.models import Floats, replay

from .. import planning
from .history import History
from .results import Outcome, Shortage

_CELLS_AT_ONCE = 20_000_000


def play(
    system: planning.SystemModel,
    history: History,
    windows: pl.DataFrame,
    lists: Sequence[Mapping[str, int]],
    windows_fitted: Floats,
) -> tuple[pl.DataFrame, Outcome]:
    """The windows with `survived`, and their outcome. Each names its `list` and its `fit`.

    A pool goes down if its demand is above its stock, spares and redundant units together.
    An assembly's demand includes what its parts were short of.
    """
    held = pl.col("on_hand") + pl.col("installed") - pl.col("required")
    if system.assemblies is not None:
        held = pl.col("on_hand") * ~system.is_sealed + system.assemblies.indenture().redundant
    pools = system.niins.with_row_index("pool").select(
        "pool",
        "niin",
        "nomenclature",
        held=held,
    )
    spares = pl.DataFrame(
        [(number, *line) for number, each in enumerate(lists) for line in each.items()],
        {"list": pl.Int64, "niin": pl.String, "spares": pl.Int64},
        orient="row",
    )
    shortages = (
        _with_shortfalls(
            system, history.draws.select("window_id", "niin", "units"), windows, spares
        )
        .join(windows.select("window_id", "period", "asset", "list"), on="window_id")
        .join(pools, on="niin")
        .join(spares, on=["list", "niin"], how="left")
        .with_columns(cover=pl.col("held") + pl.col("spares").fill_null(0))
        .filter(pl.col("units") > pl.col("cover"))
    )
    is_lost = pl.col("window_id").is_in(_lost_windows(system, shortages).implode())
    windows = windows.with_columns(survived=~is_lost)
    survived, period, fit = (windows[name].to_numpy() for name in ("survived", "period", "fit"))
    found = replay.delivery(survived, period, fit, windows_fitted)
    return windows, Outcome(
        windows=windows.height,
        survived=int(survived.sum()),
        delivered=found.share,
        low=found.low,
        high=found.high,
        effective_windows=found.effective_windows,
        ran_out=_worst_by_niin(shortages.filter(is_lost), history),
    )


def _with_shortfalls(
    system: planning.SystemModel, draws: pl.DataFrame, windows: pl.DataFrame, spares: pl.DataFrame
) -> pl.DataFrame:
    """The records do not say which assembly a shared part was for, so each takes its share."""
    if (uses := system.assemblies) is None:
        return draws
    niins = system.niins
    links = pl.DataFrame(
        {
            "niin": niins["niin"].gather(uses.part),
            "assembly": niins["niin"].gather(uses.assembly),
            "share": uses.running / niins["operating"].to_numpy()[uses.part],
            "usable": (niins["on_hand"].to_numpy() * ~uses.is_sealed)[uses.part],
        }
    )
    short = pl.col("units") - pl.col("usable") - pl.col("spares").fill_null(0)
    while not links.is_empty():
        is_innermost = ~pl.col("niin").is_in(pl.col("assembly").implode())
        passed = (
            draws.join(links.filter(is_innermost), on="niin")
            .join(windows.select("window_id", "list"), on="window_id")
            .join(spares, on=["list", "niin"], how="left")
            .filter(short > 0)
            .select("window_id", niin="assembly", units=(short * pl.col("share")).round(9).ceil())
        )
        draws = pl.concat([draws, passed.cast(draws.schema)]).group_by("window_id", "niin").sum()
        links = links.filter(~is_innermost)
    return draws


def _lost_windows(system: planning.SystemModel, shortages: pl.DataFrame) -> pl.Series:
    """A pool that is down need not stop the system, if another branch can stand in for its own."""
    ids, row = np.unique(shortages["window_id"].to_numpy(), return_inverse=True)
    pool, pools = shortages["pool"].to_numpy(), len(system.niins)
    is_lost = np.zeros(len(ids), dtype=bool)
    step = max(_CELLS_AT_ONCE // pools, 1)
    for first in range(0, len(ids), step):
        here = (row >= first) & (row < first + step)
        is_down = np.zeros((min(step, len(ids) - first), pools), dtype=bool)
        is_down[row[here] - first, pool[here]] = True
        is_lost[first : first + step] = ~replay.stays_up(system.layout.system, is_down)
    return pl.Series(ids[is_lost], dtype=pl.Int64)


def _worst_by_niin(shortages: pl.DataFrame, history: History) -> tuple[Shortage, ...]:
    worst = (
        shortages.join(history.periods, on="period")
        .with_columns(windows=pl.len().over("niin"), short=pl.col("units") - pl.col("cover"))
        .sort("windows", "short", "niin", "window_id", descending=[True, True, False, False])
        .unique("niin", keep="first", maintain_order=True)
        .select(
            *("niin", "nomenclature", "windows", "asset", "cover"),
            starts_on=pl.col("starts").dt.date(),
            demand="units",
        )
    )
    return tuple(Shortage(**row) for row in worst.iter_rows(named=True))
