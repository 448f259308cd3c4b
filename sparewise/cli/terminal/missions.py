"""The short summaries of `mission` and `effectiveness`."""

from collections.abc import Iterator, Sequence

from sparewise.pipelines import missions

from ...reports.figures import figure, percent, whole
from ...reports.summaries import missions as wording
from .lists import written
from .printing import Block, table

_LEADING = 5


def mission(result: missions.MissionResult) -> Iterator[Block]:
    best = result.candidates[0]
    yield wording.mission_verdict(result)
    if len(result.candidates) > 1:
        yield from ("", table(*wording.ranking(result)))
    yield from (wording.ruled_out(c) for c in result.candidates if c.unmet_requirements)
    yield ""
    yield (
        f"{best.name}: reliability {percent(best.reliability)} (exact), against "
        f"{percent(best.reliability_by_phase_product)} by the product of phases."
    )
    yield wording.blame(best)
    yield table(*wording.phases(best))
    if best.sustainment_mtbf_hours is not None:
        yield f"Sustainment MTBF: {figure(best.sustainment_mtbf_hours)} hours"
    if best.availability is not None:
        yield f"Operational availability: {percent(best.availability)}"
    if best.life_cycle_cost is not None:
        driver = best.cost_drivers[0].input
        yield f"Life-cycle cost: {whole(best.life_cycle_cost)}, most sensitive to {driver}"
    for candidate in result.candidates:
        yield from _sources(candidate.resolved, candidate.file)
    yield from written(result.files)


def effectiveness(result: missions.EffectivenessResult) -> Iterator[Block]:
    yield wording.effectiveness_verdict(result)
    yield table(*wording.both_models(result))
    yield wording.why_they_differ(result)
    yield ""
    yield "The inputs that move simulated effectiveness most, in points:"
    header, rows = wording.sensitivity(result)
    yield table(header, rows[:_LEADING])
    if result.test_effort:
        yield from ("", wording.testing_advice(result), table(*wording.testing(result)))
    yield from _sources(result.resolved, result.file)
    yield from written(result.files)


def _sources(values: Sequence[missions.ResolvedValue], file: str) -> Iterator[Block]:
    if values:
        yield from ("", f"From the store, for {file}:")
        yield from (f"  {wording.source(value)}" for value in values)
