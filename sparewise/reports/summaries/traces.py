"""The summary of `explain`."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from sparewise.pipelines import tracing
from sparewise.schemas import SparesSettings, counted

from ..figures import amount, figure, percent, target_percent
from .demand import jobs_expected, jobs_seen
from .families import families_of, family_sentence, members_table
from .plan_sentences import group
from .summary import Block, Summary
from .tables import Table

_RANGES_SHOWN = 6
_ROWS_SHOWN = 30
_FAMILIES_SHOWN = 5


def of_explain(result: tracing.ExplainResult) -> Summary:
    name = f" ({result.pool.nomenclature})" if result.pool and result.pool.nomenclature else ""
    records = [
        [r.role, r.file, str(r.load_id), len(r.rows), _ranges(r.rows)] for r in result.records
    ]
    return Summary(
        subject=f"{result.niin}{name} in {result.system}",
        body=[
            *(
                Summary(body=list(part(result)))
                for part in (_recommendation, _families, _substitutes, _pool, _rate)
            ),
            Table(["Role", "File", "Load", "Count", "Rows"], records, brief_rows=None),
        ],
        folds_notices=False,
    )


def _recommendation(result: tracing.ExplainResult) -> Iterator[Block]:
    plan, pool = result.plan, result.pool
    if plan is None:
        yield "There is no plan yet. Make one with 'sparewise spares'."
        return
    settings = SparesSettings.of(plan.settings)
    yield (
        f"Plan {plan.plan_id}, made {plan.made_at:%Y-%m-%d %H:%M} UTC for {settings.days:,g} "
        f"days at {target_percent(settings.probability)}{group(settings)}:"
    )
    if not plan.feasible:
        yield "No list reaches that target, so it adds no spares."
    elif pool is None:
        yield "It leaves this NIIN out, as not modelled or as screened by --max-mdbcf."
    elif pool.spares:
        cost = "" if pool.total_cost is None else f", at a cost of {amount(pool.total_cost)}"
        yield (
            f"Add {pool.spares:,} to the {pool.on_hand:,} on hand{cost}, as line {pool.priority} "
            f"of the list. Without this line the chance falls from {percent(plan.probability)} to "
            f"{percent(plan.probability - (pool.probability_lost or 0))} ({plan.method})."
        )
    else:
        yield f"Add none to the {pool.on_hand:,} on hand."
    if pool and not any(row.parent_niin for row in result.placements):
        yield f"It then causes {percent(pool.failure_share)} of the system's failures."


def _families(result: tracing.ExplainResult) -> Iterator[Block]:
    for family in families_of(result.families)[:_FAMILIES_SHOWN]:
        if result.plan and family[1:]:
            yield family_sentence(family, result.plan.minimize)
            yield members_table(family)


def _substitutes(result: tracing.ExplainResult) -> Iterator[Block]:
    if result.substitutes:
        yield "It takes over the history of these numbers, and their stock if it fits at each step."
        rows = [
            [step.niin, step.replaced_by, "yes" if step.usable else "no", step.file, str(step.row)]
            for step in result.substitutes
        ]
        header = ["Number", "Replaced by", "Old stock fits", "File", "Row"]
        yield Table(header, rows, brief_rows=_ROWS_SHOWN)


def _pool(result: tracing.ExplainResult) -> Iterator[Block]:
    if pool := result.pool:
        yield (
            f"The plan's pool has {pool.installed:,} installed, {pool.operating:,} running and "
            f"{pool.required:,} required."
        )
    if not result.placements:
        yield "It is not in the parts list."
        return
    rows = [
        [
            f"{row.block_id or '-'} {row.block_name or ''}".strip()
            + (f", in {row.parent_niin}" if row.parent_niin else ""),
            *(row.installed, row.operating, row.required, "yes" if row.is_modelled else "no"),
            *(row.file, str(row.row)),
        ]
        for row in result.placements
    ]
    header = ["Block", "Installed", "Running", "Required", "Modelled", "File", "Row"]
    fits = [_fitment(row.asset, row.fitted_from, row.fitted_to) for row in result.placements]
    if any(fits):
        header.append("Fitted")
        rows = [[*row, fit or "always"] for row, fit in zip(rows, fits, strict=True)]
    yield Table(header, rows, brief_rows=_ROWS_SHOWN)


def _fitment(*asset_and_dates: object) -> str:
    worded = zip(("on", "from", "to"), asset_and_dates, strict=True)
    return " ".join(f"{word} {value}" for word, value in worded if value)


def _rate(result: tracing.ExplainResult) -> Iterator[Block]:
    rate = result.rate
    if result.pool and result.plan:
        settings = SparesSettings.of(result.plan.settings)
        kind, ages = settings.rates, settings.life == "weibull"
        proviso = ", or its Weibull life if the fit rejected a constant rate" if ages else ""
        used = figure(result.pool.rate_per_hour)
        yield f"The plan used a {kind} rate of {used} per unit-hour{proviso}."
    if rate is None:
        yield "It has no fitted rate of its own."
        return
    if rate.exposure_hours:
        yield (
            f"The fit has {counted(rate.failures or 0, 'failure')} in "
            f"{figure(rate.exposure_hours)} hours, from {rate.source}: "
            f"{figure(rate.rate_per_hour)} per unit-hour, with 90% bounds of "
            f"{figure(rate.rate_low)} and {figure(rate.rate_high)}."
        )
    if seen := jobs_seen(rate):
        yield f"That is {seen}."
    if result.plan and (expected := jobs_expected(rate, SparesSettings.of(result.plan.settings))):
        yield expected
    if rate.weibull_shape:
        yield (
            f"Its Weibull life has a shape of {figure(rate.weibull_shape)} and a scale of "
            f"{figure(rate.weibull_scale_hours)} hours."
        )
    if rate.given_mtbf_hours:
        yield f"The input gives an MTBF of {figure(rate.given_mtbf_hours)} hours."


def _ranges(rows: Sequence[int]) -> str:
    runs = [[row for _, row in run] for _, run in groupby(enumerate(rows), lambda p: p[1] - p[0])]
    shown = [f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs[:_RANGES_SHOWN]]
    return ", ".join(shown) + (", ... (all in --json)" if runs[_RANGES_SHOWN:] else "")
