import csv
import gzip
import io
from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sparewise.pipelines import reading
from sparewise.pipelines.reading import cells, delimited
from sparewise.schemas import InputError, TemporaryError
from support.reading import read_text

seeded = settings(derandomize=True, deadline=None, max_examples=60, database=None)
PARTS = "niin,nomenclature,quantity\n"
LOG = "asset,niin,action,date\n"


@pytest.fixture
def small_blocks(monkeypatch):
    monkeypatch.setattr(delimited, "BLOCK_BYTES", 256)


@pytest.mark.parametrize(
    "names",
    [
        ['PIPE 2" LONG', 'PIPE 3"', "NUT"],
        ['"BIG PUMP', "NUT", "BOLT"],
        ['"BIG PUMP', "NUT", 'PIPE 3"'],
        ['"A" FRAME', '"', '"'],
    ],
)
def test_stray_quotes_are_text_and_swallow_no_row(tmp_path, names):
    rows = "".join(f"P{n},{name},{n}\n" for n, name in enumerate(names))
    read = read_text(tmp_path, PARTS + rows)
    assert read.values("nomenclature", "quantity") == list(zip(names, range(3), strict=True))


def test_a_cell_of_several_lines_is_one_row_even_across_blocks(tmp_path, small_blocks):
    rows = "".join(f'P{n},"one, two\r\n""three""\r\nfour",{n}\r\n' for n in range(60))
    read = read_text(tmp_path, PARTS + rows)
    assert read.values("row_number", "quantity") == [(n + 2, n) for n in range(60)]
    assert set(read.values("nomenclature")) == {'one, two\n"three"\nfour'}


@seeded
@given(st.lists(st.text('ab ,;"\n\u00e9', max_size=8), min_size=1, max_size=6), st.booleans())
def test_what_the_csv_module_writes_is_read_back(tmp_path_factory, remarks, quote_all):
    rows = [["niin", "on_hand", "system"], *([f"P{n}", n, s] for n, s in enumerate(remarks))]
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL).writerows(rows)
    read = read_text(tmp_path_factory.mktemp("csv"), text.getvalue())
    assert read.raw["system"].fill_null("").to_list() == remarks


def test_short_rows_are_padded_and_long_ones_are_faults(tmp_path):
    read = read_text(tmp_path, "niin,quantity,unit_cost\nA,1\nB,1,1,200\nC,1,5,,\n")
    assert read.values("niin", "unit_cost") == [("A", None), ("C", 5)]
    assert read.faults.select("row_number", "value").rows() == [(3, "200")]


def test_a_row_shifted_into_a_blank_last_column_is_warned_of(tmp_path):
    text = "niin,quantity,unit_cost,weight\n" + "A,1,5,\n" * 5 + "B,1,1,200,\n"
    assert "row 7 has more cells" in read_text(tmp_path, text).notes


@pytest.mark.parametrize("last", ["C,1", 'C,1,"1,2'])
def test_a_file_cut_off_in_mid_row_is_a_fault(tmp_path, last):
    read = read_text(tmp_path, f"niin,quantity,unit_cost\nA,1,5\nB,1,6\n{last}")
    assert read.values("niin") == ["A", "B"]
    assert "the file stops in the middle of this row" in read.faults["reason"]


@pytest.mark.parametrize(
    "closing",
    [
        "Total,,6",
        ",Grand Total:,6",
        "A Total,,1",
        ",,6",
        "Page 1 of 1",
        "2021-01-15,Page 1,",
        "(3 rows affected)",
        "Printed on 2021-01-15 by supply",
        "-----,-----,-----",
        "Pump parts report 2",
        "NIIN,Nomenclature,Quantity",
    ],
)
def test_report_furniture_is_skipped(tmp_path, closing):
    read = read_text(tmp_path, f"Pump parts report 1\n{PARTS}A,x,1\nB,y,2\n\nC,z,3\n{closing}\n")
    assert read.values("row_number", "niin") == [(3, "A"), (4, "B"), (6, "C")]
    assert read.faults.is_empty()


@pytest.mark.parametrize("row", [",Total pressure probe,1", ",,7", "D,Total,"])
def test_a_part_that_lacks_a_cell_is_not_taken_for_a_total(tmp_path, row):
    assert read_text(tmp_path, f"{PARTS}A,x,1\nB,y,2\nC,z,3\n{row}\n").faults.height == 1


