"""Availability in words and tables, the same in the terminal and on the page."""

from collections import defaultdict

from sparewise.pipelines import availability
from sparewise.schemas import counted

from ..figures import amount, figure, percent, target_percent
from .tables import Table
from .verdicts import how_proven, least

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


def method(result: Result) -> str:
    return _METHODS[result.method]


def standing(result: Result) -> str:
    stock = "With this list" if result.spares else "With the stock on hand"
    return (
        f"{stock}, supply availability is {percent(result.supply_availability)} ({method(result)}) "
        f"and operational availability {percent(result.availability)} (approximate)."
    )


def answer(result: Result) -> str:
    """What to add, where a list was asked for."""
    if result.minimize is None:
        return standing(result)
    if isinstance(result, availability.AvailabilityResult) and not result.feasible:
        aim = f"gives {_aim(result)}" if result.settings["budget"] is None else "meets every limit"
        return (
            f"No list {aim}. The highest supply availability within reach is "
            f"{percent(result.best_probability)}."
        )
    if not result.spares:
        if result.settings["budget"] is not None:
            return "The budget buys no spare that helps."
        return f"No spares need be added for {_aim(result)}."
    cost = "" if result.total_cost is None else f", at a cost of {amount(result.total_cost)},"
    spares = f"{counted(result.total_spares, 'spare')} of {counted(len(result.spares), 'NIIN')}"
    return f"Add {spares}{cost} for {_aim(result)}."


def details(result: Result) -> list[str]:
    """The sentences that follow the answer."""
    if result.minimize is None:
        return []
    if isinstance(result, availability.EchelonsResult):
        return [*_proof(result), standing(result)]
    sentences = [*([result.reason] if result.reason else _proof(result)), standing(result)]
    if result.endurance_probability is not None:
        sentences.append(
            f"The chance of lasting {result.settings['days']:,g} days without resupply is "
            f"{percent(result.endurance_probability)}."
        )
    return sentences


def _aim(result: Result) -> str:
    settings = result.settings
    if settings["budget"] is None:
        aim = f"a supply availability of {target_percent(settings['target'])}"
    else:
        is_network = isinstance(result, availability.EchelonsResult)
        best = "the fewest backorders" if is_network else "the highest supply availability"
        aim = f"{best} within a {result.minimize} of {settings['budget']:,.10g}"
    if settings.get("with_endurance"):
        chance = target_percent(settings["probability"])
        aim += f" and {settings['days']:,g} days' endurance at {chance}"
    return aim


def _proof(result: Result) -> list[str]:
    if not result.spares:
        return []
    aim = least(result.minimize) if result.settings["budget"] is None else "best use of the budget"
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
    return Table(["NIIN", "Name", "On hand", "Add", "Cost"], rows).without_blank_columns()


def bases(result: availability.EchelonsResult) -> Table:
    rows = [
        [
            *(base.name, base.total_spares, figure(base.expected_backorders)),
            *(percent(base.supply_availability), percent(base.availability)),
        ]
        for base in result.bases
    ]
    return Table(["Base", "Spares added", "Backorders", "Supply", "Operational"], rows)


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
        rows.append([niin, result.spares[niin], depot.spares, sum(counts), each])
    return Table(["NIIN", "Add", "At the depot", "At the bases", "At each base"], rows)
