"""The summaries of `run`, `spares`, `endurance` and `report`."""

from sparewise.pipelines import planning, replaying
from sparewise.schemas import EnduranceSettings, SparesSettings, counted

from ...results import ReportResult, RunResult
from ..figures import amount, days_text, figure, percent, target_percent, whole
from . import plan_sentences as sentences
from .history import load_sentence
from .replays import beside_the_promise, period_chart
from .spares_columns import Room, spares_table
from .summary import KeyFigure, Summary
from .tables import Table
from .whole_ship import systems_table

_LEADING_SUBSYSTEMS, _LEADING_NIINS = 15, 5


def of_run(result: RunResult) -> Summary:
    replays = {each.system: each for each in result.replays}
    return Summary(
        answer=load_sentence(result.load),
        body=[of_spares(plan, replays.get(plan.system)) for plan in result.systems],
        files=result.files,
    )


def of_report(result: ReportResult) -> Summary:
    plans = [f"{name}: plan {plan_id}." for name, plan_id in result.plan_ids.items()]
    return Summary(body=plans, files=result.files)


def of_spares(plan: planning.SparesResult, replay: replaying.ReplayResult | None = None) -> Summary:
    settings = SparesSettings.of(plan.settings)
    is_met = plan.feasible and plan.probability >= settings.probability - 1e-12
    details = [f"The target is to last {sentences.target(settings)}."]
    if not plan.feasible:
        details.append(str(plan.reason))
    elif not is_met:
        details.append("The budget does not reach it.")
    elif not plan.lines:
        details.append("The stock on hand reaches it.")
    if plan.lines:
        details.append(sentences.proof(plan))
    figures = [*_chances(plan, settings), *_totals(plan)]
    if replay and replay.windows:
        figures[1:1] = [beside_the_promise(replay), period_chart(replay)]
    elif replay:
        details.append(replay.verdict)
    return Summary(
        subject=f"{plan.system}: spares for {days_text(settings.days)}",
        answer=sentences.what_to_carry(plan) if plan.feasible else "No list reaches the target.",
        tone="good" if is_met and not (replay and replay.passed is False) else "bad",
        details=details,
        figures=figures,
        body=[
            spares_table(plan, Room.TERMINAL),
            *filter(None, [systems_table(plan)]),
            *sentences.remarks(plan),
        ],
    )


def _chances(plan: planning.SparesResult, settings: SparesSettings) -> list[KeyFigure]:
    before, after = plan.without_spares, plan.with_spares
    wanted = target_percent(settings.probability)
    figures = []
    if not plan.feasible:
        best = percent(plan.best_probability)
        figures.append(KeyFigure("Best possible chance", best, f"against a target of {wanted}"))
    if plan.lines:
        figures.append(_chance("Chance with this list", after))
    bare = "Chance without it" if plan.lines else "Chance with the stock on hand"
    without = f"{figure(before.endurance_days)} without the list" if plan.lines else "on that stock"
    is_endless = after.probability == 1 and not after.endurance_days
    lasted = "no limit" if is_endless else figure(after.endurance_days)
    return [*figures, _chance(bare, before), KeyFigure(f"Days lasted at {wanted}", lasted, without)]


def _chance(label: str, result: planning.EnduranceResult) -> KeyFigure:
    return KeyFigure(label, percent(result.probability), sentences.method(result))


def _totals(plan: planning.SparesResult) -> list[KeyFigure]:
    if not plan.lines:
        return []
    totals = {"weight": plan.total_weight, "volume": plan.total_volume}
    bulk = ", ".join(f"{name} {figure(total)}" for name, total in totals.items() if total)
    note = bulk or f"of {counted(len(plan.lines), 'NIIN')}"
    is_in_answer = plan.minimize not in totals
    figures = [KeyFigure("Spares to add", whole(plan.total_spares), note, is_in_answer)]
    if plan.total_cost is not None:
        cost = amount(plan.total_cost) if plan.total_cost < 1000 else whole(plan.total_cost)
        figures.append(KeyFigure("Cost", cost, "at the parts list's prices", repeats_answer=True))
    return figures


def of_endurance(result: planning.EnduranceResult) -> Summary:
    settings = EnduranceSettings.of(result.settings)
    subsystems = sorted(result.subsystems, key=lambda each: -each.failure_share)
    causes = [each for each in result.niins if each.failure_share > 0] or result.niins
    niins = sorted(causes, key=lambda each: -each.failure_share)[:_LEADING_NIINS]
    lives = [
        (result.system, result, 1.0),
        *(
            (f"  {each.block_id} {each.name or ''}", each, each.failure_share)
            for each in subsystems[:_LEADING_SUBSYSTEMS]
        ),
        *((f"  NIIN {n.niin} {n.nomenclature or ''}", n, n.failure_share) for n in niins),
    ]
    reached = f"Days at {target_percent(settings.probability)}"
    rows = [
        [name, life.mean_days, life.sd_days, life.endurance_days, percent(share)]
        for name, life, share in lives
    ]
    return Summary(
        answer=f"{result.system}: the chance of lasting {days_text(result.days)}"
        f"{sentences.group(settings)} is {sentences.chance(result)}.",
        details=sentences.checks(result),
        body=[Table(["", "Mean days", "SD", reached, "Share of failures"], rows, brief_rows=None)],
    )
