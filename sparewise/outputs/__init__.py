"""The files that a run writes."""

from .csv_text import csv_text
from .files import replacing, system_folders
from .plan_files import write_outputs
from .plan_record import changed_files

__all__ = ["changed_files", "csv_text", "replacing", "system_folders", "write_outputs"]
