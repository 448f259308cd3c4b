"""Availability with resupply and two echelons, beside event simulations."""

from pathlib import Path

from markdown_table import table
from resupply_simulation import simulate_network, simulate_ship

import sparewise
from sparewise import availability

HERE = Path(__file__).parent
SAMPLES = HERE.parents[1] / "sample_data"
LEAD_DAYS, REPAIR_HOURS = 60, 8


def section(scratch: Path) -> str:
    return f"""
## Availability with resupply

The radar sample, with a made-up lead time of {LEAD_DAYS} days and repair time of
{REPAIR_HOURS} hours. Simulated figures have their standard errors. Supply availability is simulated
on the model's own terms, with parts that fail at a steady rate. The other columns simulate a ship
on which only working parts fail, none fails while the radar is down, and every repair takes time.

{_ship(scratch)}

The [approximation](availability.md#how-good-the-approximation-is) errs on the cautious side: most
where the radar is often down, and where the risk that is left lies in redundant parts.

### Two echelons

Expected backorders at [five alike bases](../../sample_data/resupply/five_bases.toml), with the best
split of each total. Repair and shipping times are fixed in the simulation.

{_network(scratch)}
"""


def _ship(scratch: Path) -> str:
    db = scratch / "radar.duckdb"
    sparewise.ingest(SAMPLES / "radar", db=db)
    niins = sparewise.endurance(db=db).niins
    cases = {
        "No stock": {},
        "Kamel and Doerr's list": {"stock": HERE / "radar_published_stock.csv"},
        "The fewest for 95%": {"target": 0.95},
    }
    rows = []
    for name, options in cases.items():
        result = availability(
            db=db, out=scratch, lead_time_days=LEAD_DAYS, repair_hours=REPAIR_HOURS, **options
        )
        shelf = {each.niin: each.on_hand + each.spares for each in result.niins}
        pools = [
            (n.installed, n.required, n.operating, shelf[n.niin], n.rate_per_hour) for n in niins
        ]
        steady = simulate_ship(pools, LEAD_DAYS * 24, 0, keeps_failing=True)
        ship = simulate_ship(pools, LEAD_DAYS * 24, REPAIR_HOURS)
        rows.append(
            [
                *(name, sum(shelf.values())),
                *(f"{result.supply_availability:.6f}", _estimate(steady.availability)),
                *(f"{result.availability:.4f}", _estimate(ship.availability)),
                f"{result.mtbcf_hours:,.0f}; {ship.mtbcf_hours:,.0f}",
                f"{result.mean_down_hours:,.0f}; {ship.mean_down_hours:,.0f}",
            ]
        )
    header = ["Stock", "Spares", "Supply", "Simulated", "Operational", "Simulated"]
    return table([*header, "MTBCF hours; simulated", "Down hours; simulated"], rows)


def _network(scratch: Path) -> str:
    file = SAMPLES / "resupply" / "five_bases.toml"
    curve = availability(echelons=file, budget=8, db=scratch / "radar.duckdb", out=scratch).curve
    rows = []
    for point in curve[:9]:
        each, extra = divmod(point.total_spares - point.depot_spares, 5)
        bases = [(23.2, 0.2, 0.01, 0.01, each + (base < extra)) for base in range(5)]
        simulated = _estimate(simulate_network(bases, 0.02531, point.depot_spares))
        rows.append(
            [point.total_spares, point.depot_spares, f"{point.expected_backorders:.4f}", simulated]
        )
    return table(["Total stock", "At the depot", "VARI-METRIC", "Simulated"], rows)


def _estimate(estimate) -> str:
    return f"{estimate.mean:.4f} ± {estimate.standard_error:.4f}"
