"""The short summaries of the commands that lead to a spares list."""

from collections.abc import Iterator

from sparewise.pipelines import loading, planning
from sparewise.schemas import counted

from ...reports.figures import amount, figure, percent, target_percent
from ...reports.summaries import verdicts
from ...results import ReportResult, RunResult
from .lists import written
from .printing import Block, table

_ROWS_SHOWN = 15
_LEADING = 5


def run(result: RunResult) -> Iterator[Block]:
    yield _load_line(result.load)
    for plan in result.systems:
        yield ""
        yield from spares(plan)
    yield from written(result.files)


def report(result: ReportResult) -> Iterator[Block]:
    yield from (f"{name}: plan {plan_id}." for name, plan_id in result.plan_ids.items())
    yield from written(result.files)


def ingest(result: loading.IngestResult) -> Iterator[Block]:
    yield table(
        ["File", "Table", "Rows", "Set aside", "Seen before", ""],
        (
            [
                *(file.file, file.table, f"{file.loaded:,}", f"{file.rejected:,}"),
                *(f"{file.repeats:,}", "" if file.is_new else "already loaded"),
            ]
            for file in result.files
        ),
    )
    yield _load_line(result)


def _load_line(result: loading.IngestResult) -> str:
    new_files = sum(file.is_new for file in result.files)
    if not new_files:
        return "No new rows to load."
    line = f"Loaded {counted(result.loaded, 'row')} from {counted(new_files, 'file')}."
    if result.rejected:
        failures = counted(result.failures_set_aside, "failure")
        line += f" Set aside {counted(result.rejected, 'row')} with {failures}."
    return line


def endurance(result: planning.EnduranceResult) -> Iterator[Block]:
    settings = result.settings
    yield (
        f"{result.system}: the chance of lasting {result.days:,g} days{verdicts.group(settings)} "
        f"is {verdicts.chance(result)}."
    )
    yield from _checks(result)
    yield ""
    subsystems = sorted(result.subsystems, key=lambda each: -each.failure_share)[:_ROWS_SHOWN]
    niins = sorted(result.niins, key=lambda each: -each.failure_share)[:_LEADING]
    rows = [
        (result.system, result, 1.0),
        *((f"  {s.block_id} {s.name or ''}", s, s.failure_share) for s in subsystems),
        *((f"  NIIN {n.niin} {n.nomenclature or ''}", n, n.failure_share) for n in niins),
    ]
    reached = f"Days at {target_percent(settings['probability'])}"
    yield table(
        ["", "Mean days", "SD", reached, "Share of failures"],
        (
            [
                name,
                *map(figure, (life.mean_days, life.sd_days, life.endurance_days)),
                percent(share),
            ]
            for name, life, share in rows
        ),
    )


def _checks(result: planning.EnduranceResult) -> Iterator[str]:
    return filter(None, [verdicts.other_sources(result), verdicts.verification(result)])


def spares(plan: planning.SparesResult) -> Iterator[Block]:
    before, after = plan.without_spares, plan.with_spares
    yield f"{plan.system}: the target is {verdicts.target(plan)}."
    yield verdicts.what_to_carry(plan) + (f" {verdicts.proof(plan)}" if plan.lines else "")
    yield ""
    cases = [("Stock on hand", before), *([("With this list", after)] if plan.lines else [])]
    yield table(
        ["", "Chance", f"Days at {target_percent(plan.settings['probability'])}", "Mean days"],
        (
            [name, verdicts.chance(case), figure(case.endurance_days), figure(case.mean_days)]
            for name, case in cases
        ),
    )
    if plan.lines:
        yield ""
        yield from _lines(plan)
    on_the_plan = verdicts.uncertainty(plan), _cost_of_uncertainty(plan), verdicts.pooling(plan)
    notes = [*filter(None, on_the_plan), *_checks(after)]
    yield from ["", *notes] if notes else []


def _lines(plan: planning.SparesResult) -> Iterator[Block]:
    shown = plan.lines[:_ROWS_SHOWN]
    columns: dict[str, list[object]] = {
        "NIIN": [line.niin for line in shown],
        "Name": [line.nomenclature for line in shown],
        "On hand": [line.on_hand for line in shown],
        "Add": [line.spares for line in shown],
        "Cost": [line.total_cost and amount(line.total_cost) for line in shown],
        "Risk removed": [percent(line.probability_lost) for line in shown],
    }
    columns = {name: cells for name, cells in columns.items() if any(cells)}
    yield table(list(columns), zip(*columns.values(), strict=True))
    if len(plan.lines) > len(shown):
        yield f"... and {counted(len(plan.lines) - len(shown), 'more line')}, in the order to buy."


def _cost_of_uncertainty(plan: planning.SparesResult) -> str | None:
    costly = [line for line in plan.lines if (line.uncertainty_spares or 0) > 0]
    costly.sort(key=lambda line: -(line.uncertainty_spares or 0))
    named = ", ".join(f"{line.niin} (+{line.uncertainty_spares})" for line in costly[:_LEADING])
    return f"Uncertain rates add the most spares to these lines: {named}." if named else None
