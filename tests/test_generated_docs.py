"""The data dictionary and the list of notices are complete, and what `make docs` would write."""

import runpy
from types import SimpleNamespace

import duckdb
import pytest

from sparewise.schemas.notices import KINDS
from support.folders import ROOT

dictionary = SimpleNamespace(**runpy.run_path(str(ROOT / "docs" / "data_dictionary.py")))
notice_codes = SimpleNamespace(**runpy.run_path(str(ROOT / "docs" / "notice_codes.py")))


@pytest.fixture
def db(tmp_path):
    return dictionary.empty_store(tmp_path)


def undescribed(db):
    relations = [relation for chapter in dictionary.chapters(db).values() for relation in chapter]
    return [relation.name for relation in relations if not relation.description] + [
        f"{relation.name}.{column.name}"
        for relation in relations
        for column in relation.columns
        if not column.meaning
    ]


def test_every_table_and_column_has_a_meaning(db):
    missing = undescribed(db)
    assert not missing, f"Write a COMMENT ON under the CREATE, for {', '.join(missing)}"


def test_a_table_that_nobody_described_is_found_and_still_listed(db):
    with duckdb.connect(db) as client:
        client.execute("CREATE TABLE out.bare (niin VARCHAR, size INTEGER)")
    assert [name for name in undescribed(db) if "bare" in name] == ["out.bare", "out.bare.size"]
    assert "### out.bare" in dictionary.page(db)


def test_the_dictionary_is_current(db):
    assert dictionary.page(db) == dictionary.PAGE.read_text(encoding="utf-8"), "Run make docs"


def test_the_list_of_notices_is_current():
    assert notice_codes.page() == notice_codes.PAGE.read_text(encoding="utf-8"), "Run make docs"


def test_the_list_of_notices_has_every_code():
    page = notice_codes.page()
    assert [code for code in KINDS if page.count(f"\n| `{code}` |") != 1] == []


def test_a_template_cannot_break_its_table():
    assert notice_codes.cell("{row_count:,} of a|b in *.csv") == r"*row count* of a\|b in \*.csv"
