"""What a load is asked to do: the tables among its files, and the settings that apply."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from sparewise.schemas import InputError, read_folder_defaults

from .. import reading
from ..store import own_files
from .history import Place


@dataclass(frozen=True)
class Request:
    """`defaults` are the first folder's settings, or None if only files were named."""

    paths: Sequence[Path]
    sources: Sequence[reading.Source]
    warnings: Sequence[str]
    system: str | None
    max_rejects: float
    defaults: dict[str, Any] | None

    @classmethod
    def of(
        cls,
        paths: Sequence[Path],
        db: Path,
        *,
        system: str | None,
        max_rejects: float | None,
        skip: Sequence[Path],
    ) -> Self:
        folder = next((path for path in paths if path.is_dir()), None)
        settings = read_folder_defaults(folder or paths[0].parent)
        # A stock list that only stands in for the stored one is not loaded with its folder.
        stand_in = [settings.stock] if folder and settings.stock else []
        survey = reading.survey(paths, skip=[*skip, *stand_in, *own_files(db)])
        if not survey.sources:
            where = ", ".join(map(str, paths))
            message = f"No table was found in {where}. Run 'sparewise inspect' on it to see why."
            raise InputError("\n".join([message, *survey.warnings]))
        return cls(
            paths,
            survey.sources,
            survey.warnings,
            system or settings.system,
            settings.max_rejects if max_rejects is None else max_rejects,
            settings.for_the_store() if folder else None,
        )


def place_of(source: reading.Source) -> Place:
    # Windows takes a name typed in any case, and resolving it gives the one on disk.
    respells = os.name == "nt" and not source.path.is_symlink()
    return str(source.path.resolve() if respells else source.path), source.part
