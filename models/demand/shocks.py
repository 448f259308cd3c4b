"""How far one asset's periods stray from their forecasts, which a fleet's totals average away."""

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Flags, Floats
from .asset_shares import AssetShares
from .evidence import CLEAR_GAIN
from .mixtures import GammaMixture
from .recency import (
    FEWEST_PERIODS,
    MOST_CELLS,
    SHOCK_VARIANCES,
    Recency,
    Trials,
    spread_sample,
)
from .tallies import Exposure, Tallies

_MOST_ASSETS = 12
# A list stays in use after it is made, so its forecast must hold for more than the next period.
_LONGEST_LEAD = 4


def fit_asset_shocks(
    prior: GammaMixture,
    recency: Recency,
    levels: Floats,
    assets: AssetShares,
    tallies: Tallies,
    exposure: Exposure,
    peers: Flags,
) -> float:
    """The shock variance that best forecasts each part on each asset, from the periods before."""
    asset_hours = assets.hours.sum(0)
    logged = np.flatnonzero(asset_hours)
    if len(logged) < 2 or exposure.periods < FEWEST_PERIODS:
        return recency.shock_variance
    chosen = logged[spread_sample(asset_hours[logged], _MOST_ASSETS)]
    columns = (chosen[:, None] * exposure.periods + np.arange(exposure.periods)).ravel()
    known = np.flatnonzero(peers & tallies.has_cells)
    parts = known[spread_sample(tallies.by_period.sum(1)[known], 2 * MOST_CELLS // len(columns))]

    def cube(table: csr_array) -> Floats:
        return np.asarray(table[:, columns].toarray()).reshape(-1, len(chosen), exposure.periods)

    jobs = cube(tallies.cells[parts])
    hours = cube(exposure.hours[exposure.profile[parts]]) * assets.factors[chosen, None]
    fleet_hours = exposure.by_period(assets.factors)[exposure.profile[parts]]
    fleet_jobs = tallies.by_period[parts].toarray()
    trials = Trials.of(fleet_hours, _LONGEST_LEAD)
    fleet = recency.forecasts(prior, fleet_jobs, fleet_hours, levels, trials)

    own, own_variance = np.ones((len(trials.part), len(chosen))), np.zeros(1)
    if np.isfinite(shape := assets.part_shape):
        before = (trials.part, slice(None), trials.origin)
        rate = fleet_jobs.cumsum(1) / np.maximum((fleet_hours * levels).cumsum(1), 1e-300)
        due = rate[trials.part, trials.origin, None] * (hours * levels).cumsum(2)[before]
        seen = jobs.cumsum(2)[before]
        own, own_variance = (shape + seen) / (shape + due), 1 / (shape + seen)

    then = (trials.part, slice(None), trials.period)
    trial, asset = np.nonzero(hours[then])
    variance = np.broadcast_to(own_variance, own.shape)[trial, asset]
    forecast = fleet.take(trial).scaled(own[trial, asset], variance)
    outcome = jobs[then][trial, asset], hours[then][trial, asset]
    skill = [forecast.scaled(1.0, v).log_chance(*outcome).sum() for v in (0.0, *SHOCK_VARIANCES)]
    is_plain = not assets.differ and recency == Recency()
    # Trials that share a forecast share its error, so chance alone gains more than usual.
    if max(skill) - skill[0] <= (2 * CLEAR_GAIN if is_plain else 0.0):
        return recency.shock_variance
    return max(recency.shock_variance, float(SHOCK_VARIANCES[np.argmax(skill[1:])]))
