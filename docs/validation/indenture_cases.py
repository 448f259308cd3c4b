"""Made-up families, each worked out by Sparewise from its input files and by simulation."""

from datetime import date, timedelta
from pathlib import Path

from indenture_simulation import Item, simulate_deployment, simulate_indentures

import sparewise

YEAR_DAYS = 365.25
CARDS = {"BOX": ["A", "B"]}
RATES = {"BOX": 0.1, "RACK": 0.1, "SUB": 0.2, "A": 1.0, "B": 0.5, "C": 0.4, "BELT": 0.25}
STOCK = {"BOX": 1, "RACK": 1, "SUB": 1, "A": 2, "B": 1, "C": 1, "BELT": 5}
BELTS = {"BOX": ["A", *["BELT"] * 4]}
SUB_BELTS = {"BOX": ["A", "SUB", "SUB"], "SUB": ["B", "BELT", "BELT"]}
LOGGED_DAYS = 100

# The parts inside each assembly, the tops' installed and required units, and what is sealed.
DEPLOYMENTS = {
    "Two cards": (CARDS, {"BOX": (1, 1)}, ()),
    "Three levels, one part sealed": (
        {"BOX": ["SUB", "A"], "SUB": ["B", "B", "C"]},
        {"BOX": (1, 1)},
        ("C",),
    ),
    "A card shared by two assemblies": (
        CARDS | {"RACK": ["A", "C"]},
        {"BOX": (1, 1), "RACK": (1, 1)},
        (),
    ),
    "Two assemblies of three, all running": (CARDS, {"BOX": (3, 2)}, ()),
    "Two assemblies of four, all running": (CARDS, {"BOX": (4, 2)}, ()),
    "Three assemblies of six, all running": (CARDS, {"BOX": (6, 3)}, ()),
    "Two assemblies of six, all running": (CARDS, {"BOX": (6, 2)}, ()),
    "Four belts changed together": (BELTS, {"BOX": (1, 1)}, ()),
    "The belts in one assembly of two, both running": (BELTS, {"BOX": (2, 1)}, ()),
    "The belts in two sub-assemblies, changed together": (SUB_BELTS, {"BOX": (1, 1)}, ()),
    "Those sub-assemblies in one assembly of two, both running": (SUB_BELTS, {"BOX": (2, 1)}, ()),
    "Two assemblies of three, `hold`": (CARDS, {"BOX": (3, 2)}, ()),
    "The belts in one assembly of two, `hold`": (BELTS, {"BOX": (2, 1)}, ()),
    "Two assemblies of four, `hold`": (CARDS, {"BOX": (4, 2)}, ()),
}

_CAUSES = (("A", 0.5), ("B", 0.3))
# The items, the number of bases and the shipping time. Times are in years.
NETWORKS = {
    "One site, Sherbrooke's example": (
        {
            "BOX": Item((0, 4), 100, (("A", 0.5), ("B", 0.5)), local=1, local_time=0.01),
            "A": Item((0, 10), local=1, local_time=0.16),
            "B": Item((0, 10), local=1, local_time=0.16),
        },
        1,
        0.0,
    ),
    "Three bases, two levels, scrap": (
        {
            "BOX": Item((2, 1), 12, _CAUSES, 0.4, 0.02, 0.08, scrap=0.05, lead_time=0.5),
            "A": Item((3, 1), turnaround=0.1, scrap=0.2, lead_time=0.3),
            "B": Item((1, 0), local=0.3, local_time=0.03, turnaround=0.1),
        },
        3,
        0.02,
    ),
    "Three levels, a shared consumable in lots": (
        {
            "BOX": Item((2, 2), 10, (("SUB", 0.6), ("A", 0.3)), 0.7, 0.03, 0.1),
            "SUB": Item((1, 1), 0, (("A", 0.8),), 0.5, 0.03, 0.1),
            "A": Item((7, 0), scrap=1, lead_time=0.25, lot=6),
        },
        2,
        0.03,
    ),
    "A consumable in lots of 10": (
        {"A": Item((13, 1), 10, scrap=1, lead_time=0.2, lot=10)},
        4,
        0.03,
    ),
}


