"""Input folders for tests."""

import textwrap
from pathlib import Path

ROOT = Path(__file__).parents[2]
RADAR = ROOT / "sample_data" / "radar"
PUBLISHED_STOCK = ROOT / "docs" / "validation" / "radar_published_stock.csv"


def write_folder(name="data", /, **tables):
    """Write each text as NAME.csv, or as sparewise.toml for `toml`, under the working folder."""
    folder = Path(name)
    folder.mkdir(exist_ok=True)
    for table, text in tables.items():
        path = folder / ("sparewise.toml" if table == "toml" else f"{table}.csv")
        path.write_text(textwrap.dedent(text).strip() + "\n", encoding="utf-8")
    return folder
