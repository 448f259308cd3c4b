"""Endurance and sparing of the radar sample, beside Kamel and Doerr's results."""

import csv
from pathlib import Path

from markdown_table import table

import sparewise

HERE = Path(__file__).parent
PUBLISHED_STOCK = HERE / "radar_published_stock.csv"
TABLE_2 = {
    "420786": "1376, 1377, 222, 8.3%",
    "420899": "137, 88, 40, 77.5%",
    "421491": "560, 430, 136, 14.0%",
    "421965": "3518, 2219, 1360, 0.2%",
}


def section(scratch: Path) -> str:
    db = scratch / "radar.duckdb"
    sparewise.ingest(HERE.parents[1] / "sample_data" / "radar", db=db)
    bare = sparewise.endurance(db=db)
    return f"""
## Endurance and sparing

The source is Kamel and Doerr, *Predictive Modeling for Navy Readiness Based on Resource Investment
in Supply Support and Maintenance* (Naval Postgraduate School, 2022), whose figures are simulated.
The input is [the radar sample](../../sample_data/radar/README.md). Its MTBFs are worked back from
the report's mean life for each NIIN, so those means agree by construction.

With no spares, the chance of lasting 90 days is {bare.probability:.6f}. Times are in days.

{_lives(bare)}

{_niins(bare)}

### Spares for 90 days at 85%

{_plans(db)}

The report's stochastic search stopped far from the optimum. Its own list reaches the target, and
so do the much shorter ones here, which are proven minimal. Its model of spares is an approximation
to the `hold` policy, which is why its mean life with spares is longer.

### Other sources of failure

{_other_sources(db)}
"""


def _lives(bare: sparewise.EnduranceResult) -> str:
    system = (f"{days:.3f}" for days in (bare.mean_days, bare.sd_days, bare.endurance_days))
    subsystems = [
        [
            f"{each.block_id} {each.name}",
            *(f"{days:.2f}" for days in (each.mean_days, each.sd_days, each.endurance_days)),
            f"{each.failure_share:.2%}",
            TABLE_2[each.block_id],
        ]
        for each in bare.subsystems
    ]
    header = ["", "Mean", "SD", "15th percentile", "Share of failures", "Published (Table 2)"]
    return table(header, [["System", *system, "", "114, 82, 29"], *subsystems])


def _niins(bare: sparewise.EnduranceResult) -> str:
    with (HERE / "radar_published.csv").open(newline="", encoding="utf-8") as file:
        published = {row["niin"]: row for row in csv.DictReader(file)}
    differing = [
        f"{niin.niin} ({niin.required} of {niin.installed})"
        for niin in bare.niins
        if abs(niin.sd_days / float(published[niin.niin]["sd_days"]) - 1) > 0.01
        or abs(niin.endurance_days / float(published[niin.niin]["p15_days"]) - 1) > 0.01
    ]
    return (
        f"For {len(bare.niins) - len(differing)} of the {len(bare.niins)} NIINs, the SD and the "
        f"15th percentile are within 1% of Table 1.\nThe others are {', '.join(differing)}.\n"
        "The report computed its 3-of-4 rows as 2-of-3, and approximated the NIIN that mixes "
        "active and standby units."
    )


def _plans(db: Path) -> str:
    def fewest(**options: object) -> str:
        plan = sparewise.spares(db=db, **options)
        return f"{plan.total_spares} ({plan.probability:.6f})"

    def published_list(text: str, **options: object) -> str:
        return text.format(sparewise.endurance(db=db, stock=PUBLISHED_STOCK, **options))

    rows = [
        ("One ship: fewest spares (probability)", fewest, {}, "41"),
        ("Three ships, unpooled", fewest, {"ships": 3}, "354"),
        ("Three ships, pooled", fewest, {"ships": 3, "pooled": True}, "132"),
        (
            "The published 41 spares: probability, 15th percentile, mean",
            published_list,
            {"text": "{0.probability:.6f}, {0.endurance_days:.2f}, {0.mean_days:.1f}"},
            "0.85, 92, 371",
        ),
        (
            "Those on each of three ships: 15th percentile",
            published_list,
            {"text": "{0.endurance_days:.2f}", "ships": 3},
            "32",
        ),
    ]
    return table(
        ["", "`replace`", "`hold`", "Published"],
        (
            [name, *(compute(policy=p, **options) for p in ("replace", "hold")), published]
            for name, compute, options, published in rows
        ),
    )


def _other_sources(db: Path) -> str:
    plan = sparewise.spares(db=db, observed_mdbcf=86)
    bare = plan.without_spares
    lower = sparewise.spares(db=db, observed_mdbcf=86, probability=0.65)
    return table(
        ["Calibrated to an observed MDBCF of 86 days", "Sparewise", "Published"],
        [
            [
                "Mean days between other failures",
                f"{bare.other_mtbf_days:.2f}",
                "274, misprinted as hours",
            ],
            ["Their share of failures", f"{bare.other_failure_share:.1%}", "31.3%"],
            ["15th percentile with no spares", f"{bare.endurance_days:.2f}", "18"],
            ["Best chance of 90 days with any list", f"{plan.best_probability:.6f}", "not given"],
            ["Fewest spares for a chance of 65%", lower.total_spares, "not given"],
        ],
    )
