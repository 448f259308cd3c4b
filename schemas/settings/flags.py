"""The flags of the commands that load, fit and plan, in the groups that commands share."""

from datetime import date
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from ..errors import did_you_mean
from ..limits import MAX_COPIES, MAX_DAYS, MAX_SHIPS
from ..notices import KINDS
from .base import Assumption, Formerly, Model, Settings
from .measures import MEASURE_COLUMNS, Measure

SparesByNiin = dict[str, Annotated[int, Field(ge=0, le=MAX_COPIES)]]

_OF_ONE_UNIT: tuple[Model, ...] = ("block_rate", "part_rate", "test_prior")
_OF_ONE_SHIP: tuple[Model, ...] = ("availability", "joint_list", *_OF_ONE_UNIT)
_WITH_OTHER_SOURCES: tuple[Model, ...] = ("availability", "joint_list", "echelons", "part_rate")


class LoadSettings(Settings):
    max_rejects: float = Field(
        0.10, ge=0, le=1, description="The share of a file's rows, from 0 to 1, that may be bad."
    )


class FailureSettings(Settings):
    failures: Literal["critical", "all"] = Field(
        "critical", description="Count only critical failures, or non-critical ones too."
    )
    demand: Annotated[Literal["fitted", "single"], Formerly("single")] = Field(
        "fitted",
        description="Batches and bursts as the records show them, or each unit failing alone.",
    )


class RecordSettings(FailureSettings):
    as_of: date | None = Field(
        None, description="When observation ends. By default, the latest date in the records."
    )
    asset: str | None = Field(
        None,
        description="Use this ship's own parts, rates and ages. By default, any ship in service.",
    )


class FitSettings(RecordSettings):
    """A stored fit is current while these are unchanged."""

    all_lives: bool = Field(
        False, description="Fit a Weibull life to every NIIN that allows one, however many."
    )
    shape: float | None = Field(
        None,
        ge=0.1,
        le=50,
        description="A Weibull shape to assume, which bounds a life with few or no failures.",
    )


class RateSettings(Settings):
    rates: Literal["predictive", "point"] = Field(
        "predictive",
        description="Allow for uncertain rates, or take failures over exposure as the truth.",
    )


class DeploymentSettings(Settings):
    days: float = Field(90.0, gt=0, le=MAX_DAYS, description="Days to last without resupply.")
    probability: float = Field(
        0.85, ge=0.000001, le=0.999999, description="The chance of lasting, such as 0.85."
    )
    policy: Literal["replace", "hold"] = Field(
        "replace", description="Fit a spare at each failure, or only once redundancy is used up."
    )
    duty_cycle: Annotated[float, Assumption(_OF_ONE_SHIP, is_safe_to_ignore=True)] = Field(
        1.0, ge=0.0001, le=1, description="The share of the time for which the system runs."
    )
    planned: Annotated[bool, Assumption(_OF_ONE_SHIP)] = Field(
        False, description="Also cover preventive and no-fault draws on the shelf."
    )
    stock: Path | None = Field(None, description="A stock list to use in place of the stored one.")


class GroupSettings(Settings):
    ships: Annotated[int, Assumption(_OF_ONE_SHIP, is_safe_to_ignore=True)] = Field(
        1, ge=1, le=MAX_SHIPS, description="Ships in the group. None may fail."
    )
    pooled: bool = Field(False, description="The ships share their spares and parts.")


class OtherSourceSettings(Settings):
    observed_mdbcf: Annotated[float | None, Assumption(_WITH_OTHER_SOURCES)] = Field(
        None,
        gt=0,
        le=MAX_DAYS,
        description="Add other sources of failure, to bring the unspared mean down to these days.",
    )
    other_mtbf: Annotated[float | None, Assumption(_WITH_OTHER_SOURCES)] = Field(
        None, gt=0, description="Mean days between failures that no spare repairs, on one ship."
    )

    @model_validator(mode="after")
    def _one_source_of_other_failures(self) -> Self:
        if self.observed_mdbcf is not None and self.other_mtbf is not None:
            raise ValueError("give observed_mdbcf or other_mtbf, not both")
        return self


