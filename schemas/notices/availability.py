"""Notices of the models with resupply."""

from .kinds import declare

TARGET_MISSED = declare(
    "target_missed",
    "too_few",
    "The target of {target} is not reached, because the budget of {budget} takes its place.",
    "Raise the budget, or remove it from the command or from [plan].",
)
AVAILABILITY_LOWER_BOUND = declare(
    "availability_lower_bound",
    "too_many",
    "The availability is a lower bound, and any list is cautious. These NIINs serve a branch under "
    "children_required and another block too, so all their required units are taken as needed: "
    "{names}.",
    "Write alike branches as one block with installed and required.",
)
LONG_REDUNDANT_REPAIRS = declare(
    "long_redundant_repairs",
    "none",
    "Repairs of redundant parts are taken to cost no time, but here they are long enough to lower "
    "operational availability by up to about {points} points.",
    "Take that much off the operational availability. Supply availability is unaffected.",
)
FAILING_WHILE_DOWN = declare(
    "failing_while_down",
    "too_many",
    "The model keeps parts failing while the system is down. At an availability this low, a system "
    "that is switched off while it waits will do markedly better.",
    "Read the figure as a lower bound, or add stock with --target.",
)
FLAG_FILLS_BLANKS = declare(
    "flag_fills_blanks",
    "none",
    "{flag} only fills blanks, so it was not used for {which}.",
    "To change a time that the records give, edit the parts list.",
)
NO_REPAIR_TIME = declare(
    "no_repair_time",
    "none",
    "NIINs with no repair time, whose repairs are left out, so operational availability is "
    "optimistic: {names}.",
    "Give --repair-hours, or fill in repair_hours in the parts list.",
)
TYPICAL_REPAIR_TIME = declare(
    "typical_repair_time",
    "none",
    "NIINs with no repair time, given the others' mean of {hours} hours: {names}.",
    "Give --repair-hours, or fill in repair_hours in the parts list.",
)
DOWNTIME_AS_REPAIR_TIME = declare(
    "downtime_as_repair_time",
    "none",
    "NIINs whose logged downtime is taken as repair time, so any wait for parts in it counts "
    "twice: {names}.",
    "Fill in repair_hours in the parts list, which replaces it.",
)
DOWNTIME_INCLUDES_WAIT = declare(
    "downtime_includes_wait",
    "none",
    "NIINs with a logged downtime as long as their lead time, which likely includes a wait: "
    "{names}.",
    "Fill in repair_hours in the parts list, which replaces it.",
)
BRANCH_TAKEN_AS_NEEDED = declare(
    "branch_taken_as_needed",
    "too_many",
    "NIINs under children_required, taken as always needed, which is cautious: {names}.",
    "Write alike branches as one block with installed and required.",
)
STOCK_WITHOUT_SITE = declare(
    "stock_without_site",
    "too_many",
    "NIINs whose stored stock is not counted, because it names no site: {names}.",
    "Give base_stock or depot_stock in the echelons file.",
)
SCRAP_WITHOUT_LEAD_TIME = declare(
    "scrap_without_lead_time",
    "too_few",
    "NIINs with no lead time, whose scrapped units are taken to be bought as quickly as the depot "
    "repairs the others: {names}.",
    "Give lead_time_days under [[part]], or --lead-time-days.",
)
JOBS_BY_TWO_MOMENTS = declare(
    "jobs_by_two_moments",
    "either",
    "NIINs in assemblies or bought in lots, whose batches and bursts are followed only by their "
    "mean and variance: {names}.",
    "Check their stock with 'sparewise availability' for one ship, which follows them whole.",
)
OTHER_REPAIR_TIME = declare(
    "other_repair_time",
    "none",
    "Other sources of failure need no part, so they lower only operational availability. Each is "
    "taken to stop the system for {hours} hours.",
    "Give --repair-hours to change that.",
)
GROUP_LOWER_BOUND = declare(
    "group_lower_bound",
    "too_many",
    "The availability is a lower bound, since each ship is given its own draw of the uncertain "
    "rates under children_required.",
    "Use --rates point or --pooled for an exact figure.",
)
PLANNED_USE_LEFT_OUT = declare(
    "planned_use_left_out",
    "too_few",
    "Planned use is not covered: preventive and no-fault draws are expected to take {units} more "
    "units from the shelf in {period}: {names}.",
    "Add --planned to cover them, or accept this notice if they are supplied separately.",
)
PLANNED_USE_NOT_STOCKED = declare(
    "planned_use_not_stocked",
    "too_few",
    "The stock does not cover the regular planned use of these NIINs, so some changes are taken "
    "as skipped and no spare is left for a failure: {names}.",
    "Stock what 'sparewise spares --planned' adds.",
)
