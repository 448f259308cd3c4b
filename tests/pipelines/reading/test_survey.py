import errno
from pathlib import Path

import pytest

from sparewise.pipelines import reading
from sparewise.schemas import InputError, TemporaryError

STOCK = "niin,on_hand\nA,1\n"


def survey(folder, files, **options):
    for name, text in files.items():
        (folder / name).write_text(text)
    return reading.survey([folder], **options)


@pytest.mark.parametrize(
    ("name", "header", "table"),
    [
        ("x.csv", "NSN,Parts per Block,Unit Price", "parts"),
        ("x.csv", "niin,quantity", "parts"),
        ("Spare Parts Stock.CSV", "niin,quantity,unit_cost", "stock"),
        ("parts.csv", "niin,on_hand", "stock"),
        ("stock.csv", "asset,niin,date,action,quantity", "events"),
        ("parts.txt", "asset,niin,date,action,quantity", "events"),
        ("x.tsv", "System Type\tNIIN\tPart MTBF\tParts per System", "failure_metrics"),
        ("x.csv", "NIIN,Part Energized Time,Non-Critical Part Failures", "failure_metrics"),
        ("x.csv", "NIIN,Part MTBF (hrs)", "failure_metrics"),
        ("x.csv", "Block ID,Parent ID,Name", "rbd"),
        ("x.csv", "niin,block_id,PART-IMPACT,BlockImpact", "impact"),
        ("x.csv", "asset,niin,installed_on,failed", "installations"),
        ("x.csv", "niin,age_hours,failed,quantity", "lifetimes"),
    ],
)
def test_tables_are_recognised_by_their_columns(tmp_path, name, header, table):
    (source,) = survey(tmp_path, {name: header + "\n"}).sources
    assert source.table == table


@pytest.mark.parametrize(
    ("name", "header", "message"),
    [
        ("x.csv", "block_id,parnet_id,installed", "rbd table.*Did you mean 'parnet_id'"),
        ("stock.csv", "niin,shelf", "no column on_hand"),
        ("x.csv", "niin,qauntity", "Did you mean 'qauntity' as quantity"),
        ("x.csv", "uic,jcn,date_maintenance_action,niin,acton", "Did you mean 'acton' as action"),
        ("x.csv", "asset,niin,action,quantity", "events.*no column date"),
        ("x.csv", "niin,energized_hours", "no column total_failures"),
        ("x.csv", "niin,quantity,on_hand", "fits both parts and stock"),
        ("rbd.csv", "Kennung,Oberblock", "rbd table.*no column block_id"),
        ("x.csv", "niin,MTBF (cycles)", r"'MTBF \(cycles\)'.* It counts cycles"),
        ("parts.csv", '"niin,quantity"', "all its headers in one column"),
        ("stock.ods", "", "Save it as one"),
    ],
)
def test_a_file_meant_as_a_table_is_never_dropped(tmp_path, name, header, message):
    with pytest.raises(InputError, match=message):
        survey(tmp_path, {name: header + "\n"})


def test_warnings(tmp_path):
    files = {
        "people.csv": "name,phone\nA,1\n",
        "rbd.pdf": "%PDF",
        "tree.csv": "block_id,parent_id,requried\n",
        "parts.csv": "niin,quantity,mtbf\n",
    }
    found = survey(tmp_path, files)
    notices = [*found.notices, *(each for source in found.sources for each in source.notices)]
    warnings = "\n".join(notice.text for notice in notices)
    assert "people.csv matches no table" in warnings
    assert "rbd.pdf is not a CSV" in warnings
    assert "'requried' is not read. Did you mean 'required'?" in warnings
    assert "has the columns of failure_metrics too" in warnings


def test_what_a_folder_ignores(tmp_path):
    ignored = [".hidden.csv", "~$stock.xlsx", "README.md", "x.duckdb.wal", "skipped.csv"]
    (tmp_path / "old").mkdir()
    files = dict.fromkeys([*ignored, "old/stock.csv", "kept.csv"], STOCK)
    files["spares.csv"] = "niin,nomenclature,on_hand,spares\nA,x,0,2\n"
    found = survey(tmp_path, files, skip=[tmp_path / "skipped.csv"])
    assert ([source.label for source in found.sources], found.notices) == (["kept.csv"], ())
    with pytest.raises(InputError, match="taken for a plan"):
        reading.survey([tmp_path / "spares.csv"], table="stock")


def test_fingerprint_follows_content_and_mapping_but_not_the_name(tmp_path):
    files = {"a.csv": STOCK, "b.csv": STOCK, "c.csv": STOCK + "B,1\n", "d.csv": STOCK}
    files["sparewise.toml"] = '[[source]]\nfile = "D.*"\nconstants.system = "X"\n'
    a, b, c, d = survey(tmp_path, files).sources
    assert a.fingerprint == b.fingerprint
    assert len({a.fingerprint, c.fingerprint, d.fingerprint}) == 3
    assert (a.names_system, d.names_system) == (False, True)


def test_a_missing_path_gets_a_suggestion(tmp_path):
    (tmp_path / "stock.csv").write_text(STOCK)
    with pytest.raises(InputError, match=r"Did you mean 'stock\.csv'"):
        reading.survey([tmp_path / "stok.csv"])


def test_a_locked_file_is_a_temporary_fault(tmp_path, monkeypatch):
    def locked(*_):
        raise OSError(errno.EBUSY, "Device or resource busy")

    (tmp_path / "stock.csv").write_text(STOCK)
    monkeypatch.setattr(Path, "open", locked)
    with pytest.raises(TemporaryError, match="locked"):
        reading.survey([tmp_path])
