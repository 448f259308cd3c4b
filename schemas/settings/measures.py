"""What a spares list can be measured in."""

from typing import Literal

Measure = Literal["count", "cost", "weight", "volume"]

MEASURE_COLUMNS: dict[Measure, str] = {"cost": "unit_cost", "weight": "weight", "volume": "volume"}
"""The parts list's column for each. Its cap is `max_<measure>`, and its sum `total_<measure>`."""
