"""The commands that plan tests."""

from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

import sparewise
from sparewise.schemas import decisions

from ...reports import summaries
from ..declaration import Db, Json, System, command
from ..outcome import answer

Report = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Also write an HTML report to this folder.")
]
SuitabilityFile = Annotated[Path, typer.Argument(help="A suitability file, in TOML.")]


def _answer(function: str, json: bool, /, **arguments: Any) -> None:
    """Call the Python function of the command's name, and print its result."""
    answer(getattr(sparewise.testplan, function), summaries.of_decision, json, **arguments)


@command(
    decisions.ConfidenceSettings,
    example="sparewise testplan confidence --hours 200 --mtbf 42.3 --failures 2",
)
def confidence(
    out: Report = None, db: Db = None, system: System = None, json: Json = False, **options: Any
) -> None:
    """Find the confidence that an MTBCF requirement is met."""
    _answer("confidence", json, out=out, db=db, system=system, **options)


@command(
    decisions.HoursSettings,
    example="sparewise testplan hours --mtbf 2300 --prior-hours 5000 --prior-failures 1",
)
def hours(
    out: Report = None, db: Db = None, system: System = None, json: Json = False, **options: Any
) -> None:
    """Find the test hours needed, and those that a prior saves."""
    _answer("hours", json, out=out, db=db, system=system, **options)


@command(decisions.PlanSettings, example="sparewise testplan plan --mtbf 100 --ratio 3")
def plan(out: Report = None, json: Json = False, **options: Any) -> None:
    """Find the shortest fixed-length test within both risks."""
    _answer("plan", json, out=out, **options)


@command(
    decisions.RisksSettings,
    example="sparewise testplan risks --hours 2150 --mtbf 100 --failures 17 --ratio 1.5",
)
def risks(out: Report = None, json: Json = False, **options: Any) -> None:
    """Find the risks of a given fixed-length test."""
    _answer("risks", json, out=out, **options)


@command(
    decisions.BitSettings,
    example="sparewise testplan bit --detection 0.95 --isolation 0.9 --hours 200 --mtbf 42.3",
)
def bit(out: Report = None, json: Json = False, **options: Any) -> None:
    """Work out the built-in test's effectiveness."""
    _answer("bit", json, out=out, **options)


@command(
    decisions.DemoSettings,
    example="sparewise testplan demo --detection 0.95 --isolation 0.95 --required 0.8",
)
def demo(out: Report = None, json: Json = False, **options: Any) -> None:
    """Forecast a maintenance demonstration, and find its size."""
    _answer("demo", json, out=out, **options)


@command(
    decisions.AvailabilitySettings,
    example="sparewise testplan availability --hours 200 --mtbf 60 --mean-down-hours 2.25 "
    "--required 0.95",
)
def availability(out: Report = None, json: Json = False, **options: Any) -> None:
    """Forecast the availability that a test will observe."""
    _answer("availability", json, out=out, **options)


@command(example="sparewise testplan suitability suitability.toml --out results")
def suitability(file: SuitabilityFile, out: Report = None, json: Json = False) -> None:
    """Forecast the suitability that a test will observe."""
    _answer("suitability", json, file=file, out=out)


@command(example="sparewise testplan design suitability.toml")
def design(file: SuitabilityFile, out: Report = None, json: Json = False) -> None:
    """Find the cheapest test that a good system passes."""
    _answer("design", json, file=file, out=out)


@command(example="sparewise testplan score suitability.toml")
def score(file: SuitabilityFile, out: Report = None, json: Json = False) -> None:
    """Score test results against the suitability required."""
    _answer("score", json, file=file, out=out)


def testplan() -> TyperGroup:
    builders = confidence, hours, plan, risks, bit, demo, availability, suitability, design, score
    return TyperGroup(
        name="testplan",
        commands=[build() for build in builders],
        help="Work out how much testing is enough.\n\n"
        "\b\nExample:\n  sparewise testplan confidence --hours 200 --mtbf 42.3 --failures 2",
        no_args_is_help=True,
        rich_markup_mode=None,
    )
