"""A system's demand: bursts of jobs that arrive at each part's uncertain rate, each with a size."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Flags, Floats
from ..rates.priors import Prior, fit_mtbf_weight, fit_prior
from .asset_shares import AssetShares, fit_asset_shares
from .job_sizes import SizeChances
from .mixtures import GammaMixture, fit_rate_mixture
from .recency import Recency, fading, fit_recency
from .shocks import fit_asset_shocks
from .tallies import Exposure, Tallies


@dataclass(frozen=True, eq=False)
class PartRecords:
    """One entry for each part with exposure. An MTBF or its weight that is not given is NaN.

    The prior is learnt from the parts that are `peers`. An MTBF is between failed units.
    """

    exposure_hours: Floats
    given_mtbf_hours: Floats
    mtbf_weight: Floats
    peers: Flags


@dataclass(frozen=True, eq=False)
class BurstRates:
    """The rates of bursts for each running unit, and what was found on the way to them.

    `typical` is for a part with no records. `recent_level` is the latest rate of all parts over
    their average.
    """

    prior: Prior
    typical: GammaMixture
    posterior: GammaMixture
    assets: AssetShares
    recency: Recency
    recent_level: float

    def on(self, asset_chances: Floats) -> GammaMixture:
        """Each part's rate in a coming period, on an asset drawn with these chances."""
        factor, variance = self.assets.multiplier(asset_chances)
        return self.posterior.scaled(factor, variance).scaled(1.0, self.recency.shock_variance)


def fit_burst_rates(
    records: PartRecords, tallies: Tallies, exposure: Exposure, sizes: SizeChances
) -> BurstRates:
    parts, peers = len(records.peers), records.peers
    bursts, dated = tallies.bursts.jobs_by_part(parts), tallies.by_period.toarray()
    plain = exposure.by_period(np.ones(exposure.assets))[exposure.profile]
    is_dated = plain.any(1)

    def over_all_periods(by_period: Floats, undated: Floats) -> Floats:
        return np.where(is_dated, by_period.sum(1), undated)

    def priors(hours: Floats) -> tuple[Prior, GammaMixture]:
        total = over_all_periods(hours, records.exposure_hours)[peers]
        prior = fit_prior(bursts[peers], total)
        return prior, fit_rate_mixture(prior, bursts[peers], total)

    assets = fit_asset_shares(tallies.by_asset, exposure.by_asset(), exposure.profile)
    hours = exposure.by_period(assets.factors)[exposure.profile]
    prior, mixture = priors(hours)
    recency = fit_recency(mixture, dated[peers], hours[peers])
    levels = recency.levels(dated[peers], hours[peers])
    shocks = fit_asset_shocks(mixture, recency, levels, assets, tallies, exposure, peers)
    recency = replace(recency, shock_variance=shocks)
    if np.isfinite(recency.level_half_life):
        # An hour counts for more if it passed when the level was higher than it is now.
        hours = hours * levels / levels[-1]
        prior, mixture = priors(hours)

    weights = fading(exposure.periods, recency.half_life)[:, -1]
    recent_hours = over_all_periods(hours * weights, records.exposure_hours)
    own_priors = _with_mtbfs(mixture, records, bursts, sizes.mean_units[:parts])
    posterior = own_priors.updated(over_all_periods(dated * weights, bursts), recent_hours)
    return BurstRates(prior, mixture, posterior, assets, recency, float(levels[-1]))


def _with_mtbfs(
    prior: GammaMixture, records: PartRecords, bursts: Floats, mean_units: Floats
) -> GammaMixture:
    """Each part's prior, which is its own where it has an MTBF."""
    between_bursts = records.given_mtbf_hours * mean_units
    has_mtbf = ~np.isnan(between_bursts)
    judged = has_mtbf & np.isnan(records.mtbf_weight)
    usual = fit_mtbf_weight(bursts[judged], records.exposure_hours[judged], between_bursts[judged])
    weight = np.where(judged, usual, records.mtbf_weight / mean_units)
    return GammaMixture(
        prior.weights,
        np.where(has_mtbf[:, None], weight[:, None], prior.shapes),
        np.where(has_mtbf[:, None], (weight * between_bursts)[:, None], prior.hours),
    )
