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
        folders = [path for path in paths if path.is_dir()]
        homes = dict.fromkeys([*folders, *(path.parent for path in paths if not path.is_dir())])
        defaults = {home: read_folder_defaults(home) for home in homes}
        settings = next(iter(defaults.values()))
        named = {each.system.casefold(): each.system for each in defaults.values() if each.system}
        if not system and len(named) > 1:
            raise InputError(
                f"These folders' settings name different systems ({', '.join(named.values())}). "
                "Load one folder at a time."
            )
        # A stock list that only stands in for the stored one is not loaded with its folder.
        stand_in = [stock for folder in folders if (stock := defaults[folder].stock)]
        survey = reading.survey(paths, skip=[*skip, *stand_in, *own_files(db)])
        if not survey.sources:
            where = ", ".join(map(str, paths))
            message = f"No table was found in {where}. Run 'sparewise inspect' on it to see why."
            raise InputError("\n".join([message, *survey.warnings]))
        return cls(
            paths,
            survey.sources,
            survey.warnings,
            system or next(iter(named.values()), None),
            settings.max_rejects if max_rejects is None else max_rejects,
            settings.for_the_store() if folders else None,
        )


def place_of(source: reading.Source) -> Place:
    # Windows takes a name typed in any case, and resolving it gives the one on disk.
    respells = os.name == "nt" and not source.path.is_symlink()
    return str(source.path.resolve() if respells else source.path), source.part
