"""Keeping each stored row under the number that its part counts under.

A row keeps its own spelling in `typed_niin`, so it can be renumbered when the files change.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace

import polars as pl
from pydantic_core import to_json

from sparewise.schemas import Fault, InputError, Notice, tables

from ..store import PRODUCT_VERSION, Database, template
from .history import History
from .matching import Spelling, match
from .stored_files import StoredFile
from .substitutes import Substitution

_WANTED = pl.Schema(
    {"table_name": pl.String, "is_niin": pl.Boolean}
    | dict.fromkeys(["spelling", "niin", "system"], pl.String)
)


def record_spellings(database: Database, files: Collection[StoredFile]) -> None:
    for name in sorted({file.table_name for file in files}):
        ids = [file.file_id for file in files if file.table_name == name]
        for column in tables.TABLES[name].part_number_columns:
            script = template("loading/record_spellings", table=name, column=column)
            database.run(script, file_ids=ids, first_id=min(ids))


def match_part_numbers(
    database: Database, history: History, systems: Collection[str]
) -> tuple[set[str], list[Fault]]:
    """Renumber the systems' rows where needed.

    Returns the tables whose earlier rows changed, and the faults of the substitutes.
    """
    files = pl.DataFrame(
        [(i, s, history.files[i].rules.has_niins) for i, s in history.active if s in systems],
        {"file_id": pl.Int64, "system": pl.String, "is_niin": pl.Boolean},
        orient="row",
    )
    spellings: dict[str, list[Spelling]] = defaultdict(list)
    for system, *cells in database.frame("loading/spellings", in_force=files).iter_rows():
        spellings[system].append(Spelling(*cells))
    links: dict[str, list[tuple[bool, Substitution]]] = defaultdict(list)
    for row in database.rows("loading/substitutions", in_force=files):
        links[row.pop("system")].append((row.pop("is_niin"), Substitution(**row)))
    matchings = {system: match(spellings[system], links[system]) for system in sorted(systems)}
    if faults := [fault for each in matchings.values() for fault in each.faults]:
        return set(), list(dict.fromkeys(faults))

    database.run("loading/clear_matches", systems=list(systems))
    for system, each in matchings.items():
        database.append_records("core.part_matches", [each], system=system)
    chains = [
        (system, number, successor.niin, successor.is_stock_usable, sorted(each.spellings[number]))
        for system, each in matchings.items()
        for number, successor in each.successors.items()
    ]
    names = ["system", "niin", "current_niin", "is_stock_usable", "spellings"]
    database.append("core.successors", pl.DataFrame(chains, names, orient="row"))
    wanted = pl.DataFrame(
        [(*s, n, system) for system, each in matchings.items() for s, n in each.numbers.items()],
        _WANTED,
        orient="row",
    )
    changed = database.rows("loading/renumberings", in_force=files, wanted=wanted)
    for row in changed:
        for column in tables.TABLES[row["table_name"]].part_number_columns:
            database.run(template("loading/renumber", table=row["table_name"], column=column))
    return {
        row["table_name"]
        for row in changed
        if row["was_compared"] or tables.TABLES[row["table_name"]].is_snapshot
    }, []


def part_number_notices(database: Database, systems: Sequence[str]) -> list[Notice]:
    stored = database.column("loading/part_matches", systems=list(systems))
    return [Notice(**notice) for each in stored for notice in each]


def successors_in(database: Database, systems: Sequence[str]) -> pl.DataFrame:
    found = pl.concat(database.frame("loading/successors", system=each) for each in systems)
    return found.unique("niin", keep="first", maintain_order=True)


def known_parts(database: Database, *systems: str) -> tables.PartNumbers:
    """The systems' part numbers, for finding those typed in flags and in other files."""
    successors = successors_in(database, systems)
    known = tables.PartNumbers(successors=dict(successors.select("niin", "current_niin").rows()))
    for system in systems:
        for number, is_niin in database.frame("loading/known_numbers", system=system).iter_rows():
            known.add(number, number, is_niin=is_niin)
    return known


def part_numbers_of(niins: pl.DataFrame) -> tables.PartNumbers:
    """The same for the modelled parts alone, from a frame with `niin` and `former_niins`."""
    former = niins.select("former_niins", "niin").explode("former_niins").drop_nulls()
    return tables.PartNumbers(niins["niin"], dict(former.rows()))


def adopt_format_1(database: Database, history: History) -> None:
    """Give the files of format 1 their rules, and their rows the spellings that `raw` has.

    That format took every number for a NIIN, so without this the next export would split each
    part's history in two.
    """
    appended = {entry.file_id for entry in history.entries if entry.appends}
    old = [file for file in history.files.values() if not file.has_rules]
    for file in old:
        has_niins = file.names_niins or _restore_spellings(database, file)
        rules = replace(file.rules, has_niins=has_niins, appends=file.file_id in appended)
        database.run("loading/set_rules", file_id=file.file_id, rules=to_json(rules).decode())
    if old:
        record_spellings(database, old)
        database.run("loading/outdate_fits", product_version=PRODUCT_VERSION)


def _restore_spellings(database: Database, file: StoredFile) -> bool:
    """Returns whether they are all dashed NSNs."""
    cells = database.rows(
        template("loading/raw_numbers", table=file.table_name), file_id=file.file_id
    )
    restored = []
    for cell in cells:
        # A mapping may have translated the cell, even from a blank.
        with suppress(InputError):
            typed = tables.typed_number(cell["text"])
            if cell["niin"] in (typed, tables.normalize_niin(typed)):
                restored.append((cell["text"], cell["niin"], typed))
    if any(niin != typed for _, niin, typed in restored):
        database.run(
            template("loading/restore_spellings", table=file.table_name),
            file_id=file.file_id,
            restored=pl.DataFrame(restored, ["text", "niin", "typed"], orient="row"),
        )
    return bool(restored) and all(tables.is_dashed_nsn(typed) for *_, typed in restored)
