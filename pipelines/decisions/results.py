"""What `testplan` and `upgrade` report. A figure that does not exist is None."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from sparewise.schemas import Result

from ..planning import Method


@dataclass(frozen=True, kw_only=True)
class Answer(Result):
    """`settings` is the input with its defaults, and `files` the report, if one was written."""

    method: Method = "exact"
    settings: dict[str, Any]
    files: tuple[Path, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Prior:
    """Earlier evidence, after its weight. `basis` says what was counted."""

    source: Literal["test", "niin", "system"]
    hours: float
    failures: float
    basis: str


@dataclass(frozen=True, kw_only=True)
class ConfidenceCell:
    hours: float
    failures: int
    confidence: float


@dataclass(frozen=True, kw_only=True)
class ConfidenceResult(Answer):
    """`mtbf_lower_hours` is the one-sided bound at the required confidence, with any prior.

    `observed_mtbf_hours` is the test's own, and None if it had no failure.
    """

    confidence: float
    met: bool
    mtbf_lower_hours: float
    observed_mtbf_hours: float | None
    confidence_without_prior: float
    hours_saved: float
    prior: Prior | None
    table: tuple[ConfidenceCell, ...]


@dataclass(frozen=True, kw_only=True)
class HoursRow:
    """`hours_saved` is negative where the prior's failures outweigh its hours."""

    failures: int
    hours: float
    hours_without_prior: float
    hours_saved: float


@dataclass(frozen=True, kw_only=True)
class HoursResult(Answer, HoursRow):
    prior: Prior | None
    table: tuple[HoursRow, ...]


@dataclass(frozen=True, kw_only=True)
class Acceptance:
    true_mtbf_hours: float
    pass_probability: float


@dataclass(frozen=True, kw_only=True)
class PlanResult(Answer):
    """A test of `hours` that passes with at most `failures`, and its true risks."""

    hours: float
    failures: int
    good_mtbf_hours: float
    producer_risk: float
    consumer_risk: float
    operating_characteristic: tuple[Acceptance, ...]


@dataclass(frozen=True, kw_only=True)
class BitResult(Answer):
    """Built-in-test effectiveness. `faultless` is Serpa's approach 1, and `proportional` his 2."""

    single_event: float | None
    faultless: float | None
    proportional: float | None
    demonstration: float


@dataclass(frozen=True, kw_only=True)
class Outcome:
    value: float
    probability: float


@dataclass(frozen=True, kw_only=True)
class Interval:
    """With a chance of at least `level` each: `at_least` or more, and from `low` to `high`."""

    level: float
    at_least: float
    low: float
    high: float


@dataclass(frozen=True, kw_only=True)
class Forecast(Answer):
    """What a test will observe, and the chance that this meets the requirement."""

    pass_probability: float
    mean: float
    intervals: tuple[Interval, ...]
    distribution: tuple[Outcome, ...]


@dataclass(frozen=True, kw_only=True)
class DemoResult(Forecast):
    """From `faults_needed` up, every size passes with the probability asked for."""

    faults_needed: int | None


@dataclass(frozen=True, kw_only=True)
class AvailabilityResult(Forecast):
    """`required_mtbf_hours` gives the required availability at this mean down time."""

    long_run_availability: float
    required_mtbf_hours: float | None


@dataclass(frozen=True, kw_only=True)
class WeightForecast:
    """Suitability at one weight. `mean` and the 99% bound `at_least` are of its distribution.

    `of_means` and `of_bounds` are Serpa's figures: the suitability of the two measures' own means,
    and of their own 99% bounds.
    """

    form: str
    weight: float
    required: float
    pass_probability: float
    mean: float
    at_least: float
    of_means: float
    of_bounds: float


@dataclass(frozen=True, kw_only=True)
class SuitabilityResult(Forecast):
    required: float
    by_weight: tuple[WeightForecast, ...]


@dataclass(frozen=True, kw_only=True)
class Design:
    """The pass probabilities are those of the good system and of the poor one."""

    hours: float
    faults: int
    cost: float
    pass_probability: float
    poor_pass_probability: float | None


@dataclass(frozen=True, kw_only=True)
class DesignResult(Answer):
    """`by_faults` has the shortest test that will do for each size, and `cheapest` is its best.

    `best_probability` is the good system's highest chance in any test within the consumer's risk.
    """

    feasible: bool
    cheapest: Design | None
    required: float
    best_probability: float | None
    by_faults: tuple[Design, ...]


@dataclass(frozen=True, kw_only=True)
class WeightScore:
    form: str
    weight: float
    suitability: float
    required: float
    met: bool


@dataclass(frozen=True, kw_only=True)
class Score:
    """One test's results. `passing_weights` is the range over which it meets the requirement."""

    name: str
    suitability: float
    met: bool
    passing_weights: tuple[float, float] | None
    bit_effectiveness: float
    availability: float
    observed_mtbf_hours: float | None
    mtbf_lower_hours: float
    by_weight: tuple[WeightScore, ...]


@dataclass(frozen=True, kw_only=True)
class ScoreResult(Answer):
    required: float
    results: tuple[Score, ...]


@dataclass(frozen=True, kw_only=True)
class UpgradeOption:
    """One development budget and time, at its best number of tests.

    `design_probability` is the chance of success with no defect. The curves have an entry for
    each of `curve_tests`: every number of tests that leaves the money for a copy.
    """

    development_budget: float
    development_periods: int
    tests: int
    tests_per_period: int
    expected_successes: float
    success_probability: float
    design_probability: float
    defects_introduced: float
    defects_removed: float
    budget_for_copies: float
    copies: float
    curve_tests: tuple[int, ...]
    curve_successes: tuple[float, ...]
    curve_probability: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class UpgradeResult(Answer):
    """`options` has the best first. `standard_error` is that of `current_block_successes`."""

    decision: Literal["develop", "buy_current"]
    current_block_successes: float
    current_block_copies: float
    current_block_probability: float
    current_block_basis: str
    standard_error: float | None
    options: tuple[UpgradeOption, ...]
