"""What must be known of a workbook before it is loaded, or is lost in loading it.

fastexcel holds a sheet as a full rectangle, so one stray cell far away can exhaust memory. It
also reads error cells, formulas never calculated and merged cells as blank, which would silently
take a column's default.
"""

import posixpath
import re
import struct
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree

from sparewise.schemas import InputError

from . import cells

MAX_UNPACKED_BYTES = 2 * 10**9
MAX_SHEET_CELLS = 60_000_000  # 32 bytes each in memory, which is the same 2 GB
_CHUNK_BYTES = 2**23

_FILLED_CELL = re.compile(rb' r="([A-Z]+)([0-9]+)"[^<>]*(?<!/)>(?!</)')
_ERROR_CELL = re.compile(
    rb"""t="e"[^<>]*>(?:<[^<>]*f\b[^<>]*>(?:[^<]*</[^<>]*f>)?)?<(?:\w+:)?v>([^<]*)"""
)
_FORMULA_WITHOUT_VALUE = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_MERGE = re.compile(rb'mergeCell ref="([A-Z]+)([0-9]+):[A-Z]+([0-9]+)"')
# The BOOLERR and FORMULA records of an .xls file, holding any error but #N/A.
_XLS_ERROR = re.compile(
    rb"\x05\x02\x08\x00.{6}[\x00\x07\x0f\x17\x1d\x24]\x01"
    rb"|\x06\x00.{8}\x02\x00[\x00\x07\x0f\x17\x1d\x24]\x00{3}\xff\xff",
    re.DOTALL,
)


@dataclass
class SheetScan:
    """Rows count from 1 and columns from 0. `marks` is the text for cells that load as blank."""

    marks: dict[int, dict[int, str]] = field(default_factory=dict)
    merged_down: list[tuple[int, int, int]] = field(default_factory=list)


def xls_has_errors(content: bytes) -> bool:
    return _XLS_ERROR.search(content) is not None


def check_xls_is_whole(content: bytes) -> None:
    """Raise an error unless every sector in use is present, and in one chain only.

    Otherwise fastexcel panics aloud. The layout is that of
    Microsoft's [MS-CFB]: a header that lists the sectors of a table of links between sectors.
    """
    size = 1 << min(content[30], 12)
    sector_count = (len(content) - 1) // size

    def numbers(sector: int) -> list[int]:
        return list(struct.unpack_from(f"<{size // 4}i", content, (sector + 1) * size))

    header = list(struct.unpack_from("<128i", content))
    table_sectors, more = header[19:], header[17]
    for _ in range(min(header[18], sector_count)):
        *listed, more = numbers(more)
        table_sectors += listed
    links = [link for sector in table_sectors if sector >= 0 for link in numbers(sector)]
    followed = [link for link in (header[12], *links[:sector_count]) if link >= 0]
    if max(followed) >= sector_count or len(set(followed)) < len(followed):
        raise ValueError("a sector is missing or is linked to twice")
    directory_sector = header[12]
    while directory_sector >= 0:
        numbers(directory_sector)  # some writers leave a last sector short, but never this one
        directory_sector = links[directory_sector]


def scan_xlsx(path: Path, is_wanted: Callable[[str], bool]) -> dict[str, SheetScan]:
    """Each sheet's scan, by name. Refuses a workbook that is past a limit."""
    with zipfile.ZipFile(path) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{path.name} unpacks past the limit of 2 GB for a workbook. Save it as CSV."
            )
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(
                f"{path.name} is a zip archive, but not an .xlsx workbook. Unpack it, or save it "
                "as .xlsx or CSV."
            )
        sheets = dict(_sheet_members(archive))
        # Reading a member to its end proves that it is no larger than it claims.
        for member in {*archive.namelist()} - {*sheets.values()}:
            with archive.open(member) as stream:
                while stream.read(_CHUNK_BYTES):
                    pass
        return {
            name: _scan_sheet(_whole_rows(archive, member, path), f"{path.name}, sheet {name}")
            if is_wanted(name)
            else SheetScan()
            for name, member in sheets.items()
        }


def _sheet_members(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    def parsed(member: str) -> ElementTree.Element:
        with archive.open(member) as stream:
            return ElementTree.fromstring(stream.read(4 * _CHUNK_BYTES))

    members = {name.casefold(): name for name in archive.namelist()}
    targets = {
        link.attrib["Id"]: posixpath.normpath(posixpath.join("xl", link.attrib["Target"]))
        for link in parsed("xl/_rels/workbook.xml.rels")
    }
    for sheet in parsed("xl/workbook.xml").iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.attrib.items() if key.endswith("}id")), "")
        target = targets.get(link, "").casefold()
        if target and not re.search("(chart|dialog|macro)sheets/", target):
            yield sheet.attrib["name"], members[target.lstrip("/")]


def _whole_rows(archive: zipfile.ZipFile, member: str, path: Path) -> Iterator[bytes]:
    rest = b""
    with archive.open(member) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            whole, end, rest = (rest + chunk).rpartition(b"row>")
            if len(rest) > 8 * _CHUNK_BYTES:
                raise InputError(
                    f"{path.name} has a row far past the limit of 1 MB for a cell. Shorten it."
                )
            yield whole + end
    yield rest


def _scan_sheet(chunks: Iterator[bytes], label: str) -> SheetScan:
    scan, height, width = SheetScan(), 0, 0

    def mark(xml: bytes, inside: int, text: str) -> None:
        start = xml.rfind(b"<", 0, xml.rfind(b' r="', 0, xml.find(b">", inside) + 1) + 1)
        tag = xml[start : xml.find(b">", start) + 1]
        # A formula that gives "" has a value, and says so with its type.
        if (place := _FILLED_CELL.search(tag)) and b't="str"' not in tag:
            scan.marks.setdefault(_column_index(place[1]), {})[int(place[2])] = text

    for xml in chunks:
        if filled := _FILLED_CELL.findall(xml):
            letters, rows = map(set, zip(*filled, strict=True))
            width = max(width, 1 + max(map(_column_index, letters)))
            height = max(height, *map(int, rows))
        if width > cells.MAX_COLUMNS:
            raise cells.too_many_columns(label)
        if width * height > MAX_SHEET_CELLS:
            raise InputError(
                f"{label} spans {height:,} rows by {width:,} columns, which unpacks past the "
                "limit of 2 GB for a workbook. Delete stray cells, or save it as CSV."
            )
        for found in _ERROR_CELL.finditer(xml):
            mark(xml, found.start(), found[1].decode())
        for found in _FORMULA_WITHOUT_VALUE.finditer(xml):
            mark(xml, found.start(), "#UNCALCULATED!")
        scan.merged_down += [
            (_column_index(letters), int(first), int(last))
            for letters, first, last in _MERGE.findall(xml)
            if first != last
        ]
    return scan


def _column_index(letters: bytes) -> int:
    number = 0
    for letter in letters[:5]:
        number = number * 26 + letter - ord("A") + 1
    return number - 1
