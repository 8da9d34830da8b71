"""Critical values of the Cauchy calibration, which needs no sample."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from dominance import _warnings
from dominance._options import (
    check_cauchy_totals,
    check_replicates,
    check_seed,
    one_or_more,
    probability,
    whole_number,
)
from dominance._progress import Meter, Progress
from dominance._pvalues import critical_value
from dominance._results.dominance import CriticalValue, CriticalValuesResult
from dominance._sample import Floats
from dominance._weights import Weights, WeightsLike, as_weights

DEFAULT_ALPHAS = (0.1, 0.05, 0.01)


def cauchy_critical_values(
    n: int,
    theta: WeightsLike,
    eta: WeightsLike = (1.0,),
    *,
    alphas: Iterable[float] = DEFAULT_ALPHAS,
    replicates: int = 1000,
    seed: int = 0,
    progress: Progress = None,
) -> CriticalValuesResult:
    """The critical values that `dominance_test(..., method="cauchy")` uses on a sample of `n` values."""
    spec = check_critical_values(n, theta, eta, alphas=alphas, replicates=replicates, seed=seed)
    meter = Meter(progress, spec.replicates)
    return conclude(spec, cauchy_null(spec.n, spec.theta, spec.eta, spec.replicates, spec.seed, meter))


@dataclass(frozen=True)
class CriticalValuesSpec:
    n: int
    theta: Weights
    eta: Weights
    alphas: tuple[float, ...]
    replicates: int
    seed: int


def check_critical_values(
    n: int, theta: WeightsLike, eta: WeightsLike, *, alphas: Iterable[float], replicates: int, seed: int
) -> CriticalValuesSpec:
    levels = tuple(probability(alpha, "alphas") for alpha in one_or_more(alphas, "alphas"))
    spec = CriticalValuesSpec(
        whole_number(n, "n", 2),
        as_weights(theta, "theta"),
        as_weights(eta, "eta"),
        levels,
        check_replicates(replicates, min(levels)),
        check_seed(seed),
    )
    check_cauchy_totals(spec.theta, spec.eta, "theta")
    return spec


def cauchy_null(n: int, theta: Weights, eta: Weights, replicates: int, seed: int, meter: Meter) -> Floats:
    """All the draws of a Cauchy calibration, one replicate a row: forward and reverse."""
    from dominance._engine import cauchy_draws

    return np.concatenate([cauchy_draws(n, theta, eta, seed, *part) for part in meter.parts(replicates)])


def conclude(spec: CriticalValuesSpec, draws: Floats, *, cached: bool = False) -> CriticalValuesResult:
    warnings = _warnings.about_design(spec.n, spec.theta, spec.eta, ["cauchy"])
    return CriticalValuesResult(
        n=spec.n,
        theta=spec.theta.values,
        eta=spec.eta.values,
        replicates=spec.replicates,
        seed=spec.seed,
        critical_values=tuple(
            CriticalValue(alpha=alpha, value=critical_value(draws[:, 0], alpha)) for alpha in spec.alphas
        ),
        cached=cached,
        warnings=tuple(warnings),
    )
