"""The flags of `replacement`."""

from pydantic import Field

from .flags import FitSettings


class ReplacementSettings(FitSettings):
    cost_ratio: float = Field(
        gt=0, le=1e9, description="The cost of a failure over that of a planned change, such as 5."
    )
