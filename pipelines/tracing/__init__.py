"""Following a stored plan back to its records, and comparing two plans."""

from ..planning import is_fit_of  # TRANSITION: until the report takes it from planning.
from .diff import DiffResult, compare_plans
from .explain import ExplainResult, explain_niin

__all__ = ["DiffResult", "ExplainResult", "compare_plans", "explain_niin", "is_fit_of"]
