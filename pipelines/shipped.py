"""The data folders that ship with the code. They lie beside `pipelines`, installed or not."""

from pathlib import Path

SQL_FOLDER = Path(__file__).parent.parent / "sql"
SAMPLES_FOLDER = Path(__file__).parent.parent / "sample_data"
