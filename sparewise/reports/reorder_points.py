"""The reorder points of consumables, as a flat file for a storeroom's system."""

from contextlib import suppress
from pathlib import Path

from sparewise.pipelines import availability

from .csv_text import csv_bytes
from .files import replacing

_HEADER = ("niin", "site", "reorder_point", "order_quantity", "maximum_stock")


def write_reorder_points(result: availability.EchelonsResult, path: Path) -> list[Path]:
    """Writes no file where there is no consumable, and removes one left by an earlier run."""
    rows = [
        (site.niin, site.base or "depot", point, lot, point + lot)
        for site in result.stock
        if (point := site.reorder_point) is not None and (lot := site.order_quantity) is not None
    ]
    if not rows:
        with suppress(OSError):
            if path.read_bytes().removeprefix(b"\xef\xbb\xbf").startswith(csv_bytes(_HEADER, [])):
                path.unlink()
        return []
    with replacing(path) as draft:
        draft.write_bytes(csv_bytes(_HEADER, rows))
    return [path]
