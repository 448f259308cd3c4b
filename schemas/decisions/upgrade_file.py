"""The file of `upgrade`. Its keys follow Table 1 of Gaver, Jacobs and Seglie (2005)."""

from typing import Annotated, Literal, Self

from pydantic import Field, Strict, model_validator

from ..limits import MAX_DAYS
from ..settings import Settings
from .quantities import Amount, Positive, Probability

MAX_COMBINATIONS = 1_000_000

Exponent = Annotated[float, Field(gt=0, le=10)]
Periods = Annotated[int, Strict(), Field(ge=1, le=10_000)]


class CurrentBlock(Settings):
    unit_cost: Positive
    obsolescence_rate: Amount
    success_probability: Probability | None = None
    mission_days: float | None = Field(None, gt=0, le=MAX_DAYS)
    mission_file: str | None = Field(None, min_length=1)

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        sources = (self.success_probability, self.mission_days, self.mission_file)
        if sum(source is not None for source in sources) != 1:
            raise ValueError("give just one of success_probability, mission_days and mission_file")
        return self


class NextBlock(Settings):
    unit_cost: Positive
    goal_probability: Probability
    obsolescence_rate: Amount


class GrowthTable(Settings):
    a1: Positive
    alpha1: Exponent
    a2: Amount
    alpha2: Exponent


class DefectsTable(Settings):
    distribution: Literal["constant", "gamma", "stable", "truncated_stable"]
    mean: Amount
    shape: Positive | None = None
    alpha3: float = Field(ge=0, le=10)
    defect_survives_test: Probability
    defect_survives_mission: Probability

    @model_validator(mode="after")
    def _a_shape_that_fits(self) -> Self:
        if self.distribution == "constant":
            return self
        if self.shape is None:
            raise ValueError(f"add a shape, which the {self.distribution} distribution needs")
        if self.distribution != "gamma" and self.shape > 0.999:
            raise ValueError("shape is the order of a stable law, so set it to 0.999 or less")
        return self


class UpgradeFile(Settings):
    total_budget: Positive
    missions_per_period: Positive
    development_budgets: list[Annotated[float, Strict(), Field(gt=0)]] = Field(min_length=1)
    development_periods: list[Periods] = Field(min_length=1)
    max_tests_per_period: int = Field(ge=1)
    test_cost: Amount
    defect_removal_cost: Amount
    current: CurrentBlock
    next: NextBlock
    growth: GrowthTable
    defects: DefectsTable

    @model_validator(mode="after")
    def _money_for_copies(self) -> Self:
        if self.total_budget < self.current.unit_cost:
            raise ValueError("total_budget buys no copy of the current block. Raise it")
        if (most := max(self.development_budgets)) >= self.total_budget:
            raise ValueError(
                f"development_budgets has {most:,.10g}, which spends the total_budget of "
                f"{self.total_budget:,.10g} before any copy is bought. Lower it or remove it"
            )
        options = len(self.development_budgets) * len(self.development_periods)
        if options > 10_000 or options * self.max_tests_per_period > MAX_COMBINATIONS:
            raise ValueError(
                f"the limits are 10,000 pairs of budget and periods, and {MAX_COMBINATIONS:,} "
                "combinations with tests. Shorten the lists, or lower max_tests_per_period"
            )
        return self
