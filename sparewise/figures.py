"""The names that terminal/summaries.py and terminal/fits.py import from here."""

from .wording.figures import amount, figure, percent, target_percent

__all__ = ["amount", "figure", "percent", "target_percent"]
