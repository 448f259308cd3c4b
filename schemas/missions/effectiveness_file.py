"""The file that describes a system, its operator and its missions, for Lie's model."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ..toml_files import StrictModel
from .values import (
    IN_ANY_CASE,
    NOT_A_SWITCH,
    SHORTEST_HOURS,
    Amount,
    AmountOrReference,
    Duration,
    Name,
    Positive,
    Reference,
    Share,
    or_reference,
)

# Each key of [distributions], with the key that gives its mean.
MEAN_KEYS = {
    "hardware": "hardware_mtbf_hours",
    "operator": "operator_mtbf_hours",
    "down": "mean_down_hours",
    "between_missions": "mean_hours_between_missions",
}
_PARAMETERS = {"exponential": None, "weibull": "shape", "lognormal": "sigma", "empirical": "hours"}

Kind = Annotated[Literal["exponential", "weibull", "lognormal", "empirical"], IN_ANY_CASE]
Mtbf = Annotated[float | Reference, or_reference(Duration, may_be_infinite=True)]
Input = Literal[
    "hardware_mtbf_hours",
    "operator_mtbf_hours",
    "mean_down_hours",
    "mean_hours_between_missions",
    "operator.steady",
    "operator.boost",
    "operator.decay_per_hour",
    "operator.retrain_hours",
    "environment.performance",
    "mission.ideal_hours",
    "mission.limit_hours",
]


def _check_weights(key: str, weights: Sequence[float] | None, values: Sequence[float]) -> None:
    if weights is not None and (len(weights) != len(values) or not any(weights)):
        raise ValueError(
            f"{key} = {weights} needs one weight for each of the {len(values)} times, "
            "and at least one above 0"
        )


class Distribution(StrictModel):
    kind: Kind = "exponential"
    shape: Annotated[float, Field(ge=0.2, le=100), NOT_A_SWITCH] | None = None
    sigma: Annotated[float, Field(ge=0, le=3), NOT_A_SWITCH] | None = None
    hours: Annotated[list[Amount], Field(min_length=1)] | None = None
    weights: list[Amount] | None = None

    @model_validator(mode="after")
    def _has_its_own_parameters(self) -> Self:
        needed = _PARAMETERS[self.kind]
        if needed and getattr(self, needed) is None:
            raise ValueError(f"kind = {self.kind!r} needs {needed}. Add it")
        for kind, key in [*_PARAMETERS.items(), ("empirical", "weights")]:
            if key and kind != self.kind and (value := getattr(self, key)) is not None:
                raise ValueError(f"{key} = {value} goes with kind = {kind!r}, not {self.kind!r}")
        _check_weights("weights", self.weights, self.hours or [])
        if self.hours and (self.own_mean_hours or 0) < SHORTEST_HOURS:
            raise ValueError(f"hours = {self.hours} needs a mean above 0")
        return self

    @property
    def own_mean_hours(self) -> float | None:
        if self.hours is None:
            return None
        weights = self.weights or [1.0] * len(self.hours)
        return sum(h * w for h, w in zip(self.hours, weights, strict=True)) / sum(weights)


class Distributions(StrictModel):
    hardware: Distribution = Distribution()
    operator: Distribution = Distribution()
    down: Distribution = Distribution()
    between_missions: Distribution = Distribution()


class Operator(StrictModel):
    steady: Share
    boost: Share
    decay_per_hour: Amount
    retrain_hours: Duration

    @model_validator(mode="after")
    def _peak_is_at_most_perfect(self) -> Self:
        if self.steady + self.boost > 1 + 1e-12:
            raise ValueError(
                f"steady = {self.steady:g} and boost = {self.boost:g} may add up to at most 1"
            )
        return self


class Environment(StrictModel):
    name: Name | None = None
    weight: Amount = 1.0
    performance: Share


class MissionType(StrictModel):
    name: Name | None = None
    weight: Amount = 1.0
    limit_hours: Duration
    ideal_hours: list[Duration] = Field(min_length=1)
    ideal_weights: list[Amount] | None = None

    @model_validator(mode="after")
    def _weights_fit(self) -> Self:
        _check_weights("ideal_weights", self.ideal_weights, self.ideal_hours)
        return self


class Trial(StrictModel):
    """What it costs to observe an input once more, and how well it is known already."""

    input: Input
    cost: Annotated[float, Field(ge=0.000001, le=10**15), NOT_A_SWITCH]
    observations: Positive | None = None
    variation: Amount | None = None

    @model_validator(mode="after")
    def _variation_is_known(self) -> Self:
        if self.variation is None and self.input not in MEAN_KEYS.values():
            raise ValueError(
                f"input = {self.input!r} needs variation, the standard deviation of one "
                "observation over its mean, such as 0.2"
            )
        return self


class EffectivenessFile(StrictModel):
    name: Name | None = None
    hardware_mtbf_hours: Mtbf | None = None
    operator_mtbf_hours: Mtbf | None = None
    mean_down_hours: AmountOrReference | None = None
    mean_hours_between_missions: Duration | None = None
    horizon_hours: Duration | None = None
    test_budget: Amount | None = None
    distributions: Distributions = Distributions()
    operator: Operator | None = None
    environment: list[Environment] = Field([Environment(performance=1.0)], min_length=1)
    mission: list[MissionType] = Field(min_length=1)
    test: list[Trial] = Field(default_factory=list)

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        if mistakes := list(self._mistakes()):
            raise ValueError("\n  ".join(mistakes))
        return self

    def _mistakes(self) -> Iterator[str]:
        for name, key in MEAN_KEYS.items():
            if getattr(self, key) is None and getattr(self.distributions, name).hours is None:
                never = " (inf for no failures)" if "mtbf" in key else ""
                yield f"{key} is missing. Add it{never}, or give distributions.{name} its hours."
        for key in ("environment", "mission"):
            if not any(entry.weight for entry in getattr(self, key)):
                yield f"{key}.weight = 0 in every [[{key}]]. At least one must be above 0."
        for name, count in Counter(test.input for test in self.test).items():
            if count > 1:
                yield f"test.input = {name!r} stands more than once. Keep one."
            if name.startswith("operator.") and self.operator is None:
                yield f"test.input = {name!r} needs an [operator] table. Add it."