class EnduranceSettings(
    OtherSourceSettings, GroupSettings, DeploymentSettings, RateSettings, FitSettings
):
    max_mdbcf: Annotated[
        float | None, Assumption(("part_rate", "test_prior"), is_safe_to_ignore=True)
    ] = Field(
        None, gt=0, description="Leave out NIINs whose unspared mean life is above this, in days."
    )
    life: Annotated[Literal["constant", "weibull"], Assumption(("test_prior",))] = Field(
        "constant",
        description="Constant rates, or Weibull lives and present ages where the fit rejects one.",
    )
    cannibalize: Annotated[bool, Assumption(("part_rate", "test_prior"))] = Field(
        True, description="Working parts may be moved between blocks, as they are by default."
    )
    verify: Annotated[
        bool, Assumption(("availability", "echelons", *_OF_ONE_UNIT), is_safe_to_ignore=True)
    ] = Field(False, description="Check the probability with a separate simulation.")
    replications: int = Field(
        40_000, ge=100, le=10_000_000, description="Deployments in a simulation."
    )
    seed: int = Field(1, ge=0, lt=2**32, description="The seed of a simulation's random numbers.")

    @property
    def hours(self) -> float:
        return self.days * 24


class ListSettings(Settings):
    """What a spares list is judged by and limited to, whatever its goal."""

    minimize: Measure | None = Field(
        None, description="What to keep low. By default cost if every part has one, else count."
    )
    budget: float | None = Field(
        None, ge=0, description="Get the best chance for at most this total of what is minimized."
    )
    max_cost: float | None = Field(None, ge=0, description="A cap on the list's total cost.")
    max_weight: float | None = Field(None, ge=0, description="A cap on the list's total weight.")
    max_volume: float | None = Field(None, ge=0, description="A cap on the list's total volume.")
    min_spares: SparesByNiin = Field(
        {}, description="Carry at least N of a NIIN, counting stock on hand. May be repeated."
    )
    max_spares: SparesByNiin = Field(
        {}, description="Buy no more than brings a NIIN's stock to N. May be repeated."
    )
    time_limit: float | None = Field(
        None,
        gt=0,
        description="Seconds allowed: by default 10 for a proof, 300 for a search by simulation.",
    )

    @property
    def caps(self) -> dict[Measure, float]:
        limits = {measure: getattr(self, f"max_{measure}") for measure in MEASURE_COLUMNS}
        return {measure: limit for measure, limit in limits.items() if limit is not None}


class SparesSettings(ListSettings, EnduranceSettings):
    together: bool = Field(
        False, description="Plan all the systems as one ship with one storeroom. All must last."
    )


class ResupplySettings(Settings):
    target: float | None = Field(
        None, gt=0, le=0.999999, description="Find the least stock with this supply availability."
    )
    lead_time_days: float | None = Field(
        None, ge=0, le=MAX_DAYS, description="Days to get a part, where the parts list gives none."
    )
    repair_hours: float | None = Field(
        None,
        ge=0,
        le=MAX_DAYS * 24,
        description="Hours to fit a spare, where neither the parts list nor the log gives any.",
    )


class NoticeSettings(Settings):
    """How notices are treated. These never change a plan, so they are not stored with one."""

    strict: bool = Field(
        False, description="Exit with 4 if a notice says that the list may be too short."
    )
    accept: tuple[str, ...] = Field(
        (), description="Take the notice with this code as read. May be repeated."
    )

    @field_validator("accept", mode="before")
    @classmethod
    def _one_code_or_many(cls, codes: Any) -> Any:
        return (codes,) if isinstance(codes, str) else codes

    @field_validator("accept")
    @classmethod
    def _declared_codes(cls, codes: tuple[str, ...]) -> tuple[str, ...]:
        for code in codes:
            if code not in KINDS:
                hint = did_you_mean(code, KINDS) or " Each notice shows its code."
                raise ValueError(f"no notice has the code {code!r}.{hint}")
        return codes
