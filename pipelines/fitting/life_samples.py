"""Reading the gathered lives as arrays, and the rules that every life fit follows."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import polars as pl

from sparewise.models import Floats, Ints, lives

from ..store import Database

FEWEST_TO_FIT = 3
# The likelihood-ratio test rejects too readily on fewer.
FEWEST_TO_FLAG = 5
CHANGING = ("wear_out", "infant_mortality")
_LIVES_AT_ONCE = 1_000_000


def samples(
    database: Database, niins: pl.DataFrame, parts: Ints
) -> Iterator[tuple[Ints, lives.Sample]]:
    """The lives of these parts, a bounded number at a time, each batch numbered from 0."""
    batch = np.cumsum(niins["row_count"].to_numpy()[parts]) // _LIVES_AT_ONCE
    for number in np.unique(batch):
        some = parts[batch == number]
        rows = database.frame("rates/lives", parts=some.tolist())
        yield (
            some,
            lives.Sample(
                part=np.searchsorted(some, rows["part"].to_numpy()),
                entry_hours=rows["entry_hours"].to_numpy(),
                age_hours=rows["age_hours"].to_numpy(),
                failed=rows["failed"].to_numpy(),
                units=rows["units"].cast(pl.Float64).to_numpy(),
                last_good_hours=rows["last_good_hours"].to_numpy(),
                mode=rows["mode"].to_numpy(),
            ),
        )


def part_samples(
    database: Database, niins: pl.DataFrame, parts: Ints
) -> Iterator[tuple[int, lives.Sample]]:
    for some, sample in samples(database, niins, parts):
        for number, part in enumerate(some.tolist()):
            yield part, sample.of_part(number)


def estimates(failures: Ints, found: Floats) -> Iterator[dict[str, Any]]:
    """The fields of each fit, from a column of `found` with its shape, scale and p-value."""
    flagged = lives.discoveries(np.where(failures >= FEWEST_TO_FLAG, found[2], np.nan))
    for count, (shape, scale, p_value), changes in zip(
        failures, found.T.tolist(), flagged, strict=True
    ):
        if count < FEWEST_TO_FIT:
            yield {"no_estimate_reason": f"fewer than {FEWEST_TO_FIT} failures of known age"}
        elif np.isnan(shape):
            yield {"no_estimate_reason": "the failure ages fix no believable shape"}
        else:
            yield {
                "shape": shape,
                "scale_hours": scale,
                "constant_rate_p_value": p_value,
                "pattern": CHANGING[shape <= 1] if changes else "constant",
            }
