"""report.html: a plan's answer, and then the grounds for it."""

from ..pages.lives import lives_view
from ..rendering import render_page
from ..summaries import of_spares, plan_sentences
from ..summaries.families import families_table, members_table
from ..summaries.spares_columns import Room, spares_table
from ..summaries.whole_ship import systems_table
from .demand import demand_view
from .endurance import endurance_view
from .quality import quality_view
from .record import PlanRecord
from .replay import replay_view
from .risk import remaining_risk
from .tradeoff import tradeoff_view
from .tree import tree_view

_MEMBERS_SHOWN = 2000


def plan_page(record: PlanRecord) -> str:
    plan, risk = record.plan, remaining_risk(record)
    return render_page(
        "plan/report.html",
        of_spares(plan, None if record.replay_has_other_data else record.replay),
        plan.notices,
        scripts=["plan/report.js"],
        record=record,
        plan=plan,
        settings=record.settings,
        sentences=plan_sentences,
        spares=spares_table(plan, Room.PAGE, record.patterns()),
        endurance=endurance_view(record, risk),
        tradeoff=tradeoff_view(record),
        families=families_table(plan),
        family_members=members_table(plan.families, _MEMBERS_SHOWN),
        systems=systems_table(plan),
        replay=replay_view(record.replay),
        demand=demand_view(record),
        risk=risk,
        tree=tree_view(record, risk),
        lives=record.fit and lives_view(record.fit.ageing, record.names),
        quality=quality_view(record),
    )
