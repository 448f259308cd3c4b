"""Planning on past dates, and playing what came after each against its lists."""

import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import polars as pl

from sparewise.schemas import ReplaySettings, SparesSettings, notices

from .. import cores, planning
from ..store import Database
from . import verdicts
from .asset_history import read_asset_history
from .dated_lists import DatedList, lists_on
from .history import History, read_history
from .playing import play
from .results import Outcome, ReplayedList, ReplayedPeriod, ReplayResult

_SHARE_TO_LEARN_FROM = 1 / 3
_FEWEST_EARLIER_PERIODS = 2
_TALLY = (
    pl.len().alias("windows"),
    pl.col("survived").sum(),
    pl.col("promised").sort().mean(),
)


@dataclass(frozen=True)
class Effort:
    """The most dates to plan on, and the most lists on each."""

    dates: int
    lists: int


THOROUGH, BRIEF = Effort(dates=8, lists=12), Effort(dates=2, lists=3)


def replay_system(
    database: Database,
    inputs: planning.SystemInputs,
    settings: ReplaySettings,
    effort: Effort = THOROUGH,
) -> ReplayResult:
    """The result has no id until it is saved. The store is only read."""
    if settings.min_spares or settings.max_spares or settings.asset:
        # A slip in a name is refused now, since an earlier list passes over those it lacks.
        model = planning.build_model(inputs, settings)
        planning.terms_for(model, settings, "count")
        planning.life_notices(model)
    history = read_history(database, inputs, settings)
    if history is None:
        return without_history(inputs.system, settings)
    asked: dict[str, Any] = {"system": inputs.system, "settings": settings.model_dump(mode="json")}
    asked |= {"basis": history.basis, "days": history.days}
    playable, one_ship = _playable(inputs, history), _for_one_ship(settings, history)

    work, fits, windows_fitted = [], list[int](), list[int]()
    for fit, stretch in enumerate(_stretches(history, settings, effort.dates)):
        windows_fitted.append(int((history.windows["period"] < stretch["period"][0]).sum()))
        for each in lists_on(database, playable, one_ship, history, stretch, effort.lists):
            work.append(each)
            fits.append(fit)
    lists: list[DatedList] = list(cores.shared_map(operator.call, work))
    if not lists:
        return ReplayResult(**asked, verdict=verdicts.too_short(history, settings))

    played, outcome = play(
        _structure(playable, settings),
        history,
        pl.concat(
            each.windows.with_columns(list=_int(number), fit=_int(fits[number]))
            for number, each in enumerate(lists)
        ),
        [each.spares for each in lists],
        np.array(windows_fitted, dtype=float),
    )
    promised = played.select(_TALLY)["promised"][0]
    passed, verdict = verdicts.judge(outcome, promised)
    periods = (
        played.group_by("period").agg(_TALLY).join(history.periods, on="period").sort("period")
    )
    left_out = inputs.niins.join(playable.niins, on="niin", how="anti", maintain_order="left")
    found = [
        *[verdicts.shortfall(outcome, promised, inputs.niins, settings)] * (passed is False),
        *notices.replay.NOT_REPLAYED.naming(left_out["niin"].to_list()),
        *[notices.replay.ONE_SHIP()] * (settings.pooled and settings.ships > 1),
    ]
    return ReplayResult(
        **asked,
        **vars(outcome),
        split=periods["starts"][0].date(),
        until=periods["ends"][-1].date(),
        promised=promised,
        passed=passed,
        verdict=verdict,
        lists=_replayed_lists(lists, played),
        periods=tuple(
            ReplayedPeriod(**row)
            for row in periods.select(
                "windows", "survived", "promised", starts_on=pl.col("starts").dt.date()
            ).iter_rows(named=True)
        ),
        notices=tuple(found),
    )


def without_history(system: str, settings: ReplaySettings) -> ReplayResult:
    return ReplayResult(
        system=system,
        days=settings.days,
        verdict=verdicts.NO_DATES,
        settings=settings.model_dump(mode="json"),
    )


def replay_given_lists(
    database: Database,
    inputs: planning.SystemInputs,
    settings: SparesSettings,
    lists: Sequence[Mapping[str, int]],
) -> list[Outcome]:
    """How each list would have fared in every past window, at whatever duty each was run.

    A list adds to the stock on hand in `inputs`, and a negative count takes from it. If the list
    was made from these same records, the outcome flatters it. A whole fleet's windows are not one
    system's, so those give no outcomes.
    """
    asked = ReplaySettings.of(settings.model_dump(mode="json"))
    history = read_asset_history(database, inputs, asked)
    if history is None or history.windows.is_empty():
        return []
    windows = history.windows.with_columns(list=_int(0), fit=_int(0))
    system = _structure(_playable(inputs, history), asked)
    return [play(system, history, windows, [each], np.array([np.inf]))[1] for each in lists]


def _int(value: int) -> pl.Expr:
    return pl.lit(value, pl.Int64)


def _playable(inputs: planning.SystemInputs, history: History) -> planning.SystemInputs:
    return replace(inputs, niins=inputs.niins.filter(pl.col("niin").is_in(history.niins.implode())))


def _structure(inputs: planning.SystemInputs, settings: ReplaySettings) -> planning.SystemModel:
    """Every NIIN can run out, even one that a list's own model screens out or has no rate for."""
    whole = {"max_mdbcf": None, "observed_mdbcf": None, "other_mtbf": None}
    return planning.build_model(inputs, settings.model_copy(update=whole))


def _for_one_ship(settings: ReplaySettings, history: History) -> ReplaySettings:
    """Ships that each carry the list keep the group's target, which sets that list."""
    alone = {"ships": 1, "pooled": False} if settings.pooled else {}
    return settings.model_copy(update={"days": history.days, **alone})


def _stretches(history: History, settings: ReplaySettings, most: int) -> list[pl.DataFrame]:
    """The windows to play, divided among the dates to plan on."""
    windows = history.windows
    if settings.split:
        later = history.periods.filter(pl.col("starts") >= settings.split)
        played = windows.join(later, on="period", how="semi", maintain_order="left")
        return [played] if played.height else []
    counts = windows.group_by("period").len().sort("period")
    earlier_windows = (counts["len"].cum_sum() - counts["len"]).to_numpy()
    is_played = earlier_windows >= _SHARE_TO_LEARN_FROM * windows.height
    is_played[:_FEWEST_EARLIER_PERIODS] = False
    parts = np.array_split(counts["period"].to_numpy()[is_played], most)
    return [windows.filter(pl.col("period").is_in(part.tolist())) for part in parts if len(part)]


def _replayed_lists(lists: list[DatedList], played: pl.DataFrame) -> tuple[ReplayedList, ...]:
    tallies = played.group_by("list").agg(_TALLY).sort("list").drop("list")
    return tuple(
        ReplayedList(
            planned_on=each.planned_on,
            duty_cycle=each.duty_cycle,
            total_spares=sum(each.spares.values()),
            total_cost=each.total_cost,
            spares=each.spares,
            **tally,
        )
        for each, tally in zip(lists, tallies.iter_rows(named=True), strict=True)
    )
