"""What the terminal shows. Results go to standard output, and all else to standard error."""

from .printing import show, show_bytes, show_error
from .progress_bars import showing_progress

__all__ = ["show", "show_bytes", "show_error", "showing_progress"]