def test_a_block_may_be_called_total(tmp_path):
    read = read_text(tmp_path, "block_id,parent_id\nTotal,\nSum,Total\n")
    assert read.values("block_id") == ["Total", "Sum"]


def test_a_header_repeated_in_another_order_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"row 3.*another order"):
        read_text(tmp_path, "niin,on_hand\n1,2\non_hand,niin\n3,4\n")


def test_a_second_table_below_the_first_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"row 4.*another table"):
        read_text(tmp_path, "niin,on_hand\nA,1\n\nblock_id,parent_id\n1,2\n")


def test_prices_in_two_currencies_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"prices in \$ and EUR"):
        read_text(tmp_path, "niin,quantity,price\nA,1,$5\nB,1,5 \u20ac\n")


def test_repeated_columns_must_agree_or_be_chosen(tmp_path):
    assert read_text(tmp_path, "niin,on_hand,on_hand\nA,1,1\n").values("on_hand") == [1]
    with pytest.raises(InputError, match=r"on_hand \(2\)"):
        read_text(tmp_path, "niin,on_hand,on_hand\nA,1,2\n")
    for header, value in (("on_hand", 1), ("on_hand (2)", 2)):
        choice = f'columns.on_hand = "{header}"'
        assert read_text(tmp_path, "niin,on_hand,on_hand\nA,1,2\n", choice).values("on_hand") == [
            value
        ]


def test_code_pages(tmp_path):
    western = read_text(tmp_path, f"{PARTS}A,Düse €,1\n".encode("cp1252"))
    assert western.values("nomenclature") == ["Düse €"]
    assert "set encoding" in western.notes
    mixed = read_text(tmp_path, f"{PARTS}A,D\u00fcse ".encode() + b"\xe9,1\n")
    assert mixed.values("nomenclature") == ["D\u00fcse \u00e9"]
    cyrillic = read_text(tmp_path, f"{PARTS}A,Клапан,1\n".encode("cp1251"), 'encoding = "cp1251"')
    assert cyrillic.values("nomenclature") == ["Клапан"]


@pytest.mark.parametrize(
    ("delimiter", "written", "meant"),
    [
        (";", ["1,234", "2,5"], [1.234, 2.5]),
        (";", ["1.234", "2,5"], [1234, 2.5]),
        (";", ["1,234", "2.5"], [1234, 2.5]),
        (";", ["1.234", "1.234.567"], [1234, 1234567]),
        (",", ['"1,234"', "7"], [1234, 7]),
        ("\t", ["1.234", "7"], [1.234, 7]),
        (";", ["1,234", "7"], None),
        (";", ["1.234", "7"], None),
        ("\t", ["1,234", "7"], None),
        (";", ["1,234", "2,5", "2.5"], None),
        (",", ['"1,200"', '"1,300"', '"1,5"'], None),
    ],
)
def test_the_decimal_mark_is_decided_once_for_a_column(tmp_path, delimiter, written, meant):
    text = "".join(f"{a}{delimiter}{b}\n" for a, b in [("niin", "mtbf"), *enumerate(written)])
    if meant:
        assert read_text(tmp_path, text).values("mtbf_hours") == meant
    else:
        with pytest.raises(InputError, match="Set decimal"):
            read_text(tmp_path, text)


def test_a_count_settles_its_own_mark_unless_it_is_whole_either_way(tmp_path):
    assert read_text(tmp_path, "niin\ton_hand\nA\t18,688\n").values("on_hand") == [18688]
    assert read_text(tmp_path, "niin;on_hand\nA;18.688\n").values("on_hand") == [18688]
    with pytest.raises(InputError, match="Set decimal"):
        read_text(tmp_path, "niin;on_hand\nA;2,000\nB;1,125\n")


@pytest.mark.parametrize(("last", "month"), [("13/02/2021", 2), ("02/13/2021", 1)])
def test_the_last_row_can_settle_the_date_order(tmp_path, small_blocks, last, month):
    read = read_text(tmp_path, LOG + "S,A,failure,01/02/2021\n" * 40 + f"S,A,failure,{last}\n")
    assert set(read.values("date")) == {datetime(2021, month, 3 - month), datetime(2021, 2, 13)}


