"""Following a stored plan back to its records, and comparing two plans."""

from .comparing import DiffResult, compare_plans
from .explaining import ExplainResult, explain_niin
from .records import is_fit_of

__all__ = ["DiffResult", "ExplainResult", "compare_plans", "explain_niin", "is_fit_of"]
