"""The files that a run writes."""

from .csv_text import csv_text
from .files import replacing, system_folders
from .plan_files import write_outputs

__all__ = ["csv_text", "replacing", "system_folders", "write_outputs"]
