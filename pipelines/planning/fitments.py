"""Which rows of a parts list a plan counts, where ships differ or parts have come and gone."""

from collections.abc import Iterator

import polars as pl

from sparewise.schemas import EnduranceSettings, InputError, Notice, did_you_mean, listed, notices

from ..store import Database


def unfitted_rows(database: Database, system: str, settings: EnduranceSettings) -> pl.DataFrame:
    """The rows to leave out, for the scripts `planning/niins` and `planning/placements`."""
    return database.frame(
        "loading/unfitted_rows", system=system, asset=settings.asset, as_of=settings.as_of
    )


def read_placements(database: Database, system: str, settings: EnduranceSettings) -> pl.DataFrame:
    unfitted = unfitted_rows(database, system, settings)
    return database.frame("planning/placements", system=system, unfitted_rows=unfitted)


def fitted_assets(database: Database, system: str, asset: str | None) -> tuple[str, ...]:
    """The system's assets, if its parts list tells them apart. An unknown `asset` is refused."""
    rows = database.frame("planning/fitted_assets", system=system, asset=asset)
    known = tuple(rows["asset"])
    if known and asset is not None and not rows["is_named"].any():
        hint = did_you_mean(asset, known) or " Add it to the assets table, or leave it out."
        raise InputError(
            f"--asset {asset!r} names no ship of {system}. It has {listed(known)}.{hint}"
        )
    return known


def fitment_notices(
    unfitted: pl.DataFrame,
    niins: pl.DataFrame,
    assets: tuple[str, ...],
    settings: EnduranceSettings,
) -> Iterator[Notice]:
    def names(rows: pl.DataFrame) -> list[str]:
        return rows["niin"].unique(maintain_order=True).to_list()

    if assets and settings.asset is None:
        yield notices.planning.SHIPS_DIFFER(names=listed(assets))
    if settings.as_of is None:
        yield from notices.planning.FITTED_LATER.naming(names(unfitted.filter(fitted="later")))
    removed = unfitted.filter(fitted="earlier").join(niins, on="niin", how="anti")
    yield from notices.planning.NO_LONGER_FITTED.naming(sorted(names(removed)))
