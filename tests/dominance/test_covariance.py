import numpy as np
import pytest
from scipy import integrate, stats

from dominance import distributions, mean_of


def covariance(sample, theta, points):
    result = distributions(sample, theta, points=points, levels=[], covariance=True, replicates=19)
    return np.array(result.covariance)


def cauchy_quantiles(n):
    return stats.cauchy.ppf((np.arange(n) + 0.5) / n)


def test_cauchy_mean_of_two_has_variance_one_third_at_zero():
    assert covariance(cauchy_quantiles(5000), mean_of(2), [0]).item() == pytest.approx(1 / 3, rel=1e-3)


@pytest.mark.parametrize("n", [10_000, 100_000])
@pytest.mark.parametrize("theta", [[0.2, 0.3, 0.5], [0.05] * 20])
def test_against_the_cauchy_closed_form(theta, n):
    points, weights = np.array([-3, 0, 0.5, 10]), np.array(theta)

    def product(angle):
        rest = 0.5 + np.arctan((points[:, None] - weights * np.tan(angle)) / (1 - weights)) / np.pi
        centred = rest.sum(axis=1) - len(theta) * stats.cauchy.cdf(points)
        return np.outer(centred, centred) / np.pi

    exact, _ = integrate.quad_vec(product, -np.pi / 2, np.pi / 2, epsrel=1e-6)
    assert covariance(cauchy_quantiles(n), theta, points) == pytest.approx(exact, abs=0.003 * exact.max())


def test_against_simulated_estimates_of_the_cdf():
    rng, n, runs, points = np.random.default_rng(0), 200, 4000, np.array([0.4, 1, 2])
    estimates = []
    for _ in range(runs):
        sample = np.sort(rng.exponential(size=n))
        estimates.append(np.searchsorted(0.7 * sample, points[:, None] - 0.3 * sample).mean(axis=1) / n)
    simulated = n * np.cov(estimates, rowvar=False)
    ours = covariance(stats.expon.ppf((np.arange(5000) + 0.5) / 5000), [0.3, 0.7], points)
    errors = np.sqrt((np.outer(ours.diagonal(), ours.diagonal()) + ours**2) / runs)
    assert np.all(np.abs(ours - simulated) < 4 * errors)


def test_a_single_risk_gives_the_brownian_bridge():
    assert covariance([1, 2, 3, 4], [2], [2, 6.5]) == pytest.approx(np.array([[3, 1], [1, 3]]) / 16)


@pytest.mark.parametrize(("low", "high"), [(0, 1), (0.1, 1204), (1e9 + 0.1, 1e9 + 0.3), (-1204.1, 0.1)])
def test_two_values_against_the_delta_method(low, high):
    # With q the share of `low`, the CDF at the first two sums is q^2 and q, whose derivatives are 2q and 1.
    q, slopes = 0.75, np.array([1.5, 1])
    ours = covariance([low] * 3 + [high], [0.3, 0.7], [low, 0.7 * low + 0.3 * high])
    assert ours == pytest.approx(q * (1 - q) * np.outer(slopes, slopes))
