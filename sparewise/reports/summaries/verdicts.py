"""A plan's answer in plain words, the same in the terminal and on the page."""

from typing import Any

from sparewise.pipelines import planning
from sparewise.schemas import SparesSettings, counted

from ..figures import amount, days_text, figure, percent, target_percent


def group(settings: dict[str, Any]) -> str:
    """Empty for one ship."""
    if settings["ships"] == 1:
        return ""
    sharing = "sharing their spares" if settings["pooled"] else "each with its own spares"
    return f" on all {settings['ships']:,} ships, {sharing}"


def chance(result: planning.EnduranceResult) -> str:
    """The probability, with how it was found."""
    if result.standard_error is None:
        return f"{percent(result.probability)} (exact)"
    error_points = 100 * result.standard_error
    return f"{percent(result.probability)} (simulated, standard error {error_points:.2f} points)"


def target(plan: planning.SparesResult) -> str:
    settings = plan.settings
    probability = target_percent(settings["probability"])
    return f"{days_text(settings['days'])} with a chance of {probability}{group(settings)}"


def what_to_carry(plan: planning.SparesResult) -> str:
    if not plan.feasible:
        return (
            f"No list reaches the target. The best possible is {percent(plan.best_probability)}. "
            f"{plan.reason}"
        )
    if not plan.total_spares:
        if plan.probability < plan.settings["probability"]:
            return "The budget buys no spare that helps."
        return "No spares need be added."
    each = sum(plan.spares.values())
    split = f" ({each:,} on each ship)" if each != plan.total_spares else ""
    cost = "" if plan.total_cost is None else f", at a cost of {amount(plan.total_cost)}"
    niins = counted(len(plan.spares), "NIIN")
    return f"Add {counted(plan.total_spares, 'spare')}{split} of {niins}{cost}."


def proof(plan: planning.SparesResult) -> str:
    if plan.settings["budget"] is not None:
        aim = f"best chance within a {plan.minimize} of {plan.settings['budget']:,.10g}"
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
    return f"This is within {figure(100 * gap)}% of the {aim}; the proof was cut short."


def verification(result: planning.EnduranceResult) -> str | None:
    check = result.verification
    if check is None:
        return None
    return (
        f"A simulation of {check.replications:,} deployments gives {percent(check.probability)} "
        f"(standard error {100 * check.standard_error:.2f} points), which "
        f"{'agrees' if check.agrees else 'DISAGREES'}."
    )


def pooling(plan: planning.SparesResult) -> str | None:
    if plan.pooling is None:
        return None
    saving = plan.pooling.saving
    saved = (
        counted(round(saving), "spare")
        if plan.minimize == "count"
        else f"{amount(saving)} in {plan.minimize}"
    )
    pooled = counted(plan.pooling.pooled_spares, "spare")
    how = " by simulation" if plan.pooling.method == "simulated" else ""
    return (
        f"Pooling saves {saved}{how}: the group needs {pooled} if the ships share them, and "
        f"{plan.pooling.unpooled_spares:,} if not."
    )


def uncertainty(plan: planning.SparesResult) -> str | None:
    """None where uncertain rates make no visible difference."""
    point, predictive = percent(plan.point_probability), percent(plan.predictive_probability)
    if point == predictive or "-" in (point, predictive):
        return None
    return (
        f"The chance is {predictive} allowing for uncertain rates, and {point} if failures over "
        "exposure were the truth."
    )


def other_sources(result: planning.EnduranceResult) -> str | None:
    if result.other_mtbf_days is None:
        return None
    return (
        f"Other sources of failure have a mean of {result.other_mtbf_days:,.2f} days and cause "
        f"{percent(result.other_failure_share)} of failures."
    )


def is_for_each_ship(plan: planning.SparesResult) -> bool:
    return bool(plan.settings["ships"] > 1 and not plan.settings["pooled"])


def flags(settings: dict[str, Any]) -> list[tuple[str, str, str | None]]:
    """Each setting that has a value: its flag, that value and its meaning."""
    meanings = {name: field.description for name, field in SparesSettings.model_fields.items()}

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
