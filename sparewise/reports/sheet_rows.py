"""Writing a sheet's rows straight into its XML, which XlsxWriter does several times more slowly."""

import math
import re
from collections.abc import Sequence
from html import escape
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from .plain_text import visible

Columns = Sequence[Sequence[Any]]

_CELL_LETTERS = 32_000
_MOST_ROWS = 1_048_575
_PATTERN_ROW = re.compile(r'<row r="2".*?</row>')
_BLANK_CELL = re.compile(r'<c r="([A-Z]+)2" s="(\d+)"/>')
_LAST_ROW = re.compile(r'(?<=<dimension ref="A1:)([A-Z]+)2')
# Excel reads _x0041_ as a character's code, and XML allows neither of the last two.
_TO_CODE = re.compile("_(?=x[0-9A-Fa-f]{4}_)|[\ufffe\uffff]")


def with_rows(workbook: bytes, sheets: Sequence[Columns]) -> bytes:
    """Each sheet has a heading and one row of blank cells, whose formats the new rows take."""
    bodies = {f"xl/worksheets/sheet{n}.xml": columns for n, columns in enumerate(sheets, start=1)}
    content = BytesIO()
    with ZipFile(BytesIO(workbook)) as old, ZipFile(content, "w") as new:
        for part in old.infolist():
            xml = old.read(part)
            if part.filename in bodies:
                xml = _filled(xml.decode(), bodies[part.filename]).encode()
            new.writestr(part, xml, ZIP_DEFLATED, compresslevel=3)
    return content.getvalue()


def _filled(sheet: str, columns: Columns) -> str:
    (pattern,) = _PATTERN_ROW.findall(sheet)
    numbers = [str(row + 2) for row in range(min(len(columns[0]), _MOST_ROWS))]
    cells = [
        [
            content and f'<c r="{letter}{number}" s="{style}"{content}</c>'
            for number, content in zip(numbers, map(_content, values), strict=False)
        ]
        for (letter, style), values in zip(_BLANK_CELL.findall(pattern), columns, strict=True)
    ]
    rows = (f'<row r="{n}">{"".join(row)}</row>' for n, *row in zip(numbers, *cells, strict=True))
    sheet = _LAST_ROW.sub(rf"\g<1>{len(numbers) + 1}", sheet, count=1)
    return sheet.replace(pattern, "".join(rows))


def _content(value: Any) -> str:
    """A cell's XML from its type onwards, or nothing for an empty cell."""
    if isinstance(value, str):
        text = _TO_CODE.sub(lambda x: f"_x{ord(x[0]):04X}_", visible(value)[:_CELL_LETTERS])
        return f' t="inlineStr"><is><t xml:space="preserve">{escape(text, False)}</t></is>'
    return "" if value is None or not math.isfinite(value) else f"><v>{value:.16G}</v>"
