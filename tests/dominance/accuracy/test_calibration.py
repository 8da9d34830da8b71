"""Critical values against exact convolution of the same resamples."""

import math

import numpy as np
import pytest

from dominance import dominance_test
from dominance._engine import Sample, resample_counts
from tests.oracles import lattice
from tests.oracles.cases import make_case
from tests.oracles.kinds import SAMPLES, mean, shares

REPLICATES = 199
SEED = 5


def exact_process(case, gap):
    """G of each resample, one a row."""
    counts = resample_counts(Sample(np.sort(case.sample)), SEED, 0, REPLICATES)
    observed = gap(case.distinct()[1])
    return (math.sqrt(case.n) * (gap(row / case.n) - observed) for row in counts)


def assert_within_two_percent(case, extremes):
    result = dominance_test(case.sample, *case.weights, alpha=0.1, replicates=REPLICATES, seed=SEED)
    forward, reverse = np.sort(np.maximum(0, extremes), axis=0)[-20]  # 20 of 200 lie at or above it
    assert result.critical_value == pytest.approx(forward, rel=0.02, abs=1e-6)
    assert result.reverse.critical_value == pytest.approx(reverse, rel=0.02, abs=1e-6)


@pytest.mark.parametrize(
    ("n", "pools"),
    [
        pytest.param(150, (mean(2), mean(1)), id="pool against one"),
        pytest.param(25, (shares(1, 2, 7), mean(2)), id="two pools"),
    ],
)
@pytest.mark.parametrize("kind", SAMPLES)
def test_bootstrap_against_enumeration(kind, n, pools):
    case = make_case(kind, n, pools)
    assert_within_two_percent(
        case, [(g.max(), -g.min()) for g in exact_process(case, case.enumeration().gap)]
    )


@pytest.mark.parametrize(
    ("kind", "pools"),
    [
        ("counts", (mean(50), mean(1))),
        ("counts", (mean(11), mean(10))),
        ("hundreds", (mean(5), mean(1))),
        ("cents", (mean(3), shares(1, 2))),
        ("cents", (mean(20), mean(1))),
    ],
)
def test_bootstrap_of_a_large_tied_sample_against_the_lattice(kind, pools):
    case = make_case(kind, 5000, pools)
    np.minimum(
        case.amounts.integers, 3000, out=case.amounts.integers
    )  # a policy limit keeps the lattice small
    values = case.distinct()[0].astype(np.int64)
    process = exact_process(case, lambda p: lattice.exact_gap(values, p, *case.integer_weights))
    assert_within_two_percent(case, [(g.max(), -g.min()) for g in process])


@pytest.mark.parametrize("kind", ["pareto", "lognormal", "counts", "one_tie"])
def test_recentered_against_enumeration_with_the_delta_method_deviation(kind):
    case = make_case(kind, 100, (mean(2), mean(1)))
    gap, p = case.enumeration().gap, case.distinct()[1]
    influence = np.array([(gap(p + 1e-6 * (point - p)) - gap(p)) / 1e-6 for point in np.eye(len(p))])
    limit = math.sqrt(2 * math.log(math.log(case.n))) * np.sqrt(p @ influence**2)
    scaled, process = math.sqrt(case.n) * gap(p), list(exact_process(case, gap))

    def critical_values(factor):
        forward, reverse = (np.where(side < -factor * limit, side, 0) for side in (scaled, -scaled))
        return np.sort([((g + forward).max(), (reverse - g).max()) for g in process], axis=0)[-20]

    # The engine estimates the deviation from 64 resamples or more, so allow it three standard errors.
    error = 3 / math.sqrt(2 * 64)
    result = dominance_test(
        case.sample, *case.weights, method="recentered", alpha=0.1, replicates=REPLICATES, seed=SEED
    )
    ours = np.array([result.critical_value, result.reverse.critical_value])
    assert np.all(0.98 * critical_values(1 - error) <= ours)
    assert np.all(ours <= 1.02 * critical_values(1 + error))
    assert np.any(ours < 0.98 * critical_values(1e9)), "no different from the plain bootstrap"
