"""A sample gives the same plan however it was saved."""

from pathlib import Path

import duckdb
import pytest

import sparewise
from support.resaving import DATE_FORMS, FORMS, resave

RADAR = Path(__file__).parents[2] / "sample_data" / "radar"


def plan(folder, scratch):
    sparewise.ingest(folder, db=scratch / "store.duckdb")
    found = sparewise.spares(db=scratch / "store.duckdb", days=90, probability=0.85)
    return found.spares, found.probability


def stored(folder, scratch):
    """All that a plan is made from."""
    sparewise.ingest(folder, db=scratch / "store.duckdb")
    with duckdb.connect(scratch / "store.duckdb", read_only=True) as client:
        return [
            client.sql(
                f"SELECT * EXCLUDE (file_id, row_number) FROM {table} ORDER BY ALL"
            ).fetchall()
            for table in ("core.parts", "core.rbd", "core.impact", "core.failure_metrics")
        ]


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return stored(RADAR, tmp_path_factory.mktemp("clean"))


# The radar tables have no dates. The reader's own tests cover those forms.
@pytest.mark.slow
@pytest.mark.parametrize("form", [form for form in FORMS if form not in DATE_FORMS])
def test_the_radar_is_stored_the_same(tmp_path, clean, form):
    assert all(clean)
    assert stored(resave(RADAR, tmp_path / "resaved", form), tmp_path) == clean


@pytest.mark.slow
def test_block_ids_match_across_tables_when_only_some_lost_their_zeros(tmp_path):
    def plan_with(name, parts_ids, parent_id):
        folder = tmp_path / name
        folder.mkdir()
        files = {
            "rbd": f"block_id,parent_id,installed,required\n007,,1,1\n010,{parent_id},2,1\n",
            "parts": "block_id,niin,quantity\n{},009858983,1\n{},PUMP,1\n".format(*parts_ids),
            "metrics": "niin,mtbf_hours\n9858983,3000\npump,1000\n",
        }
        for table, text in files.items():
            (folder / f"{table}.csv").write_text(text)
        return plan(folder, folder)

    assert plan_with("mixed", ("7", "10.0"), "7") == plan_with("clean", ("007", "010"), "007")
