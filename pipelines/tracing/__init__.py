"""Following a stored plan back to its records, and comparing two plans."""

from .diff import DiffResult, compare_plans
from .explain import ExplainResult, explain_niin

__all__ = ["DiffResult", "ExplainResult", "compare_plans", "explain_niin"]
