"""Rough seconds of work on one core, from a request's sizes alone. They size parts and budgets."""

import math

from dominance._weights import Weights


def replicate_cost(n: int, theta: Weights, eta: Weights, method: str) -> float:
    support = min(64 * n + 4096, 40_000) if method == "cauchy" else n
    transforms = _transforms(theta, eta)
    return 4e-9 * n + (6e-9 + 2e-9 * transforms) * support + 6e-5 * transforms


def statistic_cost(n: int, theta: Weights, eta: Weights) -> float:
    transforms = _transforms(theta, eta)
    return 0.01 + 1e-6 * n + min(40.0, transforms * (2e-4 * math.sqrt(n) + 1e-7 * n))


def _transforms(theta: Weights, eta: Weights) -> int:
    return sum(len(set(side.values)) for side in (theta, eta) if side.size > 1)
