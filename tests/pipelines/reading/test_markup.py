"""Tables saved as web pages or as Excel's XML."""

import quopri

import pytest

from sparewise.schemas import InputError
from support.reading import read_text

PAGE = """<html><head><style>td { color: red }</style></head><body>
<table><tr><td colspan=3>Stock &amp; stores</td></tr></table>
<table><tr><th>Ship<th>NIIN<th>On<br>hand</tr>
<tr><td rowspan=2>S</td><td><b>A\u00c9-1</b></td><td>2</td></tr>
<tr><td>B-2<td>&nbsp;3</table></body></html>"""
ARCHIVE = (
    b'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="x"\n\n--x\n'
    b'Content-Transfer-Encoding: quoted-printable\nContent-Type: text/html; charset="utf-8"\n\n'
    + quopri.encodestring(PAGE.encode())
    + b"\n--x--\n"
)
WORKBOOK = """<?xml version="1.0"?><Workbook><Worksheet ss:Name="Stock"><Table>
<Row ss:Index="2"><Cell ss:Index="2"><Data>NIIN</Data></Cell><Cell><Data>On hand</Data></Cell></Row>
<Row><Cell/><Cell><Data>A\u00c9-1</Data></Cell><Cell><Data ss:Type="Number">2</Data></Cell></Row>
<Row><Cell ss:Index="2"><Data>B-2</Data></Cell><Cell><Data ss:Type="Number">3</Data></Cell></Row>
</Table></Worksheet></Workbook>"""


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.xls", PAGE),
        ("a.xls", PAGE.encode("utf-16")),
        ("EXPORT.MHTML", ARCHIVE),
        ("a.xls", WORKBOOK),
    ],
    ids=["page", "utf-16", "archive", "workbook"],
)
def test_each_form_gives_the_rows_as_excel_numbers_them(tmp_path, name, content):
    read = read_text(tmp_path, content, name=name)
    assert read.values("row_number", "niin", "on_hand") == [(3, "A\u00c9-1", 2), (4, "B-2", 3)]


def test_an_amount_merged_down_is_a_fault(tmp_path):
    page = "<table><tr><th>niin<th>on_hand<tr><td>A<td rowspan=2>4<tr><td>B</table>"
    assert read_text(tmp_path, page, name="a.xls").fault_places == [(3, "on_hand")]


def test_a_page_that_is_cut_off_is_refused(tmp_path):
    with pytest.raises(InputError, match="no whole table"):
        read_text(tmp_path, PAGE.partition("<tr><td>B")[0], name="a.xls")
