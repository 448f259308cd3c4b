"""The least purchase for a model, by whichever method it needs."""

from sparewise.models import Terms

from .exact_search import Search, search_exactly
from .scenarios import is_simulated
from .simulated_search import search_by_simulation
from .system_model import SystemModel


def search_for_list(model: SystemModel, terms: Terms, time_limit: float | None) -> Search:
    if is_simulated(model):
        return search_by_simulation(model, terms, time_limit)
    return search_exactly(model, terms)
