"""What a layout file holds. docs/reference/layouts.md describes each key."""

import os
import re
from functools import cache
from pathlib import Path
from typing import Any, Self

from pydantic import Field, model_validator

from ..errors import InputError, did_you_mean
from ..tables import Condition, SourceMapping, Texts, UnitSetting
from ..toml_files import StrictModel, load_toml, read_toml, validate_toml

LAYOUTS_VARIABLE = "SPAREWISE_LAYOUTS"
_FOLDER_NAME = "layouts"


class Movements(StrictModel):
    """What the codes of a storeroom's transactions mean. `not_use` are globs."""

    field: str
    issues: Texts
    reversals: list[str] = Field(default_factory=list)
    not_use: list[str] = Field(default_factory=list)


class SourceTemplate(StrictModel):
    """A [[source]] block that names fields in place of headers.

    A column with several fields takes the first that the file has and fills in. `settings` are
    copied into the block as they are.
    """

    table: str
    columns: dict[str, Texts]
    needs: list[Texts] = Field(default_factory=list)
    where: dict[str, Condition] = Field(default_factory=dict)
    units: dict[str, UnitSetting] = Field(default_factory=dict)
    settings: dict[str, Any] = Field(default_factory=dict)

    @property
    def fields(self) -> list[str]:
        lists = [*self.columns.values(), *self.needs, list(self.where)]
        units = [unit.header for unit in self.units.values() if unit.header]
        return [*(field for each in lists for field in each), *units]


class ExportLayout(StrictModel):
    """One report. A file is it if it has a field of each list in `needs`, and none in `lacks`.

    One with no `source` only serves the lookups of others. It is left out beside a layout named
    in `gives_way_to`, which records the same things.
    """

    name: str
    needs: list[Texts] = Field(min_length=1)
    lacks: list[str] = Field(default_factory=list)
    gives_way_to: list[str] = Field(default_factory=list)
    movements: Movements | None = None
    source: list[SourceTemplate] = Field(default_factory=list)

    @property
    def fields(self) -> list[str]:
        needed = [field for each in self.needs for field in each]
        moved = [self.movements.field] if self.movements else []
        return [*needed, *self.lacks, *moved, *(f for each in self.source for f in each.fields)]


class LayoutFile(StrictModel):
    """One system's fields, each with its headers in any language, and its reports.

    `contents` gives a pattern by which a field's cells show it under any header. `measured_in`
    names the field that holds a quantity's unit. `words` are parts of headers that suggest a
    table's column in a file of no known layout, the likeliest first.
    """

    fields: dict[str, Texts] = Field(default_factory=dict)
    contents: dict[str, re.Pattern[str]] = Field(default_factory=dict)
    measured_in: dict[str, str] = Field(default_factory=dict)
    words: dict[str, Texts] = Field(default_factory=dict)
    layout: list[ExportLayout] = Field(default_factory=list)

    @model_validator(mode="after")
    def _names_what_exists(self) -> Self:
        used = [*self.contents, *self.measured_in, *self.measured_in.values()]
        for field in (*used, *(field for layout in self.layout for field in layout.fields)):
            if field not in self.fields:
                hint = did_you_mean(field, self.fields) or " Add it there with its headers."
                raise ValueError(f"{field!r} is not under [fields].{hint}")
        for template in (template for layout in self.layout for template in layout.source):
            columns = {name: fields[0] for name, fields in template.columns.items()}
            block = {
                "file": "*",
                "table": template.table,
                "columns": columns,
                "units": template.units,
            }
            SourceMapping.model_validate(block | template.settings)
        return self


def known_layouts(folder: Path) -> list[LayoutFile]:
    """The user's files first: those in the folder's `layouts`, then those that the variable names.

    A user's file with the name of one of ours adds to it: its headers, and its layouts ahead.
    """
    named = os.environ.get(LAYOUTS_VARIABLE)
    if named and not Path(named).is_dir():
        raise InputError(f"{LAYOUTS_VARIABLE} names {named}, which is not a folder. Correct it.")
    homes = [folder / _FOLDER_NAME, *([Path(named)] if named else [])]
    own, added = dict(_shipped()), []
    for path in (path for home in homes for path in sorted(home.glob("*.toml"))):
        content, name = read_toml(path), path.name.casefold()
        if name in own:
            own[name] = validate_toml(LayoutFile, _merged(content, own[name]), path)
        else:
            added.append(validate_toml(LayoutFile, content, path))
    return [*added, *own.values()]


def _merged(content: dict[str, Any], shipped: LayoutFile) -> dict[str, Any]:
    def extended(given: Any, ours: Any) -> Any:
        if isinstance(ours, dict) and isinstance(given, dict):
            return ours | {key: extended(value, ours.get(key)) for key, value in given.items()}
        if isinstance(ours, list):
            return [*(given if isinstance(given, list) else [given]), *ours]
        return given

    merged: dict[str, Any] = extended(content, dict(shipped))
    return merged


@cache
def _shipped() -> dict[str, LayoutFile]:
    paths = sorted(Path(__file__).parent.glob("*.toml"))
    return {path.name: load_toml(LayoutFile, path) for path in paths}
