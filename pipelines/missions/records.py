"""What the store knows of the system, block or NIIN that a reference names."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from sparewise.models import Pools, Series
from sparewise.schemas import (
    EnduranceSettings,
    InputError,
    Notice,
    Settings,
    did_you_mean,
    listed,
    missions,
    notices,
)

from .. import planning, scopes
from ..fitting import fit_notices, fitted_store, unstored_fit
from ..loading import known_parts
from ..store import Database, read_store


@dataclass(frozen=True, kw_only=True, eq=False)
class Subject:
    """`niins` has a row for each NIIN that counts, with its `operating` units and `rate`."""

    system: str
    block: str | None
    niin: str | None
    settings: EnduranceSettings
    niins: pl.DataFrame
    fit_notices: tuple[Notice, ...]

    def __str__(self) -> str:
        if self.niin is not None:
            return f"NIIN {self.niin} of {self.system}"
        return self.system if self.block is None else f"block {self.block} of {self.system}"


class Records:
    """Reads each system once, however many references name it."""

    def __init__(self, db: Path, system: str | None, rates: str | None) -> None:
        self._db, self._default_system, self._options = db, system, {"rates": rates}
        self._systems: dict[str | None, tuple[str, EnduranceSettings]] = {}
        self._fits: dict[tuple[str, str], tuple[pl.DataFrame, list[Notice]]] = {}
        self.file_ids: set[int] = set()

    def subject(self, reference: missions.Reference, *, every_fault: bool) -> Subject:
        """With `every_fault`, all parts and all failures count, whether critical or not."""
        system, stored = self._system(reference.system or self._default_system)
        settings = stored.model_copy(update={"failures": "all"}) if every_fault else stored
        if (system, settings.failures) not in self._fits:
            self._fits[system, settings.failures] = self._fit(system, stored, settings.failures)
        niins, found = self._fits[system, settings.failures]
        block = niin = None
        if reference.niin is not None:
            with read_store(self._db) as database:
                niin = known_parts(database, system).resolve(reference.niin)
            _check_known(niin, system, niins["niin"].to_list())
            niins = niins.filter(pl.col("niin") == niin).with_columns(operating=1)
        else:
            with read_store(self._db) as database:
                block = reference.block and _known_block(database, system, reference.block)
                places = database.frame("missions/parts", system=system, block=block)
            places = places.filter(pl.col("is_modelled") | every_fault)
            units = places.group_by("niin").agg(pl.sum("installed", "required", "operating"))
            niins = niins.join(units, on="niin").sort("niin")
            if settings.demand == "fitted":
                # A job stops a block once, however many units it takes.
                niins = niins.with_columns(pl.col("rate") / pl.col("units_per_job"))
        subject = Subject(
            system=system,
            block=block,
            niin=niin,
            settings=settings,
            niins=niins,
            fit_notices=tuple(found),
        )
        if niins.is_empty():
            lack = "parts" if every_fault else "parts whose impacts are critical or major"
            raise InputError(
                f"The store has no {lack} in {subject}. Check the parts and impact tables, or "
                "name a niin or give a number."
            )
        return subject

    def structure(self, subject: Subject) -> tuple[Series, Pools, list[Notice]]:
        """One unit of a block or system with no spares, at its NIINs' mean rates."""
        one_ship = EnduranceSettings.model_validate(
            subject.settings.model_dump(include={"rates", "demand"})
        )
        with fitted_store(self._db, {subject.system: subject.settings}) as database:
            inputs = planning.read_inputs(database, subject.system, one_ship)
        units = subject.niins.select("niin", "installed", "required", "operating", on_hand=0)
        inside = _inside(inputs.blocks, subject.block)
        inputs = replace(
            inputs,
            niins=inputs.niins.update(units, on="niin", how="inner").sort("niin"),
            blocks=inputs.blocks.filter(inside),
            # With no spares it makes no difference which parts are in which assembly.
            placements=inputs.placements.filter(inside).with_columns(
                parent_niin=pl.lit(None, pl.String)
            ),
        )
        model = planning.build_model(inputs, one_ship)
        pools = model.pools.with_known_rates(model.pools.rate_per_hour)
        found = planning.idle_branch_notices(inputs.blocks, model.layout)
        if not len(model.layout.shared_pools):
            return model.system, pools, found
        found.append(notices.studies.ALTERNATIVES_SHARE_NIINS(subject=subject))
        return Series(np.arange(len(pools))), pools, found

    def downtime(self, subject: Subject) -> dict[str, Any]:
        with read_store(self._db) as database:
            by_niin = database.frame(
                "planning/logged_downtime",
                system=subject.system,
                modelled=subject.niins.select("niin", stops=True),
                count_all=subject.settings.failures == "all",
                as_of=subject.settings.as_of,
            )
        totals = by_niin.select("timed_failures", "untimed_failures", hours="total_logged_hours")
        return totals.sum().row(0, named=True)

    def settings_used(self, settings: Settings) -> dict[str, Any]:
        """`rates` may come from each system's stored defaults, and is None if those differ."""
        rates = {used.rates for _, used in self._systems.values()}
        stored = {"rates": rates.pop() if len(rates) == 1 else None} if rates else {}
        return settings.model_dump(mode="json") | stored

    def _system(self, name: str | None) -> tuple[str, EnduranceSettings]:
        if name not in self._systems:
            self._systems[name] = scopes.resolve(self._db, name, EnduranceSettings, self._options)
        return self._systems[name]

    def _fit(
        self, system: str, settings: EnduranceSettings, failures: str
    ) -> tuple[pl.DataFrame, list[Notice]]:
        is_predictive = settings.rates == "predictive"
        with fitted_store(self._db, {system: settings}) as database:
            fit = database.rows("rates/fit", system=system)[0]
            self.file_ids.update(fit["file_ids"])
            found = fit_notices(database, system, predictive=is_predictive)
            if failures == settings.failures:
                rates, prior = database.frame("rates/rates", system=system), fit["prior"]
            else:
                # Not stored: the store holds one fit of a system, and its plans rest on that one.
                other = unstored_fit(
                    database, system, settings.model_copy(update={"failures": failures})
                )
                rates, prior = other.rates(settings.asset), other.columns["prior"]
            niins = database.frame("missions/niins", system=system, fitted_rates=rates)
        typical = prior["mean_rate_per_hour"] if is_predictive and prior else None
        own = pl.col(settings.rates)
        niins = niins.with_columns(
            rate=pl.coalesce(own, pl.lit(typical, pl.Float64)), is_rated=own.is_not_null()
        )
        return niins, found


def _inside(blocks: pl.DataFrame, top: str | None) -> pl.Expr:
    """Picks the rows of a block and of all below it. Each block comes after its parent."""
    if top is None:
        return pl.lit(True)
    found = {top}
    for block, parent in blocks.select("block_id", "parent_id").rows():
        if parent in found:
            found.add(block)
    return pl.col("block_id").is_in(found)


def _check_known(niin: str, system: str, known: list[str]) -> None:
    if niin not in known:
        raise InputError(
            f"{system} has no NIIN {niin!r}.{did_you_mean(niin, known)} "
            f"Its NIINs are: {listed(known) or 'none'}."
        )


def _known_block(database: Database, system: str, wanted: str) -> str:
    matches: list[str] = database.column("missions/block_matches", system=system, block=wanted)
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise InputError(
            f"{wanted!r} may be any of the blocks {listed(matches)} of {system}. Give one's id."
        )
    blocks = database.frame("planning/blocks", system=system)
    ids = blocks["block_id"].to_list()
    raise InputError(
        f"{system} has no block {wanted!r}."
        f"{did_you_mean(wanted, [*ids, *blocks['name'].drop_nulls()])} "
        f"Its blocks are: {listed(ids) or 'none, for want of an rbd table'}."
    )
