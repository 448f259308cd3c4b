"""The summaries of `fit` and `backtest`."""

from collections.abc import Iterator

from sparewise.pipelines import fitting
from sparewise.schemas import counted

from ..figures import figure, percent
from .demand import pattern_sentences
from .lives import ROWS_SHOWN, fleet_sentence, life_blocks
from .summary import Block, Summary
from .tables import Table


def of_fit(result: fitting.FitResult) -> Summary:
    worst = sorted(result.rates, key=lambda rate: -rate.predictive_rate_per_hour)[:ROWS_SHOWN]
    several = len({rate.system for rate in result.rates}) > 1
    rates = Table(
        ["System"] * several + ["NIIN", "Failures", "Hours", "MDBCF days", "90% bounds", "Source"],
        [
            [rate.system] * several
            + [rate.niin, rate.failures, rate.exposure_hours, rate.mdbcf_days]
            + [_bounds(rate), rate.source if rate.exposure_hours else "given MTBF"]
            for rate in worst
        ],
        f"Fitted {counted(len(result.rates), 'rate')}. The highest, for one unit",
    )
    rest = "Everything is in --json, and in the tables out.rates, out.lives and out.trends."
    patterns = [
        f"{each.system}: " * several + " ".join(sentences)
        for each in result.demand[:ROWS_SHOWN]
        if (sentences := pattern_sentences(each))
    ]
    fleets = [
        f"{each.system}: " * several + fleet_sentence(each)
        for each in result.fleet_trends[:ROWS_SHOWN]
        if each.trend
    ]
    body = [rates, *patterns, *life_blocks(result.lives), *fleets, *_trends(result), rest]
    return Summary(body=body, files=result.files)


def _bounds(rate: fitting.Rate) -> str | None:
    if rate.mdbcf_low_days is None:
        return None
    if rate.mdbcf_high_days is None:
        return f">{figure(rate.mdbcf_low_days)}"
    return f"{figure(rate.mdbcf_low_days)} to {figure(rate.mdbcf_high_days)}"


def _trends(result: fitting.FitResult) -> Iterator[Block]:
    changing = [trend for trend in result.trends if trend.trend in ("rising", "falling")]
    if changing:
        yield f"The repair rate is changing on {len(changing):,} of {len(result.trends):,} assets:"
        yield Table(
            ["Asset", "Repairs", "Trend", "Power-law shape", "p-value"],
            [
                [each.asset, each.repairs, each.trend, figure(each.shape), figure(each.p_value)]
                for each in sorted(changing, key=lambda each: each.p_value)[:ROWS_SHOWN]
            ],
        )


def of_backtest(result: fitting.BacktestResult) -> Summary:
    missed = [
        n for n in result.niins if not n.predicted_low <= n.observed_failures <= n.predicted_high
    ]
    missed.sort(key=lambda niin: -abs(niin.observed_failures - niin.predicted_failures))
    rows = [
        [
            *(niin.niin, niin.predicted_failures),
            *(f"{niin.predicted_low:,} to {niin.predicted_high:,}", niin.observed_failures),
        ]
        for niin in missed[:ROWS_SHOWN]
    ]
    return Summary(
        subject=f"{result.system}: fitted on {counted(result.failures_before, 'failure')} before "
        f"{result.split}, and scored from then to {result.until}.",
        answer=result.verdict,
        details=[
            f"{percent(result.coverage)} of NIINs fell in their 90% intervals, where "
            f"{percent(result.expected_coverage)} should."
        ],
        body=[Table(["NIINs furthest out", "Predicted", "90% interval", "Observed"], rows)],
    )
