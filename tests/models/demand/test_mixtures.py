import numpy as np
import pytest
from scipy import integrate, stats

from sparewise.models import demand, fit_prior


def mixture_for(rates, seed=0):
    hours = np.random.default_rng(seed).choice([1e5, 2e5, 4e5], len(rates))
    counts = np.random.default_rng(seed + 1).poisson(rates * hours).astype(float)
    return demand.fit_rate_mixture(prior := fit_prior(counts, hours), counts, hours), prior


def test_the_posterior_agrees_with_numerical_integration():
    prior = demand.GammaMixture(np.array([0.8, 0.2]), np.array([1.5, 6]), np.array([3.0, 1]))
    posterior = prior.updated(np.array([4.0]), np.array([2.0]))

    def moment(power):
        def density(rate):
            before = prior.weights @ stats.gamma.pdf(rate, prior.shapes, scale=1 / prior.hours)
            return rate**power * before * stats.poisson.pmf(4, 2 * rate)

        return integrate.quad(density, 0, 60)[0]

    mean, square = moment(1) / moment(0), moment(2) / moment(0)
    assert posterior.mean_per_hour == pytest.approx([mean])
    assert posterior.shape == pytest.approx([mean**2 / (square - mean**2)])
    widened = posterior.scaled(3.0, 0.25)
    assert widened.mean_per_hour == pytest.approx([3 * mean])
    assert 1 / widened.shape == pytest.approx([square * 1.25 / mean**2 - 1])


def test_bad_actors_get_a_class_of_their_own():
    mixture, _ = mixture_for(np.where(np.arange(2000) < 100, 8e-5, 2e-6))
    order = np.argsort(mixture.class_rates_per_hour)
    assert mixture.weights[order] == pytest.approx([0.95, 0.05], abs=0.005)
    assert mixture.class_rates_per_hour[order] == pytest.approx([2e-6, 8e-5], rel=0.1)


@pytest.mark.parametrize("parts", [1, 12, 2000])
def test_gamma_rates_keep_their_one_gamma(parts):
    mixture, prior = mixture_for(np.random.default_rng(5).gamma(0.8, 2e-5, parts))
    assert mixture.shapes.tolist() == [prior.shape]
