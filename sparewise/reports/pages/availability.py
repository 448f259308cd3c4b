"""The reports of `availability`: for one ship, and for a depot and its bases."""

from collections import defaultdict
from pathlib import Path

from markupsafe import Markup

from sparewise.pipelines import availability

from ..charts import Axis, Bar, Mark, Rule, Series, bar_chart, line_chart
from ..figures import amount, figure, percent, target_percent
from ..rendering import write_page
from ..summaries import availability as wording
from ..summaries.tables import Cell, Table, percent_cell

_BARS_SHOWN = 10
_REPAIR_SOURCES = {"events": "from the log", "flag": "assumed", "typical": "others' mean"}


def write_availability(result: availability.AvailabilityResult, path: Path) -> Path:
    return write_page(
        path,
        "availability.html",
        wording.of_availability(result),
        result.notices,
        result=result,
        settings=wording.settings_of(result),
        curve=_curve(result) if result.curve else None,
        measures=wording.measures(result),
        spares=wording.spares_list(result),
        causes=_causes(result),
        niins=_niins(result),
    )


def write_echelons(result: availability.EchelonsResult, path: Path) -> Path:
    return write_page(
        path,
        "echelons.html",
        wording.of_availability(result),
        result.notices,
        result=result,
        curve=_curve(result) if result.curve else None,
        bases=wording.bases(result),
        split=wording.split(result),
        backorders=_backorders(result) if result.curve else None,
        splits=_splits(result),
        sites=_sites(result),
        families=_families(result),
        reorder_points=wording.reorder_points(result),
    )


def _total_axis(result: wording.Result) -> Axis:
    if result.minimize == "count":
        return Axis("Spares added", low=0, whole=True)
    return Axis(f"{str(result.minimize).capitalize()} of the spares added", low=0)


def _chosen(result: wording.Result, height: float) -> list[Mark]:
    if not result.spares:
        return []
    total = getattr(
        result, "total_spares" if result.minimize == "count" else f"total_{result.minimize}"
    )
    return [Mark("This list", total, height)]


def _curve(result: wording.Result) -> Markup:
    totals = [point.total for point in result.curve]
    return line_chart(
        f"Availability against {'spares' if result.minimize == 'count' else result.minimize}",
        [
            Series("Supply", totals, [point.supply_availability for point in result.curve]),
            Series("Operational", totals, [point.availability for point in result.curve]),
        ],
        x=_total_axis(result),
        y=Axis("Availability", percent=True, high=1),
        marks=_chosen(result, result.supply_availability),
        rules=[Rule(f"Target {target_percent(result.target)}", y=result.target)]
        if result.target
        else [],
    )


def _causes(result: availability.AvailabilityResult) -> Markup | None:
    bars = []
    for each in result.niins[:_BARS_SHOWN]:
        if each.down_share > 0:
            hours = each.wait_hours_per_year + each.repair_hours_per_year
            text = f"{figure(hours)} h, {each.wait_hours_per_year / hours:.0%} waiting"
            bars.append(Bar(f"{each.niin} {each.nomenclature or ''}", hours, text))
    if not bars:
        return None
    return bar_chart("NIINs that cause the most down time", bars, axis=Axis("Hours down a year"))


def _niins(result: availability.AvailabilityResult) -> Table:
    header = ["NIIN", "Name", "Stock", "Demands a year", "Lead days", "Repair hours"]
    header += ["Backorders", "Fill rate", "Share of down time"]
    rows = [
        [
            *(n.niin, n.nomenclature, n.on_hand + n.spares, n.demands_per_year, n.lead_time_days),
            Cell(figure(n.repair_hours), n.repair_hours, _REPAIR_SOURCES.get(str(n.repair_source))),
            *(n.expected_backorders, percent_cell(n.fill_rate), percent_cell(n.down_share)),
        ]
        for n in result.niins
    ]
    return Table(header, rows).without_blank_columns()


def _backorders(result: availability.EchelonsResult) -> Markup:
    totals = [point.total for point in result.curve]
    return line_chart(
        "Backorders at the bases",
        [Series("Backorders", totals, [point.expected_backorders for point in result.curve])],
        x=_total_axis(result),
        y=Axis("Expected backorders", low=0),
        marks=_chosen(result, result.expected_backorders),
    )


def _splits(result: availability.EchelonsResult) -> Table:
    rows = [
        [
            *(point.total_spares, point.depot_spares, point.total_spares - point.depot_spares),
            amount(point.total) if result.minimize == "cost" else None,
            *(point.expected_backorders, percent(point.supply_availability)),
        ]
        for point in result.curve
    ]
    header = ["Spares", "At the depot", "At the bases", "Cost", "Backorders", "Supply availability"]
    return Table(header, rows, "Efficient lists").without_blank_columns()


def _families(result: availability.EchelonsResult) -> Table:
    """Each part under its assembly, with what the two cost in waiting."""
    sites = defaultdict[str, list[availability.SiteStock]](list)
    for site in result.stock:
        sites[site.niin].append(site)
    parents = {own[0].parent for own in sites.values()}
    assemblies = {niin for each in parents if each for niin in (each, *each.split(", "))}
    rows = [
        [
            *(niin, depot.parent, depot.on_hand + depot.spares),
            sum(site.on_hand + site.spares for site in bases),
            *(depot.expected_backorders, sum(site.expected_backorders for site in bases)),
        ]
        for niin, (depot, *bases) in sites.items()
        if depot.parent or niin in assemblies
    ]

    def path(niin: str) -> list[str]:
        parent = sites[niin][0].parent or ""
        first = parent if parent in sites else parent.split(", ")[0]
        return [*path(first), niin] if first in sites else [niin]

    rows.sort(key=lambda row: path(str(row[0])))
    header = ["NIIN", "Part of", "Depot stock", "Base stock", "Depot backorders", "Base backorders"]
    return Table(header, rows)


def _sites(result: availability.EchelonsResult) -> Table:
    rows = [
        [
            *(site.niin, site.base or "(depot)", site.on_hand, site.spares, site.demands_per_year),
            *(site.mean_outstanding, site.expected_backorders),
        ]
        for site in result.stock
    ]
    header = ["NIIN", "Site", "On hand", "Add", "Demands a year", "Orders out", "Backorders"]
    return Table(header, rows)
