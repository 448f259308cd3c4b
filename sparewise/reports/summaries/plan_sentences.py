"""The sentences that describe a plan."""

from typing import TYPE_CHECKING, Any

from sparewise.pipelines import planning
from sparewise.schemas import EnduranceSettings, SparesSettings, counted

from ..figures import amount, days_text, figure, in_measure, percent, target_percent
from .whole_ship import saving_sentence

if TYPE_CHECKING:
    from sparewise.pipelines import auditing

_LINES_NAMED = 5


def group(settings: EnduranceSettings) -> str:
    """Empty for one ship that runs all the time."""
    duty = settings.duty_cycle
    running = "" if duty == 1 else f" (running {target_percent(duty)} of the time)"
    if settings.ships == 1:
        return running
    sharing = "sharing their spares" if settings.pooled else "each with its own spares"
    return f" on all {settings.ships:,} ships, {sharing}{running}"


def method(result: "planning.EnduranceResult | auditing.AuditResult") -> str:
    if result.standard_error is None:
        return "a lower bound" if result.method == "lower_bound" else result.method
    return f"simulated, standard error {100 * result.standard_error:.2f} points"


def chance(result: planning.EnduranceResult) -> str:
    return f"{percent(result.probability)} ({method(result)})"


def target(settings: EnduranceSettings) -> str:
    probability = target_percent(settings.probability)
    return f"{days_text(settings.days)} with a chance of {probability}{group(settings)}"


def what_to_carry(plan: planning.SparesResult) -> str:
    if not plan.feasible:
        return (
            f"No list reaches the target. The best possible is {percent(plan.best_probability)}. "
            f"{plan.reason}"
        )
    if not plan.total_spares:
        if plan.probability < SparesSettings.of(plan.settings).probability:
            return "The budget buys no spare that helps."
        return "No spares need be added."
    each = sum(plan.spares.values())
    split = f" ({each:,} on each ship)" if each != plan.total_spares else ""
    cost = "" if plan.total_cost is None else f", at a cost of {amount(plan.total_cost)}"
    niins = counted(len(plan.spares), "NIIN")
    return f"Add {counted(plan.total_spares, 'spare')}{split} of {niins}{cost}."


def proof(plan: planning.SparesResult) -> str:
    if (budget := SparesSettings.of(plan.settings).budget) is not None:
        aim = f"best chance within a {plan.minimize} of {budget:,.10g}"
    else:
        aim = f"{least(plan.minimize)} for the target"
    return how_proven(aim, plan.optimal, plan.gap)


def least(measure: str | None) -> str:
    return "fewest spares" if measure == "count" else f"least {measure}"


def how_proven(aim: str, optimal: bool | None, gap: float | None) -> str:
    if optimal:
        return f"This is proven to be the {aim}."
    if gap is None:
        return f"This is not proven to be the {aim}."
    if not gap:
        return f"This is the {aim} in a cautious model, so a better list may exist."
    return f"This is within {figure(100 * gap)}% of the {aim}, but is not proven to be it."


def remarks(plan: planning.SparesResult) -> list[str]:
    """What else there is to say, beyond the answer and the notices."""
    of_the_list = (
        _uncertainty(plan),
        _cost_of_uncertainty(plan),
        pooling(plan),
        saving_sentence(plan),
    )
    return [*filter(None, of_the_list), *checks(plan.with_spares)]


def checks(result: planning.EnduranceResult) -> list[str]:
    return list(
        filter(
            None, [_planned_use(result), _other_sources(result), verification(result.verification)]
        )
    )


def _planned_use(result: planning.EnduranceResult) -> str | None:
    """Without --planned, a notice says what is left out."""
    if not result.planned_use or not EnduranceSettings.of(result.settings).planned:
        return None
    return (
        "This allows for planned use: preventive and no-fault draws are expected to take "
        f"{result.planned_use:,.1f} units. The days lasted allow for the regular draws of "
        "one deployment only."
    )


def verification(check: planning.Verification | None) -> str | None:
    if check is None or not check.agrees:
        return None
    return (
        f"A simulation of {check.replications:,} deployments gives {percent(check.probability)} "
        f"(standard error {100 * check.standard_error:.2f} points), which agrees."
    )


def pooling(plan: planning.SparesResult) -> str | None:
    if plan.pooling is None:
        return None
    saved = in_measure(plan.pooling.saving, plan.minimize)
    pooled = counted(plan.pooling.pooled_spares, "spare")
    how = " by simulation" if plan.pooling.method == "simulated" else ""
    return (
        f"Pooling saves {saved}{how}: the group needs {pooled} if the ships share them, and "
        f"{plan.pooling.unpooled_spares:,} if not."
    )


def _uncertainty(plan: planning.SparesResult) -> str | None:
    """None where it makes no visible difference. Under point rates, a notice says it."""
    point, predictive = percent(plan.point_probability), percent(plan.predictive_probability)
    if point == predictive or "-" in (point, predictive):
        return None
    if SparesSettings.of(plan.settings).rates == "point":
        return None
    return (
        f"The chance is {predictive} allowing for uncertain rates, and {point} if failures over "
        "exposure were the truth."
    )


def _cost_of_uncertainty(plan: planning.SparesResult) -> str | None:
    added = {line.niin: line.uncertainty_spares or 0 for line in plan.lines}
    costly = sorted((niin for niin in added if added[niin] > 0), key=lambda niin: -added[niin])
    named = ", ".join(f"{niin} (+{added[niin]:,})" for niin in costly[:_LINES_NAMED])
    return f"Uncertain rates add the most spares to these lines: {named}." if named else None


def _other_sources(result: planning.EnduranceResult) -> str | None:
    if result.other_mtbf_days is None:
        return None
    return (
        f"Other sources of failure have a mean of {result.other_mtbf_days:,.2f} days and cause "
        f"{percent(result.other_failure_share)} of failures."
    )


def is_for_each_ship(settings: EnduranceSettings) -> bool:
    return settings.ships > 1 and not settings.pooled


def flags(
    settings: dict[str, Any], kind: type[SparesSettings] = SparesSettings
) -> list[tuple[str, str, str | None]]:
    """Each setting that has a value: its flag, that value and its meaning."""
    meanings = {name: field.description for name, field in kind.model_fields.items()}

    def typed(value: Any) -> str:
        if isinstance(value, dict):
            return ", ".join(f"{name}={count}" for name, count in value.items())
        if isinstance(value, bool):
            return "yes" if value else "no"
        return f"{value:.15g}" if isinstance(value, float) else str(value)

    return [
        (f"--{name.replace('_', '-')}", typed(value), meanings.get(name))
        for name, value in settings.items()
        if value not in (None, {})
    ]
