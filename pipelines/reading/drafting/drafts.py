"""A drafted [[source]] block, and what is drafted for one sample."""

from dataclasses import dataclass, field
from typing import Any

from sparewise.schemas import tables

from .samples import Sample


@dataclass
class Block:
    """`settings` are as TOML has them. `remarks` explain a setting such as "columns.date"."""

    settings: dict[str, Any]
    remarks: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, sample: Sample, table: str | None) -> "Block":
        lookups = [each.model_dump(exclude_none=True) for each in sample.lookups]
        given = {"file": sample.pattern, "sheet": sample.sheet, "table": table, "lookup": lookups}
        return cls({name: value for name, value in given.items() if value})

    @property
    def table(self) -> str | None:
        table: str | None = self.settings.get("table")
        return table

    @property
    def columns(self) -> dict[str, str]:
        columns: dict[str, str] = self.settings.get("columns", {})
        return columns

    @property
    def guessed(self) -> list[str]:
        guessed: list[str] = self.settings.get("guessed", [])
        return guessed

    @property
    def mapping(self) -> tables.SourceMapping:
        return tables.SourceMapping.model_validate(self.settings)

    def set(self, name: str, value: object, remark: str | None = None) -> None:
        """Set "decimal", or one key of a table, such as "columns.date" or "where.Status"."""
        setting, dot, key = name.partition(".")
        if dot:
            self.settings.setdefault(setting, {})[key] = value
        else:
            self.settings[setting] = value
        if remark:
            self.remarks[name] = remark

    def guess(self, name: str, value: object, remark: str) -> None:
        """Set what the file does not settle. Each run has a notice until it is checked."""
        self.set(name, value, remark)
        self.settings["guessed"] = list(dict.fromkeys([*self.guessed, name]))


@dataclass
class Draft:
    """The blocks for a sample. Without any, `remark` says what becomes of it.

    `layout` names a known export. `is_known` says that the layout or the shape is sure enough to
    be read without a sparewise.toml.
    """

    sample: Sample
    blocks: list[Block] = field(default_factory=list)
    layout: str | None = None
    is_known: bool = False
    remark: str | None = None

    @property
    def table(self) -> str | None:
        return self.blocks[0].table if self.blocks else None

    def leave_out(self, why: str) -> None:
        block = Block.of(self.sample, None)
        block.settings.pop("lookup", None)
        block.guess("ignore", True, why)
        self.blocks, self.remark = [block], "left out"
