"""The tree that location codes imply: W-01-001 is part of W-01, which is part of W."""

import polars as pl

from sparewise.schemas import tables


def parent_codes(codes: pl.Series) -> pl.Series:
    """Each code's longest beginning that is itself a code, or null at the top.

    Where codes have separators, a parent ends at one: W-1 is not the parent of W-10.
    """
    written = {tables.trim(code).upper(): tables.trim(code) for code in codes.drop_nulls()}
    has_separators = not all(code.isalnum() for code in written)

    def parent(code: str) -> str | None:
        for end in range(len(code) - 1, 0, -1):
            is_boundary = not (code[end].isalnum() and code[end - 1].isalnum())
            if (is_boundary or not has_separators) and code[:end] in written:
                return written[code[:end]]
        return None

    return pl.Series(
        [code and parent(tables.trim(code).upper()) for code in codes], dtype=pl.String
    )
