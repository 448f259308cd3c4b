"""Reading the small made-up inputs in tests/cases."""

from sparewise.pipelines import reading
from support.folders import ROOT
from support.reading import read_all, read_source

CASES = ROOT / "tests" / "cases"


def read_case(name):
    """Each source of a case, by its label."""
    return read_all(CASES / name)


def read_tables(folder):
    """Each source in a folder, by its table."""
    return {source.table: read_source(source) for source in reading.survey([folder]).sources}
