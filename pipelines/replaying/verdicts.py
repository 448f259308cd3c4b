"""What a replay shows, in words."""

import polars as pl

from sparewise.schemas import Notice, ReplaySettings, counted, listed, notices

from .history import History
from .results import Outcome

# With fewer, a list that lasted in only half of them could still pass for an 85% one.
_FEWEST_TO_JUDGE = 10
_NIINS_NAMED = 3

NO_DATES = (
    "There is no history to replay: that takes events, installations, or failure_metrics for "
    "several dated periods."
)


def too_short(history: History, settings: ReplaySettings) -> str:
    if settings.split:
        return (
            f"There is too little history to replay from {settings.split}: it takes records before "
            f"that day, and a whole window of {history.days:g} days after it."
        )
    return (
        f"There is too little history to replay: it takes two windows of {history.days:g} days to "
        "plan from, and one to play."
    )


def judge(outcome: Outcome, promised: float) -> tuple[bool | None, str]:
    """A shortfall is clear when the whole interval lies below the promise."""
    assert outcome.low is not None
    assert outcome.high is not None
    figures = (
        f"lists that promised {promised:.0%} lasted in {outcome.survived:,} of "
        f"{counted(outcome.windows, 'window')}"
    )
    if outcome.high < promised:
        return False, f"The promise was not kept: {figures}."
    if (outcome.effective_windows or 0) < _FEWEST_TO_JUDGE:
        return None, f"There is too little history to judge the promise: {figures}."
    if outcome.low > promised:
        return True, f"The promise was more than kept: {figures}."
    return True, f"The outcome is within chance of the promise: {figures}."


def shortfall(
    outcome: Outcome, promised: float, niins: pl.DataFrame, settings: ReplaySettings
) -> Notice:
    """The remedy starts with any setting that is known to flatter a list."""
    ran_out = [each.niin for each in outcome.ran_out]
    wearing = niins.filter(pl.col("niin").is_in(ran_out), life_pattern="wear_out")
    flags = {
        "--life weibull": settings.life != "weibull" and wearing.height > 0,
        "--rates predictive": settings.rates != "predictive",
        "--demand fitted": settings.demand != "fitted",
    }
    worth_trying = [flag for flag, applies in flags.items() if applies]
    return notices.replay.SHORTFALL(
        promised=promised,
        delivered=outcome.delivered,
        windows=counted(outcome.windows, "window"),
        names=listed(ran_out[:_NIINS_NAMED]),
        advice=f"Try {' and '.join(worth_trying)}. " if worth_trying else "",
    )
