"""Splitting delimited text whose quotation marks may be stray."""

import re
from collections.abc import Sequence

from .cells import MAX_CELL_BYTES

_INSIDE_QUOTES = r'[^"]*+(?:""[^"]*+)*+'


def _is_row_like(row: Sequence[str], model: Sequence[str]) -> bool:
    """Whether a row is as long as the model, with digits in most places where that has them."""
    digits = [any(map(str.isdigit, cell)) for cell in model]
    if len(row) < len(model) or not any(digits):
        return len(row) == len(model) and bool(row[0])
    shared = sum(
        has and any(map(str.isdigit, cell)) for has, cell in zip(digits, row, strict=False)
    )
    return 2 * shared >= sum(digits)


class Splitter:
    """Reads quotes as RFC 4180 does where they pair up, and as ordinary text where they do not."""

    def __init__(self, delimiter: str) -> None:
        self.delimiter = delimiter
        mark = f"\\x{ord(delimiter):02x}"
        self._quoted = re.compile(f' *"({_INSIDE_QUOTES})" *(?={mark}|\\Z)')
        self._backslashed = re.compile(f'"((?:[^"\\\\]|\\\\.)*+)"(?={mark}|\\Z)')
        self._opening = re.compile(f'"{_INSIDE_QUOTES}\\Z')
        self._inside = re.compile(f"{_INSIDE_QUOTES}\\Z")
        self._closing = re.compile(f'{_INSIDE_QUOTES}"(?={mark}|\\Z)')
        cell = f'(?:"(?:[^"]|"")*"|[^"{mark}]*)'
        self.regular_line = f"^{cell}(?:{mark}{cell})*$"

    def split(self, text: str) -> tuple[list[str], bool]:
        """The cells of one row, and whether one opens a quote that the text does not close."""
        if '"' not in text:
            return text.split(self.delimiter), False
        cells, start, is_open = [], 0, False
        while start <= len(text):
            if found := self._quoted.match(text, start):
                cell, end = found[1].replace('""', '"'), found.end()
            elif found := self._backslashed.match(text, start):
                cell, end = found[1].replace('\\"', '"'), found.end()
            else:
                is_open = is_open or bool(self._opening.match(text, start))
                end = text.find(self.delimiter, start)
                end = len(text) if end < 0 else end
                cell = text[start:end]
            cells.append(cell)
            start = end + 1
        return cells, is_open

    def row_at(self, lines: Sequence[str], start: int, width: int) -> tuple[list[str], int | None]:
        """The cells of the row that begins at a line, and the index of the line after it.

        The index is None if the lines run out inside a quote. `width` is 0 if not yet known.
        """
        alone, is_open = self.split(lines[start])
        cells, end, length = alone, start + 1, 0
        while is_open:
            while end < len(lines) and self._inside.match(lines[end]):
                length += len(lines[end]) + 1
                end += 1
                if length > MAX_CELL_BYTES and len(alone) >= width:
                    return alone, start + 1
            if end == len(lines):
                return alone, None
            if not self._closing.match(lines[end]):
                return alone, start + 1
            end += 1
            cells, is_open = self.split("\n".join(lines[start:end]))
        # Two stray marks can pair up and swallow the whole rows between them.
        if end > start + 1 and len(alone) >= width > 1:
            others = (self.split(line)[0] for line in lines[start + 1 : end])
            is_misshapen = len(cells) < width or any(cells[width:])
            if is_misshapen or any(_is_row_like(row, alone[:width]) for row in others):
                return alone, start + 1
        return cells, end

    def join(self, cells: Sequence[str]) -> str:
        return self.delimiter.join(
            '"' + cell.replace('"', '""') + '"' if cell else "" for cell in cells
        )
