"""A plan's answer in plain words, the same in the terminal and on the page."""

from typing import Any

from sparewise.pipelines import counted, planning

from .figures import amount, figure, percent, target_percent

_LEAST = {"count": "fewest spares", "cost": "least cost"}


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
    return f"{settings['days']:,g} days with a chance of {probability}{group(settings)}"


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
        aim = f"{_LEAST.get(plan.minimize, f'least {plan.minimize}')} for the target"
    if plan.optimal:
        return f"This is proven to be the {aim}."
    if plan.gap is None:
        return f"This is not proven to be the {aim}."
    return f"This is within {figure(100 * plan.gap)}% of the {aim}; the proof was cut short."
