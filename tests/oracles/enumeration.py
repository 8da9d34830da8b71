"""Rational enumeration: every weighted sum, in integers, so that ties are decided exactly."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class TooManySumsError(Exception):
    pass


class Sums:
    """The distinct sums of one pool. Only their probabilities are floats."""

    def __init__(self, values: NDArray[Any], weights: Sequence[int], budget: int) -> None:
        self.atoms = np.zeros(1, dtype=values.dtype)
        self._merges = []
        for step, weight in enumerate(weights):
            work = len(self.atoms) * len(values)
            if work * (len(weights) - step) > budget:
                raise TooManySumsError
            budget -= work
            sums = np.add.outer(self.atoms, weight * values).ravel()
            self.atoms, merge = np.unique(sums, return_inverse=True)
            self._merges.append(merge)

    def masses(self, probabilities: Floats) -> Floats:
        masses = np.ones(1)
        for merge in self._merges:
            masses = np.bincount(merge, np.outer(masses, probabilities).ravel()).astype(np.float64)
        return masses


class Enumeration:
    """Both pools over distinct integer values, with integer weights. `budget` bounds the sums formed."""

    def __init__(
        self, values: Sequence[int], theta: Sequence[int], eta: Sequence[int], budget: int = 2_000_000
    ) -> None:
        fits = max(map(abs, [1, *values])) * max(sum(theta), sum(eta)) < 2**63
        array = np.array(values, dtype=np.int64 if fits else object)
        self._sides = [Sums(array, weights, budget if fits else budget // 20) for weights in (theta, eta)]
        self.points = np.union1d(self._sides[0].atoms, self._sides[1].atoms)
        self._ranks = [np.searchsorted(side.atoms, self.points, side="right") for side in self._sides]

    def cdfs(self, probabilities: Floats) -> list[Floats]:
        """Of theta and of eta, at `points`. Both are constant between them."""
        return [
            np.append(0.0, np.cumsum(side.masses(probabilities)))[ranks]
            for side, ranks in zip(self._sides, self._ranks, strict=True)
        ]

    def gap(self, probabilities: Floats) -> Floats:
        theta, eta = self.cdfs(probabilities)
        return theta - eta
