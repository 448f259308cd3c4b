"""What a plan for several systems says of each, and of separate lists."""

from sparewise.pipelines import planning

from ..figures import amount, in_measure, measure_heading, percent, whole
from .tables import Table, percent_cell, table_of


def systems_table(plan: planning.SparesResult) -> Table | None:
    """The weakest system first."""
    if plan.together is None:
        return None
    systems = sorted(plan.together.systems, key=lambda each: each.probability)
    shown = whole if plan.minimize == "count" else amount
    return table_of(
        {
            "System": [each.system for each in systems],
            "Own chance": [percent_cell(each.probability) for each in systems],
            f"{measure_heading(plan.minimize)} on a separate list": [
                None if each.separate_total is None else shown(each.separate_total)
                for each in systems
            ],
        },
        brief_rows=8,
    )


def saving_sentence(plan: planning.SparesResult) -> str | None:
    together = plan.together
    if together is None or together.saving is None:
        return None
    saving = abs(together.saving)
    size = in_measure(saving, plan.minimize)
    verdict = f"{size} {'less' if together.saving > 0 else 'more'}" if saving else "no more"
    return (
        f"One storeroom takes {verdict} than a list for each system, where each must last with "
        f"{percent(together.separate_target)} for all to reach the target."
    )
