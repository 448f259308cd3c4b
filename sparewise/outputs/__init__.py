"""The files that a run writes."""

from .plan_files import write_outputs
from .plan_record import changed_files

__all__ = ["changed_files", "write_outputs"]
