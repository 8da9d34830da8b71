"""The covariance of the limit process of a pool's estimated CDF."""

from collections import Counter

import numpy as np

from dominance._interrupt import checkpoint
from dominance._losses import Losses
from dominance._sample import Floats
from dominance._weights import Weights

STRATA = 8192


def covariance(losses: Losses, weights: Weights, points: Floats) -> Floats:
    """Cov(psi_x(X), psi_y(X)) under the sample, where psi_x(u) = sum_j F_{-j}(x - weight_j * u).

    F_{-j} is the CDF of the pool without its j-th risk. This is the paper's product formula, used for every
    pair of risks: its separate formula for j = k is wrong.
    """
    from dominance._engine import Curve

    if weights.size == 1:
        cdf = losses.curve(weights).cdf(points)
        return np.asarray(np.minimum.outer(cdf, cdf) - np.outer(cdf, cdf))
    values, shares = _strata(losses)
    influence = np.zeros((len(points), len(values)))
    for weight, multiplicity in Counter(weights.values).items():
        others = list(weights.values)
        others.remove(weight)
        rest = Curve(losses.sample, Weights(tuple(others)))
        own = weight * values
        for row, point in zip(influence, points, strict=True):
            checkpoint()
            # The subtraction can cancel, and its rounding error must not lose an atom of the rest.
            slack = 4 * np.spacing(np.maximum(abs(point), np.abs(own)))
            row += multiplicity * rest.cdf(point - own + slack)
    # einsum, not BLAS, whose last bits depend on its number of threads.
    centred = (influence - np.einsum("pu,u->p", influence, shares)[:, None]) * np.sqrt(shares)
    return np.asarray(np.einsum("pu,qu->pq", centred, centred))


def _strata(losses: Losses) -> tuple[Floats, Floats]:
    """The distinct values and their shares, or for a large sample the medians of strata of it.

    psi is monotone in u, so one value stands well for a narrow stratum. Strata narrow toward both ends, where
    a large pool's psi changes.
    """
    if len(losses.sample.values) <= 2 * STRATA:
        return losses.sample.values, losses.sample.counts / losses.n
    edges = np.unique(np.rint(losses.n * np.sin(np.linspace(0, np.pi / 2, STRATA + 1)) ** 2).astype(np.int64))
    return losses.values[(edges[:-1] + edges[1:]) // 2], np.diff(edges) / losses.n
