"""Test planning and suitability, beside Serpa's tables."""

from pathlib import Path

from markdown_table import table
from published_figures import compared

from sparewise import testplan
from sparewise.models.testplan import Utility

SAMPLE = Path(__file__).parents[2] / "sample_data" / "testplan" / "suitability.toml"
HEADER = ["Table", "Figure", "Published", "Sparewise", "Verdict"]
LENGTHS, SIZES, MDT = (50, 200, 350), (5, 15, 25), 2.25
ONE_STEP = "The thesis's end is one possible result away from the exact one."
ITS_ENDS = "The thesis's end for BE is one result higher: see the next row."
CUT_SHORT = "The thesis has the long-run Ao, cut off at three places, for the observed mean."

TABLE_2_2 = ("0.99 0.99 0.99", "0.93 0.95 0.97", "0.80 0.85 0.89", "0.61 0.69 0.76")
TABLE_2_4 = ("0.06 0.07 0.08", "0.00 0.00 0.00")
# For each rate and length: Ao with no failure, one and so on, and then their probabilities.
TABLE_4_1 = {
    (0.0001, 50): ("1 0.957", "0.995 0.005"),
    (0.0001, 200): ("1 0.989", "0.980 0.020"),
    (0.0001, 350): ("1 0.994", "0.966 0.034"),
    (0.001, 50): ("1 0.957 0.917 0.881", "0.951 0.048 0.001 0.000"),
    (0.001, 200): ("1 0.989 0.978 0.967", "0.819 0.164 0.016 0.001"),
    (0.001, 350): ("1 0.994 0.987 0.981", "0.705 0.247 0.043 0.005"),
}
# BE and Ao have the lower ends at 99%, 90% and 80%, and then the mean.
TABLE_4_3 = {
    "a": {
        "system": (0.99, 0.0001),
        "ends": (0.92, 0.989),
        "BE": ("0.8 0.87 0.92", "1.0 0.93 0.96", "1.0 0.93 0.96", "0.980 0.980 0.980"),
        "Ao": ("0.957 0.989 0.994", "1.000 1.000 1.000", "1.000 1.000 1.000", "0.999 - 0.999"),
        "mean": "0.999 - 0.992 0.988 0.984 0.980",
        "low": "0.989 0.975 0.961 0.947 0.933 0.920",
    },
    "b": {
        "system": (0.95, 0.001),
        "BE": ("0.6 0.67 0.76", "0.8 0.80 0.84", "0.8 0.87 0.88", "0.903 0.903 0.903"),
        "Ao": ("0.957 0.978 0.994", "1.000 0.989 0.994", "1.000 1.000 1.000", "0.998 0.998 0.998"),
        "mean": "0.998 0.978 0.959 0.939 0.921 0.903",
        "low": "0.978 0.930 0.884 0.841 0.799 0.760",
    },
    "c": {
        "system": (0.90, 0.0236),
        "ends": (0.64, 0.899),
        "BE": ("0.4 0.53 -", "0.6 0.67 -", "- - -", "0.81 0.81 -"),
        "Ao": ("0.847 0.899 0.907", "0.881 0.927 0.928", "0.917 0.937 0.934", "0.949 0.949 0.949"),
        "mean": "- 0.920 - - - 0.810",
        "low": "- - - 0.733 - -",
    },
}
TABLE_4_4 = ("1.00 1.00 1.00 1.00", "0.90 0.90 0.90 0.90", "0.76 0.98 0.76 0.98")


def section(scratch: Path) -> str:
    return f"""
## Test planning and suitability

The source is Serpa, *An Analysis of Operational Suitability for Test and Evaluation of Highly
Reliable Systems* (Air Force Institute of Technology, 1994). A figure matches if it rounds to the
published one. A dash is a figure that is illegible in the scanned copy used.

### Confidence

{table(HEADER, _confidence())}

### Built-in-test effectiveness and availability

{table(HEADER, _observed())}

### Suitability

The intervals of Table 4.3 run from the end shown up to 1. BE is for 5, 15 and 25 faults, Ao for 50,
200 and 350 hours, and suitability for weights of 0 to 1 in fifths. Its row of highest values is 1
by definition in (a) and (b), and mostly illegible in (c).

{table(HEADER, _suitability(scratch))}
"""


