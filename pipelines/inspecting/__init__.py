"""Drafting a folder's sparewise.toml from its files, and trying the draft on them."""

from .inspection import Inspection, SheetDraft, inspect_paths, write_settings

__all__ = ["Inspection", "SheetDraft", "inspect_paths", "write_settings"]
