"""The command line validates with pandera, but does not wait for pandas."""

import subprocess
import sys

import pytest

from support.stores import plant

SCRIPT = """
import contextlib, sys
import polars as pl
from sparewise.cli import main
from sparewise.pipelines.reading.schema_checks import pooled_schema_check

with contextlib.suppress(SystemExit):
    main()
print("pandera" in sys.modules, "pandas" in sys.modules)

import pandas
from pandera.errors import SchemaErrors
from sparewise.schemas import tables

columns = tables.TABLES["stock"].columns
blank = pl.DataFrame([pl.Series(each.name, [None], each.dtype) for each in columns])
try:
    with pooled_schema_check() as check:
        for on_hand in (1, -1):
            check("stock", blank.with_columns(niin=pl.lit("A"), on_hand=pl.lit(on_hand, pl.Int64)))
except SchemaErrors as refusal:
    print(refusal.failure_cases["failure_case"].to_list())
"""


@pytest.mark.slow
def test_a_load_imports_no_pandas_and_the_schema_still_refuses_a_bad_row():
    command = [sys.executable, "-c", SCRIPT, "ingest", plant()]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert output.splitlines()[-2:] == ["True False", "['-1']"]
