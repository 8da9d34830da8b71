import itertools
from fractions import Fraction

import numpy as np
import pytest

from dominance import compare_weights, mean_of


@pytest.mark.parametrize(
    ("theta", "eta", "expected"),
    [
        ([0.3, 0.7], [0.2, 0.8], "theta_more_balanced"),
        ([1], mean_of(3), "eta_more_balanced"),
        (mean_of(10_000), mean_of(9_999), "theta_more_balanced"),
        ([0.2, 0.3, 0.5], [0.1, 0.1, 0.8], "theta_more_balanced"),  # the paper's three pairs
        ([0.1, 0.35, 0.55], [0.15, 0.25, 0.6], "incomparable"),
        ([0.09, 0.41, 0.5], [0.1, 0.1, 0.8], "incomparable"),
        ([0.1 + 0.2, 0.7, 0], [0.7, 0.3], "equal"),
        ([1 - 0.9999, 0.9999], [0.0001, 0.9999], "equal"),
        ([0.5, 0.5], [0.5 - 1e-9, 0.5 + 1e-9], "theta_more_balanced"),
        ([1e-200, 3e-200], [2e-200, 2e-200], "eta_more_balanced"),
        ([1, 1], [1], "different_totals"),
    ],
)
def test_majorization(theta, eta, expected):
    assert compare_weights(theta, eta).majorization == expected


def test_majorization_against_the_convex_function_criterion():
    # Hardy, Littlewood and Polya: the more balanced vector has the smaller sum of (w - c)+ for every c.
    rng = np.random.default_rng(0)
    names = {
        (1, 1): "equal",
        (1, 0): "theta_more_balanced",
        (0, 1): "eta_more_balanced",
        (0, 0): "incomparable",
    }
    seen = set()
    for _ in range(300):
        theta, eta = (rng.multinomial(10, rng.dirichlet(np.ones(rng.integers(1, 6)))) for _ in range(2))
        first, second = (np.maximum(side[:, None] - np.arange(11), 0).sum(axis=0) for side in (theta, eta))
        expected = names[all(first <= second), all(second <= first)]
        assert compare_weights(theta / 10, eta / 10).majorization == expected
        seen.add(expected)
    assert len(seen) == 4


def splits(start, h, longest):
    """Every vector that one or more h-splits reach, by trying them all."""
    found, front = set(), {start}
    while front:
        front = {
            tuple(sorted((*vector[:i], *vector[i + 1 :], *[vector[i] / h] * h)))
            for vector in front
            for i in range(len(vector))
            if len(vector) + h - 1 <= longest
        }
        found |= front
    return found


def test_split_sizes_against_exhaustive_search():
    starts = [
        tuple(Fraction(part, sum(parts)) for part in parts)
        for parts in ([1], [1, 1], [1, 2], [1, 3], [1, 1, 4])
    ]
    reached = {(start, h): splits(start, h, 7) for start in starts for h in range(2, 8)}
    for start, theta in itertools.product(starts, set().union(*reached.values())):
        expected = tuple(h for h in range(2, 8) if theta in reached[start, h])
        assert compare_weights(theta, start).split_sizes == expected
        assert compare_weights(start, theta).reverse_split_sizes == expected


def test_splits_of_long_and_inexact_vectors():
    assert compare_weights(mean_of(4096)).split_sizes == (2, 4, 8, 16, 64, 4096)
    assert compare_weights([0.1, 0.1, 0.1, 0.7], [0.1 + 0.2, 0.7]).split_sizes == (3,)
    eta = np.random.default_rng(0).random(1000)
    assert compare_weights(np.repeat(eta / 9, 9), eta).split_sizes == (3, 9)


@pytest.mark.parametrize(
    ("theta", "eta", "premises"),
    [
        ([0.5, 0.25, 0.25], [1], {(2, 1): "splitting"}),
        (np.kron([0.3, 0.7], [1 / 3] * 3), np.kron([0.3, 0.7], [1 / 2] * 2), {(3, 2): "Kronecker product"}),
        (mean_of(6), mean_of(4), {(3, 2): "Kronecker product"}),
        (mean_of(5), [0.3, 0.3, 0.2, 0.2], {(3, 2): "replacement"}),
        (mean_of(3), mean_of(2), {}),
        (mean_of(3), [1], {(3, 1): "splitting"}),
    ],
)
def test_conclusions_that_need_only_a_relation_between_means(theta, eta, premises):
    for result, side in ((compare_weights(theta, eta), "theta"), (compare_weights(eta, theta), "eta")):
        assert {c.premise: c.reason.split(":")[0] for c in result.conclusions if c.premise} == premises
        assert {conclusion.dominant for conclusion in result.conclusions} == {side}


def test_conclusions_about_the_distribution():
    def conditions(theta, eta):
        return [(c.dominant, c.condition.split()[-1]) for c in compare_weights(theta, eta).conclusions]

    assert conditions([0.3, 0.7], [0.2, 0.8]) == [("theta", "concave")]
    assert conditions([1], [0.2, 0.8]) == [("eta", "concave"), ("eta", "subadditive")]
    assert conditions([1, 0.5], [1]) == [("theta", "negative")]
    assert conditions([0.6, 0.6], [1]) == []
    assert conditions([0.09, 0.41, 0.5], [0.1, 0.1, 0.8]) == []
    assert conditions([1], [1]) == [("theta", "always"), ("eta", "always")]
