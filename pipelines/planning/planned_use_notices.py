"""What a result says of the preventive and no-fault draws that it does not cover."""

import numpy as np

from sparewise.models import Floats
from sparewise.schemas import Notice, notices

from .system_model import SystemModel

_NOTABLE_UNITS = 0.05


def planned_use_notices(
    model: SystemModel, hours: Floats | float, period: str = "the deployment"
) -> list[Notice]:
    names = model.niins["niin"]
    if model.settings.planned:
        is_short = model.reserved > model.niins["on_hand"].to_numpy()
        return notices.availability.PLANNED_USE_NOT_STOCKED.naming(names.filter(is_short).to_list())
    expected = model.planned_per_hour * hours * model.lists
    if expected.sum() < _NOTABLE_UNITS:
        return []
    most_first = np.argsort(-expected, kind="stable")[: np.count_nonzero(expected)]
    return notices.availability.PLANNED_USE_LEFT_OUT.naming(
        names.gather(most_first).to_list(), units=f"{expected.sum():,.1f}", period=period
    )
