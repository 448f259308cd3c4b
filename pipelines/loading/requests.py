"""What a load is asked to do: the tables among its files, and the settings that apply."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from sparewise.schemas import InputError, Notice, read_folder_defaults, tables

from .. import reading
from ..store import own_files
from .history import Place
from .queries import Fetcher, Query


@dataclass(frozen=True)
class Request:
    """`defaults` are the first folder's settings, or None if only files were named.

    `ignoring` has each folder's blocks with `ignore`. `stands_alone` is true when a folder with
    its own parts list is run, so that no other such folder may count.
    """

    paths: Sequence[Path]
    sources: Sequence[reading.Source]
    notices: Sequence[Notice]
    system: str | None
    max_rejects: float
    defaults: dict[str, Any] | None
    folders: Sequence[Path]
    ignoring: Mapping[Path, Sequence[tables.SourceMapping]]
    stands_alone: bool
    queries: Mapping[Place, Query]

    @classmethod
    def of(
        cls,
        paths: Sequence[Path],
        db: Path,
        *,
        system: str | None,
        max_rejects: float | None,
        skip: Sequence[Path],
        is_run: bool,
        fetcher: Fetcher,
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
        system = system or next(iter(named.values()), None)
        queries = [
            query for folder in folders for query in fetcher.queries(folder.resolve(), system)
        ]
        sources = [*survey.sources, *(query.source for query in queries)]
        if not sources:
            where = ", ".join(map(str, paths))
            message = f"No table was found in {where}. Run 'sparewise inspect' on it to see why."
            raise InputError("\n".join([message, *map(str, survey.notices)]))
        return cls(
            [
                path.resolve() if path in folders else path.parent.resolve() / path.name
                for path in paths
            ],
            sources,
            survey.notices,
            system,
            settings.max_rejects if max_rejects is None else max_rejects,
            settings.for_the_store() if folders else None,
            [folder.resolve() for folder in folders],
            {f.resolve(): [b for b in reading.read_blocks(f) if b.ignore] for f in folders},
            is_run and any(source.table == "parts" for source in sources),
            {place_of(query.source): query for query in queries},
        )

    def ignores(self, place: Place) -> bool:
        """Whether a block with `ignore` covers the file or sheet, even one that has since gone."""
        path, sheet = Path(place[0]), re.sub(r"#[0-9]+$", "", place[1])
        return any(
            reading.name_matches(path.name, block.file)
            and (not block.sheet or reading.name_matches(sheet, block.sheet))
            for block in self.ignoring.get(path.parent, ())
        )


def place_of(source: reading.Source) -> Place:
    # Windows takes a name typed in any case, and resolving it gives the one on disk.
    respells = os.name == "nt" and not source.path.is_symlink()
    return str(source.path.resolve() if respells else source.path), source.part
