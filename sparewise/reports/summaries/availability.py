"""The summary of `availability`, for one ship or for a depot and its bases."""

from collections import defaultdict

from sparewise.pipelines import availability
from sparewise.schemas import availability as flags
from sparewise.schemas import counted

from ..figures import amount, figure, percent, target_percent, whole
from .plan_sentences import how_proven, least
from .summary import KeyFigure, Summary
from .tables import Table

Result = availability.AvailabilityResult | availability.EchelonsResult

_MEASURES = {
    "Supply availability": ("supply_availability", percent),
    "Inherent availability": ("inherent_availability", percent),
    "Operational availability": ("availability", percent),
    "MTBF, hours": ("mtbf_hours", figure),
    "MTBCF, hours": ("mtbcf_hours", figure),
    "Mean repair time, hours": ("mean_repair_hours", figure),
    "Mean wait for parts, hours": ("mean_wait_hours", figure),
    "Mean down time, hours": ("mean_down_hours", figure),
    "Expected backorders": ("expected_backorders", figure),
    "Fill rate": ("fill_rate", percent),
}
_METHODS = {"exact": "exact", "lower_bound": "a lower bound", "vari-metric": "by VARI-METRIC"}
_CAUSES_SHOWN = 5
_ELSEWHERE = "in the report"


def of_availability(result: Result) -> Summary:
    is_ship = isinstance(result, availability.AvailabilityResult)
    if isinstance(result, availability.AvailabilityResult):
        subject = f"Availability of {result.system}{_group(result)}"
        tables = [measures(result), spares_list(result), _causes(result)]
    else:
        subject, tables = (
            f"Depot and bases: {result.name}",
            [split(result), reorder_points(result), bases(result)],
        )
    is_met = getattr(result, "feasible", True)
    return Summary(
        subject=subject,
        answer=_answer(result),
        tone="bad" if not is_met else "good" if result.minimize else "plain",
        details=_details(result),
        figures=_figures(result, repeats_backorders=is_ship),
        body=tables,
        files=result.files,
    )


def settings_of(result: Result) -> flags.AvailabilitySettings:
    return flags.AvailabilitySettings.of(result.settings)


def _group(result: Result) -> str:
    settings = settings_of(result)
    shelves = "sharing one shelf" if settings.pooled else "each with its own shelf"
    return f" on all of {settings.ships:,} ships, {shelves}" if settings.ships > 1 else ""


def _figures(result: Result, *, repeats_backorders: bool) -> list[KeyFigure]:
    supply, method = percent(result.supply_availability), _METHODS[result.method]
    figures = [
        KeyFigure("Supply availability", supply, method, repeats_answer=True),
        KeyFigure("Operational availability", percent(result.availability), "approximate", True),
        KeyFigure(
            "Expected backorders", figure(result.expected_backorders), None, repeats_backorders
        ),
    ]
    if result.spares:
        cost = None if result.total_cost is None else f"costing {amount(result.total_cost)}"
        figures.append(KeyFigure("Spares to add", whole(result.total_spares), cost, True))
    return figures


def _standing(result: Result) -> str:
    stock = "With this list" if result.spares else "With the stock on hand"
    return (
        f"{stock}, supply availability is {percent(result.supply_availability)} "
        f"({_METHODS[result.method]}) and operational availability "
        f"{percent(result.availability)} (approximate)."
    )


def _answer(result: Result) -> str:
    """What to add, where a list was asked for."""
    if result.minimize is None:
        return _standing(result)
    has_budget = settings_of(result).budget is not None
    if isinstance(result, availability.AvailabilityResult) and not result.feasible:
        aim = "meets every limit" if has_budget else f"gives {_aim(result)}"
        return (
            f"No list {aim}. The highest supply availability within reach is "
            f"{percent(result.best_probability)}."
        )
    if not result.spares:
        if has_budget:
            return "The budget buys no spare that helps."
        return f"No spares need be added for {_aim(result)}."
    cost = "" if result.total_cost is None else f", at a cost of {amount(result.total_cost)},"
    spares = f"{counted(result.total_spares, 'spare')} of {counted(len(result.spares), 'NIIN')}"
    return f"Add {spares}{cost} for {_aim(result)}."


