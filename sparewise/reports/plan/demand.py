"""The parts that go several at a time or in bursts, and the pattern of the system's demand."""

from typing import Any

from ..summaries.demand import is_plain, jobs_seen, pattern_sentences
from ..summaries.tables import table_of
from .record import PlanRecord

_ROWS = 500


def demand_view(record: PlanRecord) -> dict[str, Any] | None:
    """The parts of the list come first, in the order to buy."""
    fit, settings = record.fit, record.settings
    if fit is None or fit.pattern is None:
        return None
    place = {line.niin: line.priority for line in record.plan.lines}
    compound = [rate for rate in fit.rates_with_jobs if not is_plain(rate)]
    compound.sort(key=lambda rate: (place.get(rate.niin, len(place) + 1), -(rate.failures or 0)))
    sentences = pattern_sentences(fit.pattern)
    if not compound and not sentences:
        return None
    rates = compound[:_ROWS]
    forecast = rates if (settings.demand, settings.rates) == ("fitted", "predictive") else []
    columns: dict[str, list[Any]] = {
        "NIIN": [rate.niin for rate in rates],
        "Name": [record.names.get(rate.niin) for rate in rates],
        "Add": [record.plan.spares.get(rate.niin, 0) for rate in rates],
        "On record": [jobs_seen(rate) for rate in rates],
        "Average job": [rate.mean_job_units for rate in forecast],
        "Large job": [rate.large_job_units for rate in forecast],
    }
    return {"sentences": sentences, "table": table_of(columns), "more": len(compound) - len(rates)}
