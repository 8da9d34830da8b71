"""Holds the library's statistic and bounds against an oracle and against the promised accuracy."""

import math
import time
from dataclasses import dataclass

from dominance import Weights
from dominance._losses import Losses
from tests.oracles.cases import Case

ORACLE_ROUNDING = 1e-9  # of a probability; the oracles add up floats
ORDINARY_SIZE = 100_000
ORDINARY_POOL = 200


def allowed_error(statistic: float) -> float:
    return max(0.005, 0.005 * statistic)


def allowed_width(statistic: float) -> float:
    return max(0.02, 0.02 * statistic)


@dataclass(frozen=True)
class Judgement:
    """The three figures are the worse of the two directions, as shares of what is allowed."""

    oracle: str
    error: float
    """The distance from the statistic to the oracle's bracket."""
    width: float
    oracle_width: float
    """As a share of the allowed error. Below 1, the oracle would have seen an error of twice that."""
    precise: bool
    seconds: float
    faults: list[str]


def judge(case: Case, cells: int = 2**16) -> Judgement:
    sample, (theta, eta) = case.sample, (Weights(tuple(weights)) for weights in case.weights)
    began = time.process_time()
    estimates = Losses(sample).comparison(theta, eta).statistics()
    seconds = time.process_time() - began
    truth = case.truth(cells)
    slack = ORACLE_ROUNDING * math.sqrt(case.n)
    ordinary = case.n <= ORDINARY_SIZE and max(theta.size, eta.size) <= ORDINARY_POOL
    errors, widths, oracle_widths, faults = [0.0], [0.0], [], []
    for direction, ours, (low, high) in zip(("forward", "reverse"), estimates, truth[1:], strict=True):
        error = max(0, low - ours.value, ours.value - high) / allowed_error(high)
        width = (ours.upper - ours.lower) / allowed_width(ours.upper)
        checks = {
            "bounds miss the exact value": ours.lower <= high + slack and ours.upper >= low - slack,
            "bounds miss the statistic": 0 <= ours.lower <= ours.value <= ours.upper,
            "error too large": error <= 1 or not ours.precise,
            "bounds too wide": width <= 1 or not ours.precise,
            "precision not reached": ours.precise or not ordinary,
        }
        faults += [
            f"{direction} {fault}: {ours.value:.6g} in [{ours.lower:.6g}, {ours.upper:.6g}], "
            f"{truth.oracle} [{low:.6g}, {high:.6g}]"
            for fault, passed in checks.items()
            if not passed
        ]
        oracle_widths.append((high - low) / allowed_error(high))
        if ours.precise:
            errors.append(error)
            widths.append(width)
    precise = all(estimate.precise for estimate in estimates)
    return Judgement(truth.oracle, max(errors), max(widths), max(oracle_widths), precise, seconds, faults)
