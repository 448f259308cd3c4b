"""A system's inputs as they would have stood on a past day."""

from dataclasses import replace
from datetime import date

import polars as pl

from sparewise.schemas import EnduranceSettings

from ..fitting import earlier_fit
from ..store import Database
from .inputs import SystemInputs


def inputs_before(
    database: Database, inputs: SystemInputs, settings: EnduranceSettings, day: date
) -> SystemInputs:
    """Today's parts, prices and stock, with everything that is fitted taken from before the day."""
    fit = earlier_fit(database, inputs.system, settings, day)
    # Every fitted column is blanked first, so that one added later cannot leak.
    stored = set(database.connection.table("out.rates").columns) - {"niin"}
    fitted = {name: dtype for name, dtype in inputs.niins.schema.items() if name in stored}
    niins = inputs.niins.with_columns(pl.lit(None, fitted[name]).alias(name) for name in fitted)
    known = [pl.col(name).cast(fitted[name]) for name in fit.rates.columns if name in fitted]
    ages = inputs.ages.clear() if fit.ages is None else fit.ages
    draws = inputs.planned_draws.clear() if fit.planned_draws is None else fit.planned_draws
    return replace(
        inputs,
        niins=niins.update(fit.rates.select("niin", *known), on="niin"),
        ages=ages,
        assets=tuple(ages["asset"].drop_nulls().unique().sort()),
        planned_draws=draws.select(inputs.planned_draws.columns),
        fit=inputs.fit | fit.fit_columns,
    )
