"""What the benchmarks share: the claims, the clock and the yardstick."""

import csv
import os
import statistics
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray


def claims() -> tuple[str, NDArray[np.float64]]:
    """The motor claims if DOMINANCE_TEST_DATA names their folder, else a synthetic sample of their size."""
    file = Path(os.environ.get("DOMINANCE_TEST_DATA", ""), "freMTPL2sev.csv")
    if not file.is_file():
        return "synthetic", np.round(1000 * np.random.default_rng(0).pareto(1.2, 26_444), 2)
    with file.open(newline="", encoding="utf-8") as lines:
        return "motor", np.array([float(row["ClaimAmount"]) for row in csv.DictReader(lines)])


def pareto(n: int) -> NDArray[np.float64]:
    return 1 + np.random.default_rng(0).pareto(1, n)


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def medians(*actions: Callable[[], object], rounds: int = 7) -> list[float]:
    """The actions take turns, so that a drift in the machine's speed touches all alike."""
    times = [[seconds(action) for action in actions] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def resample_alone(n: int, replicates: int = 1000) -> None:
    """The yardstick: what any bootstrap must do before it computes anything."""
    rng = np.random.default_rng(0)
    for _ in range(replicates):
        np.bincount(rng.integers(0, n, n), minlength=n)


def use_one_core() -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
