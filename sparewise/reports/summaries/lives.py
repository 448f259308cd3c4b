"""What is said of lives, trends and replacement, in the terminal and on pages."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from sparewise.pipelines import fitting
from sparewise.schemas import counted, listed

from ..figures import figure, percent
from .summary import Block, Summary
from .tables import Table

ROWS_SHOWN = 10
_LAWS = {"weibull": "Weibull", "lognormal": "lognormal", "constant": "constant rate"}


def law_text(life: fitting.LifeFit) -> str | None:
    """The law that fits best, or those that the lives cannot tell apart."""
    if (hazard := fitting.planned_hazard(life)) and len(hazard.shapes) > 1:
        return "its modes together"
    names = [_LAWS[law] for law in life.supported_laws]
    if len(names) == len(_LAWS):
        return "cannot tell"
    return " or ".join(names) or None


def pattern_text(fit: fitting.LifeFit | fitting.ModeFit) -> str:
    return (fit.pattern or "no estimate").replace("_", " ")


def life_blocks(lives: Sequence[fitting.LifeFit]) -> Iterator[Block]:
    if fitted := sorted((life for life in lives if life.pattern), key=lambda life: -life.failures):
        patterns = Counter(life.pattern for life in fitted)
        yield (
            f"Weibull lives for {counted(len(fitted), 'NIIN')}: wear-out in "
            f"{patterns['wear_out']:,}, infant mortality in {patterns['infant_mortality']:,}, and "
            f"a constant rate not rejected in {patterns['constant']:,}."
        )
        shown = [life for life in fitted if life.pattern != "constant" or len(fitted) <= ROWS_SHOWN]
        yield Table(
            ["NIIN", "Failures", "Shape", "90% bounds", "Scale hours", "Pattern", "Best law"],
            [
                [
                    *(life.niin, life.failures, figure(life.shape)),
                    life.shape_low and f"{figure(life.shape_low)} to {figure(life.shape_high)}",
                    *(figure(life.scale_hours), pattern_text(life), law_text(life)),
                ]
                for life in shown[:ROWS_SHOWN]
            ],
        )
    elif lives and not any(life.stated_shape for life in lives):
        reasons = Counter(life.no_estimate_reason for life in lives)
        yield f"No estimate of a life: {reasons.most_common(1)[0][0]}."
    yield modes_table(lives, ROWS_SHOWN)
    yield stated_shape_table(lives, ROWS_SHOWN)


def modes_table(lives: Sequence[fitting.LifeFit], most: int) -> Table:
    rows = [
        [
            *(life.niin, mode.failure_mode or "(not named)", mode.failures),
            *(mode.shape, mode.scale_hours, pattern_text(mode)),
        ]
        for life in sorted(lives, key=lambda life: -life.failures)
        if any(mode.shape for mode in life.modes)
        for mode in life.modes
    ]
    header = ["NIIN", "Mode", "Failures", "Shape", "Scale hours", "Pattern"]
    return Table(header, rows[:most], "Failure modes, each as a competing risk")


def stated_shape_table(lives: Sequence[fitting.LifeFit], most: int) -> Table:
    """Those with no fit of their own come first, since the bound is for them."""
    stated = sorted(
        (life for life in lives if life.stated_shape),
        key=lambda life: (life.shape is not None, life.stated_scale_low_hours),
    )
    return Table(
        ["NIIN", "Lives", "Failures", "Scale hours", "At least, with 95% confidence"],
        [
            [
                each.niin,
                each.lives,
                each.failures,
                each.stated_scale_hours,
                each.stated_scale_low_hours,
            ]
            for each in stated[:most]
        ],
        f"If the Weibull shape is {stated[0].stated_shape:g}" if stated else "",
    )


def fleet_sentence(fleet: fitting.FleetTrend) -> str:
    test = f"{counted(fleet.repairs, 'repair')}, " + (
        "p < 0.001" if fleet.p_value < 0.001 else f"p = {fleet.p_value:.3f}"
    )
    whose = f"Over {fleet.assets:,} assets" if fleet.assets > 1 else "On the one asset"
    if fleet.trend is None:
        return "There are too few repairs to show a trend."
    if fleet.trend == "steady":
        return f"{whose}, the rate of repairs shows no trend with age ({test})."
    law = f" The power law has a shape of {figure(fleet.shape)}." if fleet.shape else ""
    return f"{whose}, the rate of repairs is {fleet.trend} with age ({test}).{law}"


def of_replacement(result: fitting.ReplacementResult) -> Summary:
    paying = [each for each in result.niins if each.replace_at_hours]
    by_reason = defaultdict(list)
    for each in result.niins:
        if each.reason:
            by_reason[each.reason].append(each.niin)
    return Summary(
        subject=f"{result.system}: a failure costs {result.cost_ratio:g} planned changes",
        answer=f"Changing by age pays for {counted(len(paying), 'NIIN')}."
        if paying
        else "Changing by age pays for no part.",
        body=[
            replacement_table(paying[: 2 * ROWS_SHOWN]),
            *(["The others are in --json."] if len(paying) > 2 * ROWS_SHOWN else []),
            *(f"No age for {listed(niins)} ({why})." for why, niins in by_reason.items()),
        ],
    )


def replacement_table(niins: Sequence[fitting.NiinReplacement], caption: str = "") -> Table:
    return Table(
        ["NIIN", "Change at, hours", "Mean life, hours", "Saving", "Still fail first"],
        [
            [
                *(each.niin, each.replace_at_hours, each.mean_life_hours),
                *(percent(each.saving), percent(each.failed_share)),
            ]
            for each in niins
        ],
        caption,
    )