@pytest.mark.parametrize(
    "dates", [["01/02/2021"], ["13/02/2021", "02/13/2021"], ["21-01-15", "21-03-30"]]
)
def test_a_column_that_cannot_settle_the_order_is_refused(tmp_path, dates):
    with pytest.raises(InputError, match=r"column date: .*date_format"):
        read_text(tmp_path, LOG + "".join(f"S,A,failure,{day}\n" for day in dates))


def test_f_is_not_guessed_to_mean_false(tmp_path):
    with pytest.raises(InputError, match="false or failed"):
        read_text(tmp_path, "niin,age_hours,failed\nA,1,F\nA,2,S\n")
    assert read_text(tmp_path, "niin,age_hours,failed\nA,1,F\nA,2,T\n").values("failed") == [0, 1]


UNREADABLE = {
    "is empty": b" \r\n",
    "binary": bytes(range(256)),
    "zero bytes": b"niin,on_hand\n" + b"A,1\n" * 2000 + b"\0" * 9,
    "gzip": gzip.compress(b"niin,on_hand\n" + b"A,1\n" * 50)[:-12],
    "cut off": "niin,on_hand\nA,1\n".encode("utf-16")[:-1],
    "web page": b"<html><table><tr><td>niin",
    "Excel workbook": b"PK\x03\x04 and no more",
    "password": b"\xd0\xcf\x11\xe0 and no more",
    "Parquet": b"PAR1 and no more",
    "1,000 columns": b"niin,on_hand" + b",x" * 999 + b"\n",
    "row 2: a cell is over the limit of 1 MB": b"niin,on_hand\n" + b"A" * 1_000_001 + b",1\n",
    "1 MB. Shorten": b'niin,on_hand\n"' + (b"A" * 99 + b"\n") * 10_100 + b'",1\n',
    "line of over 32 MB": gzip.compress(b"A" * 33_000_000, 1),
}


@pytest.mark.parametrize("cause", UNREADABLE)
def test_unreadable_files_are_refused_by_name(tmp_path, cause):
    with pytest.raises(InputError, match=rf"export\.csv.*{cause}"):
        read_text(tmp_path, UNREADABLE[cause])


def test_size_limit_holds_packed_or_not(tmp_path, monkeypatch):
    monkeypatch.setattr(cells, "MAX_FILE_BYTES", 1000)
    content = b"niin,on_hand\n" + b"A,1\n" * 500
    for written in (content, gzip.compress(content)):
        with pytest.raises(InputError, match="limit of 20 GB"):
            read_text(tmp_path, written)


def test_a_file_that_grows_while_it_is_read_is_a_temporary_fault(tmp_path):
    path = tmp_path / "stock.csv"
    path.write_text("niin,on_hand\nA,1\n")
    batches = reading.read_batches(reading.survey([path]).sources[0])
    next(batches)
    path.write_text("niin,on_hand\nA,1\nB,2\n")
    with pytest.raises(TemporaryError, match="changed while"):
        next(batches)


STARTS = [
    b"",
    b"\xff\xfe",
    b"\x1f\x8b",
    b"PK\x03\x04",
    b"PAR1",
    b"sep=",
    PARTS.encode(),
    LOG.encode(),
]
PIECES = [*(bytes([byte]) for byte in b',,,;"\n\n\r\t 1A.-\xe9\\'), b"Total", b"niin", b"1/2/21"]


@pytest.mark.slow
@settings(seeded, max_examples=150)
@given(st.sampled_from(STARTS), st.binary() | st.lists(st.sampled_from(PIECES)).map(b"".join))
def test_arbitrary_bytes_end_in_data_or_a_clear_error(tmp_path_factory, start, rest):
    path = tmp_path_factory.mktemp("bytes") / "export.csv"
    path.write_bytes(start + rest)
    try:
        survey = reading.survey([path])
        batches = [batch for source in survey.sources for batch in reading.read_batches(source)]
    except InputError as error:
        assert "export.csv" in str(error)
        return
    assert batches or survey.notices
    for batch in batches:
        left_out = batch.raw.height - batch.rows.height - batch.faults["row_number"].n_unique()
        assert bool(left_out) == any(each.code == "lines_without_a_part" for each in batch.notices)
