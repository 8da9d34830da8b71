"""Rejection rates of the test on simulated samples."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from dominance import _families, _warnings, _wording
from dominance._critical_values import cauchy_null
from dominance._decisions import decide
from dominance._interrupt import checkpoint
from dominance._losses import Losses
from dominance._options import (
    check_cauchy_totals,
    check_methods,
    check_replicates,
    check_seed,
    probability,
    whole_number,
)
from dominance._progress import Meter, Progress
from dominance._pvalues import critical_value
from dominance._results.base import Method
from dominance._results.simulation import Family, SimulatedDistribution, SimulationResult, SimulationRow
from dominance._sample import Floats
from dominance._weights import Weights, WeightsLike, as_weights

STREAM = 0x51D  # keeps the samples independent of the Cauchy calibration, which has the same seed


def simulate(
    family: Family,
    n: int,
    theta: WeightsLike,
    eta: WeightsLike = (1.0,),
    *,
    shape: float | None = None,
    runs: int = 500,
    methods: Iterable[Method] = ("bootstrap",),
    alpha: float = 0.05,
    replicates: int = 1000,
    seed: int = 0,
    progress: Progress = None,
) -> SimulationResult:
    """How often the test rejects that theta dominates eta, on `runs` samples of `n` values from `family`.

    That is its size where the hypothesis is true and its power where it is false. All methods see the same
    samples. "cauchy" is calibrated once, as `dominance_test` would with this seed, so its standard error
    leaves out the Monte Carlo error of that one critical value.
    """
    spec = check_simulation(
        family,
        n,
        theta,
        eta,
        shape=shape,
        runs=runs,
        methods=methods,
        alpha=alpha,
        replicates=replicates,
        seed=seed,
    )
    calibrates = "cauchy" in spec.methods
    meter = Meter(progress, spec.runs + calibrates * spec.replicates)
    cauchy = (
        cauchy_null(spec.n, spec.theta, spec.eta, spec.replicates, spec.seed, meter) if calibrates else None
    )
    parts = [rejections(spec, start, stop, cauchy) for start, stop in meter.parts(spec.runs, block=1)]
    return conclude(spec, [sum(counts) for counts in zip(*parts, strict=True)])


@dataclass(frozen=True)
class SimulationSpec:
    distribution: SimulatedDistribution
    n: int
    theta: Weights
    eta: Weights
    runs: int
    methods: tuple[Method, ...]
    alpha: float
    replicates: int
    seed: int


def check_simulation(
    family: str,
    n: int,
    theta: WeightsLike,
    eta: WeightsLike,
    *,
    shape: float | None,
    runs: int,
    methods: Iterable[str],
    alpha: float,
    replicates: int,
    seed: int,
) -> SimulationSpec:
    alpha = probability(alpha, "alpha")
    spec = SimulationSpec(
        _families.check_distribution(family, shape),
        whole_number(n, "n", 2),
        as_weights(theta, "theta"),
        as_weights(eta, "eta"),
        whole_number(runs, "runs", 1),
        check_methods(methods),
        alpha,
        check_replicates(replicates, alpha),
        check_seed(seed),
    )
    if "cauchy" in spec.methods:
        check_cauchy_totals(spec.theta, spec.eta, "methods")
    return spec


def run_inputs(spec: SimulationSpec, run: int) -> tuple[Floats, int]:
    """The sample of one run and the seed of its resamples."""
    rng = np.random.default_rng(np.random.SeedSequence(spec.seed, spawn_key=(STREAM, run)))
    seed = int(rng.integers(2**63))
    return _families.draw(spec.distribution, spec.n, rng), seed


def rejections(spec: SimulationSpec, start: int, stop: int, cauchy: Floats | None) -> list[int]:
    """For each method, the rejections in runs `start` to `stop`. `cauchy` is that calibration's draws."""
    cauchy_critical = None
    if "cauchy" in spec.methods:
        assert cauchy is not None
        cauchy_critical = critical_value(cauchy[:, 0], spec.alpha)
    counts = np.zeros(len(spec.methods), dtype=np.int64)
    for run in range(start, stop):
        checkpoint()
        sample, seed = run_inputs(spec, run)
        counts += decide(
            Losses(sample).comparison(spec.theta, spec.eta),
            spec.methods,
            alpha=spec.alpha,
            replicates=spec.replicates,
            seed=seed,
            cauchy_critical=cauchy_critical,
        )
    return [int(count) for count in counts]


def conclude(spec: SimulationSpec, totals: Sequence[int]) -> SimulationResult:
    """`totals` is the sum of `rejections` over all runs."""
    return SimulationResult(
        hypothesis=_wording.hypothesis(*_wording.name_pools(spec.theta, spec.eta)),
        distribution=spec.distribution,
        n=spec.n,
        theta=spec.theta.values,
        eta=spec.eta.values,
        runs=spec.runs,
        alpha=spec.alpha,
        replicates=spec.replicates,
        seed=spec.seed,
        rows=tuple(
            _row(method, int(total), spec.runs) for method, total in zip(spec.methods, totals, strict=True)
        ),
        warnings=tuple(_warnings.about_design(spec.n, spec.theta, spec.eta, spec.methods)),
    )


def _row(method: Method, total: int, runs: int) -> SimulationRow:
    rate = total / runs
    error = math.sqrt(rate * (1 - rate) / runs)
    return SimulationRow(method=method, rejections=total, rejection_rate=rate, standard_error=error)
