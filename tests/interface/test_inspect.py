import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from sparewise import inspect
from sparewise.cli import app
from sparewise.schemas import InputError
from support.reading import read_all, read_one

EXPORTS = Path(__file__).parents[2] / "sample_data" / "exports"


def test_a_foreign_log_shows_what_is_assumed_and_its_draft_completes_it(tmp_path):
    (tmp_path / "3m.csv").write_bytes((EXPORTS / "navy_3m.csv").read_bytes())
    (file,) = inspect(tmp_path).files
    assert (file.table, file.header_row, file.constants) == ("events", 1, {"action": "failure"})
    assert (file.columns["asset"], file.columns["job_id"]) == ("uic", "jcn")
    edited = file.source_block.replace('# date_format.date = "?"', 'date_format.date = "YYDDD"')
    (tmp_path / "sparewise.toml").write_text(edited)
    assert read_one(tmp_path).rows.height == 10


@pytest.mark.parametrize(
    "header", ["Equipment,Completed,Part No,WO Type,Qty", "Station,Date Closed,Part No,Notes,Qty"]
)
def test_work_orders_with_a_part_and_a_quantity_are_not_taken_for_a_parts_list(tmp_path, header):
    (tmp_path / "export.csv").write_text(f"{header}\nT1,2022-02-17,FLT-20,Corrective,1\n")
    (file,) = inspect([tmp_path]).files
    assert (file.table, file.columns["date"]) == ("events", header.split(",")[1])
    assert 'action = "Station"' not in file.source_block


def test_drafts_of_mapped_files_read_them_as_before(tmp_path):
    for path in EXPORTS.glob("*.csv"):
        (tmp_path / path.name).write_bytes(path.read_bytes())
    blocks = [file.source_block for file in inspect(EXPORTS).files]
    (tmp_path / "sparewise.toml").write_text("\n".join(blocks))
    before, after = (
        {name: read.rows.rows() for name, read in read_all(folder).items()}
        for folder in (EXPORTS, tmp_path)
    )
    assert after == before


def test_a_draft_lists_unknown_codes_and_survives_awkward_names(tmp_path):
    (tmp_path / "it's [1].csv").write_text(
        'asset,"n\\i""in\x1b",niin,date,action\nS,x,A,2021-01-01,PM 01\nS,x,A,2021-01-01,failure\n'
    )
    block = inspect(tmp_path).files[0].source_block
    assert "action (2 rows): PM 01 1, failure 1" in block
    (tmp_path / "sparewise.toml").write_text(block)
    assert read_one(tmp_path).values("action") == ["failure", "failure"]


def test_the_command_reports_every_file_and_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {"empty.csv": "", "people.csv": "a,b\n", "tree.csv": "block_id,parnet_id,installed\n"}
    for name, text in files.items():
        Path(name).write_text(text)
    shown = CliRunner().invoke(app, ["inspect", "."])
    assert shown.exit_code == 0
    assert "empty.csv: cannot be read" in shown.stdout
    assert "people.csv: matches no table" in shown.stdout
    assert '# columns.parent_id = "parnet_id"' in shown.stdout
    answer = json.loads(CliRunner().invoke(app, ["inspect", ".", "--json"]).stdout)
    assert [file["table"] for file in answer["files"]] == [None, None, "rbd"]
    assert {path.name for path in tmp_path.iterdir()} == set(files)


def test_a_folder_without_tables_is_an_error(tmp_path):
    with pytest.raises(InputError, match="no table to inspect"):
        inspect(tmp_path)
