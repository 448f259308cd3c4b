"""What all settings share, and the marks that a setting's declaration can carry."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, Self, TypeVar

from pydantic import ValidationError, field_validator

from ..errors import UsageError
from ..notices import Notice, planning
from ..toml_files import StrictModel, describe_errors

Model = Literal["availability", "joint_list", "echelons", "block_rate", "part_rate", "test_prior"]
"""The models, besides endurance, that read a system's stored settings. A `joint_list` is for
availability and endurance at once. A mission takes a `block_rate` or a `part_rate`."""

_MODEL_NAMES: dict[Model, str] = {
    "availability": "The availability",
    "joint_list": "A list for availability and endurance",
    "echelons": "The model of a depot and its bases",
    "block_rate": "A mission's rate for a block or system",
    "part_rate": "A mission's rate for a NIIN",
    "test_prior": "The prior",
}


@dataclass(frozen=True)
class Assumption:
    """Marks a setting that changes what the endurance model assumes.

    The models in `honoured_by` follow it, or are unaffected by it. Any other gives a notice when
    `[plan]` sets it. `is_safe_to_ignore` says that ignoring it cannot flatter a result.
    """

    honoured_by: tuple[Model, ...] = ()
    is_safe_to_ignore: bool = False


@dataclass(frozen=True)
class Formerly:
    """Marks a setting whose default is not how results behaved before the setting existed."""

    value: object


class Settings(StrictModel):
    """A field's description is its help text."""

    @field_validator("*", mode="before")
    @classmethod
    def _no_switch_for_a_number(cls, value: Any, info: Any) -> Any:
        if isinstance(value, bool) and cls.model_fields[info.field_name].annotation is not bool:
            raise ValueError("true or false is not allowed here")
        return value

    @classmethod
    def of(cls, stored: Mapping[str, Any]) -> Self:
        """A result's `settings`, typed. Those added since it was made take their former values."""
        former = {name: mark.value for name, mark in cls._marked(Formerly).items()}
        known = {name: value for name, value in stored.items() if name in cls.model_fields}
        return cls.model_validate(former | known)

    def ignored_by(self, model: Model) -> list[Notice]:
        """Notices of the settings here that differ from their defaults and that a model ignores."""
        changed = self.model_dump(mode="json", exclude_defaults=True)
        harmless, harmful = list[str](), list[str]()
        for name, mark in self._marked(Assumption).items():
            if name in changed and model not in mark.honoured_by:
                as_in_toml = f"{name} = {json.dumps(changed[name], ensure_ascii=False)}"
                (harmless if mark.is_safe_to_ignore else harmful).append(as_in_toml)
        return [
            *planning.SETTING_IGNORED.naming(harmful, model=_MODEL_NAMES[model]),
            *planning.SETTING_UNUSED.naming(harmless, model=_MODEL_NAMES[model]),
        ]

    @classmethod
    def _marked(cls, kind: type["Mark"]) -> dict[str, "Mark"]:
        fields = cls.model_fields.items()
        return {name: m for name, field in fields for m in field.metadata if isinstance(m, kind)}


Mark = TypeVar("Mark", Assumption, Formerly)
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
