"""The block-upgrade decision, beside the tables of Gaver, Jacobs and Seglie."""

import re
from pathlib import Path

from markdown_table import table
from published_figures import compared

from sparewise import upgrade

SAMPLE = Path(__file__).parents[2] / "sample_data" / "upgrade" / "upgrade.toml"
OPTIONS = ((100, 5), (200, 5), (400, 5), (100, 1), (200, 1), (400, 1))
SUCCESSES, TESTS = "396 385 365 372 346 299", "25 35 40 46 54 58"
USUAL = "0.83 0.82 0.79 0.78 0.74 0.67"
LOWER = "Two published figures are 0.01 lower, as if cut off and not rounded."
PROBABILITIES = {
    ("3", "constant", 0.4): USUAL,
    ("3", "gamma", 0.4): USUAL,
    ("3", "stable", 0.4): "0.79 0.78 0.75 0.75 0.70 0.62",
    ("3", "truncated_stable", 0.4): USUAL,
    ("4", "constant", 0.1): USUAL,
    ("4", "gamma", 0.1): "0.83 0.81 0.79 0.78 0.73 0.67",
    ("4", "stable", 0.1): "0.48 0.48 0.45 0.46 0.43 0.37",
    ("4", "truncated_stable", 0.1): USUAL,
}


def section(scratch: Path) -> str:
    return f"""
## Block upgrade

The source is Gaver, Jacobs and Seglie, *Modern Military Evolutionary Acquisition and the
Ramifications of "RAMS"* (Naval Postgraduate School, 2005). Its Table 1 is the input, which is
[the upgrade sample](../../sample_data/upgrade/upgrade.toml). Six figures are for budgets of 100,
200 and 400 over five periods, and then over one. Tables 3 and 4 use the published numbers of tests.

{table(["Table", "Figure", "Published", "Sparewise", "Verdict"], _rows(scratch))}

The report's equation 7 is misprinted, with an exponent k where there should be a factor k.
Sparewise uses equation 6, which is the same sum, for both blocks.
"""


def _run(scratch, **changes):
    text = SAMPLE.read_text(encoding="utf-8")
    for key, value in changes.items():
        text = re.sub(rf"(?m)^{key} = .*", f"{key} = {value!r}", text, count=1)
    file = scratch / "upgrade.toml"
    file.write_text(text, encoding="utf-8")
    result = upgrade(file, out=scratch)
    by_name = {(each.development_budget, each.development_periods): each for each in result.options}
    return result.current_block_successes, [by_name[name] for name in OPTIONS]


def _rows(scratch):
    current, options = _run(scratch)
    rounded = _run(scratch, obsolescence_rate=1 / 3)[0]
    reason = f"A rate of 1/3 in place of Table 1's 0.33 gives {rounded:.1f}."
    yield "1", *compared("Successes with the current block", "120", [current], reason)
    reason = "Table 2 seems to omit the chance that a defect survives a mission: see below."
    yield "2", *compared("Successes", SUCCESSES, [o.expected_successes for o in options], reason)
    yield "2", *compared("Tests", TESTS, [o.tests for o in options], reason)
    _, options = _run(scratch, defect_survives_mission=0)
    name = "with `defect_survives_mission = 0`"
    yield "2", *compared(f"Successes, {name}", SUCCESSES, [o.expected_successes for o in options])
    gap = options[4].curve_successes[52] - options[4].curve_successes[53]
    reason = f"53 tests beat 54 by only {gap:.4f} successes."
    yield "2", *compared(f"Tests, {name}", TESTS, [o.tests for o in options], reason)
    for (label, law, shape), published in PROBABILITIES.items():
        _, options = _run(scratch, distribution=law, shape=shape)
        found = [
            option.curve_probability[option.curve_tests.index(int(tests))]
            for option, tests in zip(options, TESTS.split(), strict=True)
        ]
        name = law if law == "constant" else f"{law}, shape {shape}"
        yield label, *compared(f"Chance of success, {name}", published, found, LOWER)
