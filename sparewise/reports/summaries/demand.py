"""How demand comes, in plain words: a part's jobs and their sizes, and a system's pattern."""

from collections.abc import Iterator

from sparewise.pipelines import fitting
from sparewise.schemas import EnduranceSettings, counted

from ..figures import figure, whole

_SIZES_SPELT_OUT = 4
# Smaller differences are not worth a sentence.
_NOTABLE_SPREAD = 0.1


def is_plain(rate: fitting.Rate) -> bool:
    """Whether each of its failures took one unit, and came on its own."""
    return rate.jobs in (None, 0) or rate.failures == rate.jobs == rate.bursts


def jobs_seen(rate: fitting.Rate) -> str | None:
    """Such as "240 units in 40 jobs, always 6 at a time"."""
    if not rate.jobs or not rate.job_sizes:
        return None
    sizes = sorted(rate.job_sizes, key=lambda each: each.units)
    if rate.source == "failure_metrics":
        return (
            f"{counted(rate.failures or 0, 'unit')} in about {counted(rate.jobs, 'job')}, as "
            "inferred from the totals for each period"
        )
    totals = f"{counted(rate.failures or 0, 'unit')} in {counted(rate.jobs, 'job')}"
    if rate.jobs == 1:
        return totals
    if len(sizes) == 1:
        totals += f", always {whole(sizes[0].units)} at a time"
    elif len(sizes) <= _SIZES_SPELT_OUT:
        totals += ": " + ", ".join(f"{each.jobs:,} took {each.units:,}" for each in sizes)
    else:
        usual = max(sizes, key=lambda each: each.jobs)
        totals += f" of {sizes[0].units:,} to {sizes[-1].units:,} units"
        totals += f", most often {usual.units:,}" if usual.jobs > 1 else ""
    if rate.bursts and rate.bursts < rate.jobs:
        totals += f"; they came in {counted(rate.bursts, 'burst')}"
    return totals


def jobs_expected(rate: fitting.Rate, settings: EnduranceSettings) -> str | None:
    """What a plan with these settings assumes of the next job."""
    if settings.demand == "single":
        return None if is_plain(rate) else "The plan takes each unit as a failure of its own."
    if settings.rates == "point":
        return None if rate.failures == rate.jobs else "The plan allows only for the sizes seen."
    if not rate.large_job_units or rate.large_job_units == 1:
        return None
    what = "burst" if (rate.bursts or 0) < (rate.jobs or 0) else "job"
    return (
        f"The plan expects {figure(rate.mean_job_units)} units in the average {what}, and up to "
        f"{rate.large_job_units:,} in all but 1 in 100."
    )


def pattern_sentences(pattern: fitting.DemandPattern) -> list[str]:
    """Nothing for single failures at a steady rate on assets that are alike."""
    return list(_pattern_sentences(pattern))


def _pattern_sentences(pattern: fitting.DemandPattern) -> Iterator[str]:
    if pattern.batched_jobs:
        yield (
            f"{counted(pattern.units, 'unit')} went in {counted(pattern.jobs, 'job')}, of which "
            f"{pattern.batched_jobs:,} took more than one."
        )
    if pattern.lending_systems:
        others = counted(pattern.lending_systems, "other system")
        yield f"How large a job can be is also learnt from {others}, whose jobs are like these."
    if pattern.bursty_niins:
        yield (
            f"The jobs of {counted(pattern.bursty_niins, 'NIIN')} come in bursts, close together "
            "on one asset, so each burst counts as one large job."
        )
    if pattern.asset_spread >= _NOTABLE_SPREAD:
        busiest = f", and {pattern.busiest_asset} uses most" if pattern.busiest_asset else ""
        yield f"A part's rate differs between assets by about {pattern.asset_spread:.0%}{busiest}."
    if pattern.period_spread >= _NOTABLE_SPREAD:
        yield f"Demand swings from one period to the next by about {pattern.period_spread:.0%}."
    if pattern.half_life_days:
        yield (
            f"Recent records forecast better, so a record's weight halves every "
            f"{whole(pattern.half_life_days)} days. Demand is now {pattern.recent_level:.0%} of "
            "its average."
        )