def _load(scratch: Path, inside, tops, sealed, lead_days=0.0) -> Path:
    """A store in which a day has the failures that the simulation has from time 0 to 1."""
    parts = [(top, top, "") for top in tops]
    parts += [("", part, assembly) for assembly, own in inside.items() for part in own]
    niins = dict.fromkeys(niin for _, niin, _ in parts)
    tables = {
        "rbd": [
            "block_id,parent_id,installed,required",
            *(f"{t},,{n},{k}" for t, (n, k) in tops.items()),
        ],
        "parts": [
            "block_id,niin,parent_niin,quantity,crew_replaceable,lead_time_days",
            *(f"{','.join(row)},1,{row[1] not in sealed},{lead_days}" for row in parts),
        ],
        "mtbf": ["niin,mtbf_hours", *(f"{niin},{24 / RATES[niin]}" for niin in niins)],
        "stock": ["niin,on_hand", *(f"{niin},{STOCK[niin]}" for niin in niins)],
    }
    if "BELT" in niins:
        # Job sizes come only from a log, which here has a job a day for each assembly.
        days = [date(2020, 1, 1) + timedelta(day) for day in range(LOGGED_DAYS + 1)]
        jobs = enumerate(days[:-1] * tops["BOX"][0])
        tables["mtbf"] = [line for line in tables["mtbf"] if not line.startswith("BELT")]
        tables["assets"] = ["asset,observed_from,observed_to", f"S,{days[0]},{days[-1]}"]
        tables["events"] = ["asset,job_id,date,niin,action,quantity"]
        tables["events"] += [f"S,{job},{day},BELT,failure,4" for job, day in jobs]
    folder = scratch / str(len(list(scratch.iterdir())))
    folder.mkdir()
    for name, lines in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
    sparewise.ingest(folder, db=folder / "store.duckdb")
    return folder / "store.duckdb"


def deployment(name: str, scratch: Path, runs: int = 40_000):
    """The chance of lasting, and its simulation."""
    inside, tops, sealed = DEPLOYMENTS[name]
    db, hold = _load(scratch, inside, tops, sealed), "`hold`" in name
    result = sparewise.endurance(db=db, days=1, rates="point", policy="hold" if hold else "replace")
    return result, simulate_deployment(
        inside, RATES, tops, STOCK, sealed=sealed, sets=("BELT",), hold=hold, runs=runs
    )


def ship(scratch: Path, failures: int = 60_000):
    """The two cards with a lead time of a day. A repair aboard takes no time but the wait."""
    db = _load(scratch, CARDS, {"BOX": (1, 1)}, (), lead_days=1)
    whole = RATES["BOX"] + RATES["A"] + RATES["B"]
    by_parts = RATES["A"] + RATES["B"]
    causes = tuple((part, RATES[part] / by_parts) for part in "AB")
    items = {part: Item((0, STOCK[part]), scrap=1, lead_time=1) for part in "AB"}
    items["BOX"] = Item(
        (0, STOCK["BOX"]), whole, causes, by_parts / whole, scrap=RATES["BOX"] / whole, lead_time=1
    )
    return sparewise.availability(db=db, out=scratch), simulate_indentures(
        items, 1, 0, failures=failures
    )


def network_file(items, bases: int, shipping: float) -> str:
    text = f'[[base]]\nname = "Base"\ncount = {bases}\nshipping_days = {shipping * YEAR_DAYS}\n'
    for name, item in items.items():
        own = {
            "depot_stock": item.stock[0],
            "base_stock": item.stock[1],
            "local_repair_fraction": item.local,
            "local_repair_days": item.local_time * YEAR_DAYS,
            "turnaround_days": item.turnaround * YEAR_DAYS,
            "scrap_fraction": item.scrap,
            "lead_time_days": item.lead_time * YEAR_DAYS,
            "order_quantity": item.lot,
        }
        uses = [{"demands_per_year": item.demands}] if item.demands else []
        for parent, assembly in items.items():
            uses += [{"parent": parent, "share": s} for part, s in assembly.parts if part == name]
        for keys in (own | uses[0], *uses[1:]):
            text += f"[[part]]\nniin = {name!r}\n" + "".join(
                f"{k} = {v!r}\n" for k, v in keys.items()
            )
    return text


def network(name: str, scratch: Path, failures: int = 120_000):
    path = scratch / "network.toml"
    path.write_text(network_file(*NETWORKS[name]), encoding="utf-8")
    result = sparewise.availability(echelons=path, db=scratch / "network.duckdb", out=scratch)
    return result, simulate_indentures(*NETWORKS[name], failures=failures)