def _details(result: Result) -> list[str]:
    if result.minimize is None:
        return []
    if isinstance(result, availability.EchelonsResult):
        return [*_proof(result), _standing(result)]
    sentences = [*([result.reason] if result.reason else _proof(result)), _standing(result)]
    if result.endurance_probability is not None:
        sentences.append(
            f"The chance of lasting {settings_of(result).days:,g} days without resupply is "
            f"{percent(result.endurance_probability)}."
        )
    return sentences


def _aim(result: Result) -> str:
    settings = settings_of(result)
    if settings.budget is None:
        aim = f"a supply availability of {target_percent(settings.target or 0)}"
    else:
        is_network = isinstance(result, availability.EchelonsResult)
        best = "the fewest backorders" if is_network else "the highest supply availability"
        aim = f"{best} within a {result.minimize} of {settings.budget:,.10g}"
    if settings.with_endurance:
        chance = target_percent(settings.probability)
        aim += f" and {settings.days:,g} days' endurance at {chance}"
    return aim


def _proof(result: Result) -> list[str]:
    if not result.spares:
        return []
    has_budget = settings_of(result).budget is not None
    aim = "best use of the budget" if has_budget else least(result.minimize)
    return [how_proven(aim, result.optimal, result.gap)]


def measures(result: availability.AvailabilityResult) -> Table:
    cases = {"Stock on hand": result.without_spares}
    cases |= {"With this list": result} if result.spares else {}
    rows = [
        [name, *(shown(getattr(case, field)) for case in cases.values())]
        for name, (field, shown) in _MEASURES.items()
    ]
    return Table(["", *cases], rows)


def spares_list(result: availability.AvailabilityResult) -> Table:
    lines = sorted((n for n in result.niins if n.spares), key=lambda n: (-n.spares, n.niin))
    rows = [
        [n.niin, n.nomenclature, n.on_hand, n.spares, n.total_cost and amount(n.total_cost)]
        for n in lines
    ]
    is_for_each = result.total_spares > sum(result.spares.values())
    header = ["NIIN", "Name", "On hand", "Add to each ship" if is_for_each else "Add", "Cost"]
    return Table(header, rows, "Spares to add", elsewhere=_ELSEWHERE).without_blank_columns()


def _causes(result: availability.AvailabilityResult) -> Table:
    rows = [
        [n.niin, n.nomenclature, percent(n.down_share), n.expected_backorders, percent(n.fill_rate)]
        for n in result.niins[:_CAUSES_SHOWN]
        if n.down_share > 0
    ]
    header = ["NIIN", "Name", "Share of down time", "Backorders", "Fill rate"]
    return Table(header, rows).without_blank_columns()


def bases(result: availability.EchelonsResult) -> Table:
    rows = [
        [
            *(base.name, base.total_spares, figure(base.expected_backorders)),
            *(percent(base.supply_availability), percent(base.availability)),
        ]
        for base in result.bases
    ]
    header = ["Base", "Spares added", "Backorders", "Supply", "Operational"]
    return Table(header, rows, elsewhere=_ELSEWHERE)


def split(result: availability.EchelonsResult) -> Table:
    """Each NIIN's spares, the most first."""
    sites = defaultdict(list)
    for site in result.stock:
        sites[site.niin].append(site)
    rows = []
    for niin in sorted(result.spares, key=lambda niin: -result.spares[niin]):
        depot, *others = sites[niin]
        counts = [site.spares for site in others]
        each = min(counts) if min(counts) == max(counts) else f"{min(counts)} to {max(counts)}"
        rows.append([niin, depot.parent, result.spares[niin], depot.spares, sum(counts), each])
    header = ["NIIN", "Part of", "Add", "At the depot", "At the bases", "At each base"]
    return Table(header, rows, elsewhere=_ELSEWHERE).without_blank_columns()


def reorder_points(result: availability.EchelonsResult) -> Table:
    rows = [
        [s.niin, s.base or "(depot)", s.reorder_point, s.order_quantity, percent(s.fill_rate)]
        for s in result.stock
        if s.reorder_point is not None
    ]
    header = ["NIIN", "Site", "Reorder point", "Order quantity", "Fill rate"]
    return Table(header, rows, elsewhere="in reorder_points.csv")
