"""The summary of `replay`, and what a plan's summary says of one."""

from sparewise.pipelines import replaying
from sparewise.schemas import counted

from ..figures import amount, days_text, percent
from .summary import KeyFigure, Summary
from .tables import Table, percent_cell, table_of

_BARS = "_▁▂▃▄▅▆▇█"
_MOST_MARKS = 48


def of_replay(replay: replaying.ReplayResult) -> Summary:
    subject = f"{replay.system}: replay of {days_text(replay.days)}"
    if not replay.windows:
        return Summary(subject=subject, answer=replay.verdict)
    return Summary(
        subject=subject,
        answer=replay.verdict,
        details=[what_was_played(replay)],
        figures=[
            KeyFigure("Promised", percent(replay.promised)),
            KeyFigure("Delivered", percent(replay.delivered), f"95% interval {interval(replay)}"),
            period_chart(replay),
        ],
        body=[dates_table(replay), ran_out_table(replay)],
    )


def beside_the_promise(replay: replaying.ReplayResult) -> KeyFigure:
    promised = f"the {replay.promised:.0%} promised"
    if replay.passed is None:
        judgement = f"too little history to judge {promised}"
    elif not replay.passed:
        judgement = f"falls short of {promised}"
    else:
        is_above = (replay.low or 0) > (replay.promised or 0)
        judgement = f"{'above' if is_above else 'within chance of'} {promised}"
    return KeyFigure(
        "Replayed on the past",
        percent(replay.delivered),
        f"{judgement}; {replay.survived:,} of {counted(replay.windows, 'window')}, "
        f"interval {interval(replay)}",
        is_bad=replay.passed is False,
    )


def interval(replay: replaying.ReplayResult) -> str:
    return f"{replay.low:.0%} to {replay.high:.0%}"


def what_was_played(replay: replaying.ReplayResult) -> str:
    whose = "one asset" if replay.basis == "assets" else "the whole fleet, with one storeroom,"
    return (
        f"A window is {whose} for {days_text(replay.days)}, between {replay.split} and "
        f"{replay.until}. Each was played against a list made from earlier records only."
    )


def period_chart(replay: replaying.ReplayResult) -> KeyFigure:
    """The share survived as a row of bars, one for each period or for a few together."""
    step = -(-len(replay.periods) // _MOST_MARKS)
    bars = ""
    for first in range(0, len(replay.periods), step):
        some = replay.periods[first : first + step]
        share = sum(each.survived for each in some) / sum(each.windows for each in some)
        bars += _BARS[int(share * (len(_BARS) - 1))]
    span = f"{replay.split:%Y-%m} to {replay.until:%Y-%m}; a full bar is every window"
    return KeyFigure("Survived over time", bars, span, on_page=False)


def dates_table(replay: replaying.ReplayResult) -> Table:
    """Lists of one date, which differ by duty, are averaged over their windows."""
    rows = []
    for day in dict.fromkeys(each.planned_on for each in replay.lists):
        lists = [each for each in replay.lists if each.planned_on == day]
        windows, survived = sum(x.windows for x in lists), sum(x.survived for x in lists)
        promised, spares, cost = (
            sum((getattr(x, name) or 0) * x.windows for x in lists) / windows
            for name in ("promised", "total_spares", "total_cost")
        )
        has_cost = all(each.total_cost is not None for each in lists)
        rows.append(
            [
                *(str(day), round(spares), amount(cost) if has_cost else None, windows, survived),
                *(percent_cell(promised), percent_cell(survived / windows)),
            ]
        )
    header = ["Planned on", "Spares", "Cost", "Windows", "Survived", "Promised", "Delivered"]
    return Table(header, rows).without_blank_columns()


def ran_out_table(replay: replaying.ReplayResult) -> Table:
    parts = replay.ran_out
    columns: dict[str, list[object]] = {
        "NIIN": [each.niin for each in parts],
        "Name": [each.nomenclature for each in parts],
        "Windows": [each.windows for each in parts],
        "Worst on": [each.asset for each in parts],
        "From": [str(each.starts_on) for each in parts],
        "Wanted": [each.demand for each in parts],
        "Had": [each.cover for each in parts],
    }
    return table_of(columns, caption="The parts that ran out")