def _confidence():
    actual = testplan.confidence(hours=232, mtbf=42.3)
    required = testplan.availability(hours=232, mtbf=42.3, mean_down_hours=MDT, required=0.95)
    yield (
        "2.1",
        *compared("Ao at the required MTBCF and MDT", "0.95", [required.long_run_availability]),
    )
    yield (
        "2.1",
        *compared(
            "Least MTBCF after 232 hours with no failure",
            "232",
            [actual.mtbf_lower_hours],
            "The thesis gives the test's length. This is the bound at its 80% confidence.",
        ),
    )
    cells = testplan.confidence(hours=200, mtbf=42.3, step_hours=20).table
    for failures, published in enumerate(TABLE_2_2):
        found = [cell.confidence for cell in cells if cell.failures == failures]
        yield "2.2", *compared(f"Failures: {failures}, in 180, 200, 220 hours", published, found)
    yield "2.3", "Requirements", "2,300 hours", "", "Input only, used in the rows below."
    cells = testplan.confidence(hours=192, mtbf=2300, step_hours=20).table
    for failures, published in enumerate(TABLE_2_4):
        found = [cell.confidence for cell in cells if cell.failures == failures]
        name = f"Failures: {failures}, in 172, 192, 212 hours"
        yield (
            "2.4",
            *compared(name, published, found, "The thesis is 0.01 below its own equation 2-1."),
        )
    yield (
        "Text",
        *compared(
            "Hours for 80% with no failure",
            "3500",
            [testplan.hours(mtbf=2300).hours],
            "The thesis's figure is approximate, and gives only "
            f"{testplan.confidence(hours=3500, mtbf=2300).confidence:.0%}.",
        ),
    )


def _availability(rate, hours):
    return testplan.availability(hours=hours, mtbf=1 / rate, mean_down_hours=MDT, required=0.95)


def _demo(chance, faults):
    return testplan.demo(detection=chance, isolation=chance, faults=faults, required=0.8)


def _observed():
    yield (
        "Text",
        *compared(
            "P(BE >= 0.8) for 5, 15, 25 faults",
            "0.92 0.95 0.99",
            [_demo(0.95, faults).pass_probability for faults in SIZES],
            "The thesis's last figure would be right for 19 of 25, which is only 0.76.",
        ),
    )
    yield (
        "Text",
        *compared(
            "P(Ao >= 0.95) for 50, 200, 350 hours",
            "0.65 0.68 0.70",
            [_availability(0.0236, hours).pass_probability for hours in LENGTHS],
            "The thesis reads a chart. Its last two come near only if Ao is rounded to two digits.",
        ),
    )
    for (rate, hours), (values, chances) in TABLE_4_1.items():
        outcomes = _availability(rate, hours).distribution[::-1][: len(values.split())]
        case = f"rate {rate}, {hours} hours"
        yield "4.1", *compared(f"Ao, {case}", values, [each.value for each in outcomes])
        yield "4.1", *compared(f"Its chance, {case}", chances, [e.probability for e in outcomes])
    mtbfs = [
        testplan.availability(
            hours=200, mtbf=42.3, mean_down_hours=MDT, required=ao
        ).required_mtbf_hours
        for ao in (0.975, 0.95, 0.925, 0.9)
    ]
    yield "4.2", *compared("MTBCF for Ao of 0.975 to 0.9", "87.75 42.75 27.75 20.25", mtbfs)


def _suitability(scratch):
    for case, published in TABLE_4_3.items():
        chance, rate = published["system"]
        label = f"4.3 ({case})"
        forecasts = {
            "BE": [_demo(chance, faults) for faults in SIZES],
            "Ao": [_availability(rate, hours) for hours in LENGTHS],
        }
        for measure, results in forecasts.items():
            *ends, means = published[measure]
            for level, row in zip((0.99, 0.9, 0.8), ends, strict=True):
                found = [i.at_least for r in results for i in r.intervals if i.level == level]
                yield label, *compared(f"{measure}, {level:.0%}", row, found, ONE_STEP)
            yield (
                label,
                *compared(f"{measure}, mean", means, [r.mean for r in results], CUT_SHORT),
            )
        file = scratch / f"{case}.toml"
        text = SAMPLE.read_text(encoding="utf-8").replace("ion = 0.95", f"ion = {chance}")
        file.write_text(text.replace("mtbf_hours = 1000", f"mtbf_hours = {1 / rate}"), "utf-8")
        rows = testplan.suitability(file).by_weight[0:11:2]
        means, lows = [row.of_means for row in rows], [row.of_bounds for row in rows]
        yield label, *compared("Suitability, mean", published["mean"], means, CUT_SHORT)
        yield label, *compared("Suitability, low", published["low"], lows, ITS_ENDS)
        if case != "b":
            own = [float(Utility(r.form, r.weight).of(*published["ends"])) for r in rows]
            name = "The same, from BE and Ao of {} and {}".format(*published["ends"])
            yield label, *compared(name, published["low"], own)
    required = [row.required for row in rows]
    yield "4.3", *compared("Suitability, required", "0.95 0.920 0.891 0.863 0.836 0.81", required)
    scores = testplan.score(SAMPLE).results
    for score, published in zip(scores, TABLE_4_4, strict=True):
        across = [row.suitability for row in score.by_weight]
        found = [score.bit_effectiveness, score.availability, min(across), max(across)]
        yield (
            "4.4",
            *compared(f"{score.name}: BE, Ao, least and most suitability", published, found),
        )
    crossings = [scores[1].passing_weights[0], scores[2].passing_weights[1]]
    yield "Text", *compared("Weights at which Tests 1 and 2 just pass", "0.3 0.3", crossings)
