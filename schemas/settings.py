"""The flags of the commands. The same models check Python arguments and `[plan]` in TOML.

A field's description is its help text.
"""

from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import Field, ValidationError, field_validator, model_validator

from .errors import UsageError
from .limits import MAX_COPIES, MAX_DAYS, MAX_SHIPS
from .toml_files import StrictModel, describe_errors, read_toml, validate_toml

SETTINGS_FILE = "sparewise.toml"

Measure = Literal["count", "cost", "weight", "volume"]
SparesByNiin = dict[str, Annotated[int, Field(ge=0, le=MAX_COPIES)]]


class Settings(StrictModel):
    @field_validator("*", mode="before")
    @classmethod
    def _no_switch_for_a_number(cls, value: Any, info: Any) -> Any:
        if isinstance(value, bool) and cls.model_fields[info.field_name].annotation is not bool:
            raise ValueError("true or false is not allowed here")
        return value


class LoadSettings(Settings):
    max_rejects: float = Field(
        0.10, ge=0, le=1, description="The share of a file's rows, from 0 to 1, that may be bad."
    )


class FitSettings(Settings):
    failures: Literal["critical", "all"] = Field(
        "critical", description="Count only critical failures, or non-critical ones too."
    )
    as_of: date | None = Field(
        None, description="When observation ends. By default, the latest date in the records."
    )
    all_lives: bool = Field(
        False, description="Fit a Weibull life to every NIIN that allows one, however many."
    )


class EnduranceSettings(FitSettings):
    days: float = Field(90.0, gt=0, le=MAX_DAYS, description="Days to last without resupply.")
    probability: float = Field(
        0.85, ge=0.000001, le=0.999999, description="The chance of lasting, such as 0.85."
    )
    rates: Literal["predictive", "point"] = Field(
        "predictive",
        description="Allow for uncertain rates, or take failures over exposure as the truth.",
    )
    policy: Literal["replace", "hold"] = Field(
        "replace", description="Fit a spare at each failure, or only once redundancy is used up."
    )
    stock: Path | None = Field(None, description="A stock list to use in place of the stored one.")
    max_mdbcf: float | None = Field(
        None, gt=0, description="Leave out NIINs whose unspared mean life is above this, in days."
    )
    ships: int = Field(1, ge=1, le=MAX_SHIPS, description="Ships in the group. None may fail.")
    pooled: bool = Field(False, description="The ships share their spares and parts.")
    observed_mdbcf: float | None = Field(
        None,
        gt=0,
        le=MAX_DAYS,
        description="Add other sources of failure, to bring the unspared mean down to these days.",
    )
    other_mtbf: float | None = Field(
        None, gt=0, description="Mean days between failures that no spare can mend, on one ship."
    )
    life: Literal["constant", "weibull"] = Field(
        "constant",
        description="Constant rates, or Weibull lives and present ages where the fit rejects one.",
    )
    asset: str | None = Field(
        None, description="The ship whose parts' ages Weibull lives start from. By default, any."
    )
    cannibalize: bool = Field(
        True, description="Working parts may be moved between blocks, as they are by default."
    )
    verify: bool = Field(False, description="Check the probability with a separate simulation.")
    replications: int = Field(
        40_000, ge=100, le=10_000_000, description="Deployments in a simulation."
    )
    seed: int = Field(1, ge=0, lt=2**32, description="The seed of a simulation's random numbers.")

    @model_validator(mode="after")
    def _one_source_of_other_failures(self) -> Self:
        if self.observed_mdbcf is not None and self.other_mtbf is not None:
            raise ValueError("give observed_mdbcf or other_mtbf, not both")
        return self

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


class SparesSettings(ListSettings, EnduranceSettings):
    pass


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


class FolderDefaults(LoadSettings, SparesSettings, ResupplySettings):
    """The `[plan]` table: defaults for the flags.

    It has no `dask`, so that a folder from elsewhere cannot send its data to an address.
    """

    system: str | None = None
    db: Path | None = None
    out: Path | None = None
    prefect: bool = False

    def for_the_store(self) -> dict[str, Any]:
        """The defaults that stay with the data, for later commands that name no folder."""
        about_this_run = {"system", "db", "out", "prefect", "max_rejects"}
        return self.model_dump(mode="json", exclude_unset=True, exclude=about_this_run)


class _FolderFile(Settings):
    plan: FolderDefaults


def read_folder_defaults(folder: Path) -> FolderDefaults:
    """The folder's defaults, with paths taken from the folder."""
    path = folder / SETTINGS_FILE
    plan = read_toml(path).get("plan", {}) if path.is_file() else {}
    if isinstance(plan, dict):
        plan = {key.replace("-", "_"): value for key, value in plan.items()}
        for key in ("stock", "db", "out"):
            if isinstance(plan.get(key), str):
                plan[key] = (folder / Path(plan[key]).expanduser()).resolve()
    return validate_toml(_FolderFile, {"plan": plan}, path).plan


Chosen = TypeVar("Chosen", bound=Settings)


def settings_from(
    model: type[Chosen], options: Mapping[str, Any], defaults: Mapping[str, Any] | None = None
) -> Chosen:
    """Check options, laid over the defaults that apply to them. None means not given."""
    given = {name: value for name, value in options.items() if value is not None}
    kept = {name: value for name, value in (defaults or {}).items() if name in model.model_fields}
    if given.keys() & {"observed_mdbcf", "other_mtbf"}:
        kept = {k: v for k, v in kept.items() if k not in ("observed_mdbcf", "other_mtbf")}
    try:
        return model.model_validate(kept | given)
    except ValidationError as error:
        raise UsageError(" ".join(describe_errors(model, error))) from error
