"""What the terminal shows. Results go to standard output, and all else to standard error."""

from .printing import Block, show, show_error, showing_progress, table

__all__ = ["Block", "show", "show_error", "showing_progress", "table"]
