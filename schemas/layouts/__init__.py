"""Known exports, described as data: the TOML files here, and those that a user adds."""

from .declarations import ExportLayout, LayoutFile, Movements, SourceTemplate, known_layouts
from .fields import fields_in

__all__ = [
    "ExportLayout",
    "LayoutFile",
    "Movements",
    "SourceTemplate",
    "fields_in",
    "known_layouts",
]
