"""From a text file in any usual encoding, packed or not, to blocks of UTF-8 lines."""

import codecs
import gzip
import zlib
from collections.abc import Iterator
from pathlib import Path

from sparewise.schemas import InputError, Notice, notices

from . import cells

GZIP_MAGIC = b"\x1f\x8b"
_MAX_LINE_BYTES = 32 * 10**6
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WINDOWS_1252 = {0xDC00 + n: bytes([n]).decode("cp1252", "replace") for n in range(128, 256)}
_CONTROL_BYTES = bytes([*range(9), *range(14, 26), *range(28, 32)])


def line_blocks(
    path: Path, encoding: str | None, block_bytes: int, noticed: list[Notice]
) -> Iterator[bytes]:
    """Whole lines in UTF-8, ended by LF. Only the file's last line can lack one."""
    rest = b""
    is_first = True
    for block in _transcoded(path, encoding, block_bytes):
        if is_first:
            _refuse_binary(block[:4096], path)
            block, is_first = block.removeprefix(codecs.BOM_UTF8), False
        # A CR at the very end may be half of a CRLF.
        end = block.rfind(b"\n") + 1 or block.rfind(b"\r", 0, -1) + 1
        if end:
            yield _tidy(b"".join([rest, memoryview(block)[:end]]), path, noticed)
            rest = block[end:]
        elif len(rest := rest + block) > _MAX_LINE_BYTES:
            raise InputError(
                f"{path.name} has a line of over 32 MB, past the limits of 1 MB for a cell and "
                f"{cells.MAX_COLUMNS:,} columns. Check that it is a table, and export it again."
            )
    if rest := rest.rstrip(b"\x1a"):  # DOS ended its files with this byte
        yield _tidy(rest, path, noticed)


def _unpacked(path: Path, block_bytes: int) -> Iterator[bytes]:
    with path.open("rb") as file:
        stream = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == GZIP_MAGIC else file
        total_bytes = 0
        try:
            while block := stream.read(block_bytes):
                total_bytes += len(block)
                if total_bytes > cells.MAX_FILE_BYTES:
                    raise InputError(f"{path.name} unpacks past the limit of 20 GB. Split it.")
                yield block
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise InputError(
                f"{path.name} is a damaged or cut-off gzip file. Copy or pack it again."
            ) from error


def _transcoded(path: Path, encoding: str | None, block_bytes: int) -> Iterator[bytes]:
    decoder = None
    try:
        for number, block in enumerate(_unpacked(path, block_bytes)):
            if number == 0 and (encoding := _evident_encoding(block) or encoding):
                decoder = codecs.getincrementaldecoder(encoding)()
            yield decoder.decode(block).encode() if decoder and encoding != "UTF-8" else block
        if decoder:
            yield decoder.decode(b"", final=True).encode()
    except UnicodeError as error:
        raise InputError(
            f"{path.name} is not valid {encoding} text; it may be damaged or cut off. Save it "
            "again as CSV UTF-8, or set encoding in a [[source]] block of sparewise.toml."
        ) from error


def _evident_encoding(start: bytes) -> str | None:
    if start.startswith(codecs.BOM_UTF8):
        return "UTF-8"
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[0:400:2], start[1:400:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.7 * len(zeros) and letters.count(0) < 0.1 * len(letters):
            return encoding
    return None


def _refuse_binary(start: bytes, path: Path) -> None:
    controls = len(start) - len(start.translate(None, _CONTROL_BYTES))
    if controls > 0.02 * len(start):
        raise InputError(
            f"{path.name} holds binary data, not a table. Save it as CSV, Excel or Parquet."
        )


def _tidy(lines: bytes, path: Path, noticed: list[Notice]) -> bytes:
    if b"\0" in lines:
        raise InputError(
            f"{path.name} holds zero bytes, so it is damaged, half-copied or not text. "
            "Copy or export it again."
        )
    if b"\r" in lines:
        lines = lines.replace(b"\r\n", b"\n")
    if b"\r" in lines:
        lines = lines.replace(b"\r", b"\n")
    if b"\xef" in lines:  # files joined end to end keep their byte-order marks
        lines = lines.replace(b"\n" + codecs.BOM_UTF8, b"\n")
    if lines.isascii() or _is_utf8(lines):
        return lines
    noticed.append(notices.reading.ENCODING_GUESSED(file=path.name))
    # Byte by byte, because a file can have rows in each of the two.
    return lines.decode(errors="surrogateescape").translate(_WINDOWS_1252).encode()


def _is_utf8(content: bytes) -> bool:
    try:
        content.decode()
    except UnicodeDecodeError:
        return False
    return True
