"""The distributions of two pools, their gap and their quantiles, with bootstrap uncertainty."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypedDict

import numpy as np

from dominance import _warnings
from dominance._covariance import covariance as limit_covariance
from dominance._errors import InputError
from dominance._losses import LARGEST_SUM, Losses
from dominance._options import check_replicates, check_seed, listed, probability
from dominance._plot_points import plot_points
from dominance._progress import Meter, Progress
from dominance._pvalues import critical_value
from dominance._results.base import Provenance
from dominance._results.curves import DistributionsResult, Quantile
from dominance._sample import Floats, SampleLike, finite_numbers
from dominance._weights import Weights, WeightsLike, as_weights

DEFAULT_LEVELS = (0.5, 0.9, 0.95, 0.99, 0.995)
RISE = 0.01
RISE_WITH_COVARIANCE = 0.04  # the matrix grows with the square of the number of points


def distributions(
    sample: SampleLike,
    theta: WeightsLike,
    eta: WeightsLike = (1.0,),
    *,
    points: Iterable[float] | None = None,
    levels: Iterable[float] | None = None,
    covariance: bool = False,
    alpha: float = 0.05,
    replicates: int = 1000,
    seed: int = 0,
    progress: Progress = None,
) -> DistributionsResult:
    """The CDFs of both pools, their gap with a simultaneous band, and their values at risk with intervals.

    Args:
        points: the losses at which to evaluate, kept in the order given. By default, points that draw both
            curves to about 0.01, jumps included, and hold the largest gap in each direction.
        levels: of the values at risk. By default 0.5, 0.9, 0.95, 0.99 and 0.995.
        covariance: also give the covariance of the limit process of theta's CDF, at `points`.
        alpha: the band and each interval have the confidence level 1 - alpha.
    """
    spec = check_distributions(
        theta,
        eta,
        points=points,
        levels=levels,
        covariance=covariance,
        alpha=alpha,
        replicates=replicates,
        seed=seed,
    )
    losses = Losses(sample)
    meter = Meter(progress, 1 + spec.replicates)
    observation = observe(spec, losses)
    meter.advance()
    draws = np.concatenate([resampled_draws(spec, losses, *part) for part in meter.parts(spec.replicates)])
    return conclude(spec, observation, draws)


@dataclass(frozen=True)
class DistributionsSpec:
    theta: Weights
    eta: Weights
    points: tuple[float, ...] | None
    levels: tuple[float, ...]
    covariance: bool
    alpha: float
    replicates: int
    seed: int


def check_distributions(
    theta: WeightsLike,
    eta: WeightsLike,
    *,
    points: Iterable[float] | None,
    levels: Iterable[float] | None,
    covariance: bool,
    alpha: float,
    replicates: int,
    seed: int,
) -> DistributionsSpec:
    if not isinstance(covariance, bool | np.bool_):
        raise InputError("covariance", f"give true or false, not {covariance!r}")
    alpha = probability(alpha, "alpha")
    levels = DEFAULT_LEVELS if levels is None else listed(levels, "levels")
    return DistributionsSpec(
        as_weights(theta, "theta"),
        as_weights(eta, "eta"),
        None if points is None else _check_points(points),
        tuple(probability(level, "levels") for level in levels),
        bool(covariance),
        alpha,
        check_replicates(replicates, alpha),
        check_seed(seed),
    )


def _check_points(points: Iterable[float]) -> tuple[float, ...]:
    values = finite_numbers(points, "points")
    if not values.size:
        raise InputError("points", "give at least one, or leave them out to have them chosen")
    return tuple(values.tolist())


class Observation(TypedDict):
    """All that `conclude` needs to know of the sample, as JSON. Pairs are theta, then eta."""

    n: int
    provenance: dict[str, str]
    points: list[float]
    cdfs: list[list[float]]
    quantiles: list[list[float]]
    covariance: list[list[float]] | None
    calibration_converged: bool


def observe(spec: DistributionsSpec, losses: Losses) -> Observation:
    comparison = losses.comparison(spec.theta, spec.eta)
    curves = [losses.curve(spec.theta), losses.curve(spec.eta)]
    if spec.points is None:
        extremes = [side.location for side in comparison.statistics() if side.location is not None]
        points = plot_points(curves, extremes, RISE_WITH_COVARIANCE if spec.covariance else RISE)
    else:
        points = np.array(spec.points)
    inside = np.clip(points, -2 * LARGEST_SUM, 2 * LARGEST_SUM)  # no sum lies beyond, and none can overflow
    return Observation(
        n=losses.n,
        provenance=losses.provenance.to_dict(),
        points=points.tolist(),
        cdfs=[np.clip(curve.cdf(inside), 0, 1).tolist() for curve in curves],
        quantiles=[curve.quantiles(np.array(spec.levels)).tolist() for curve in curves],
        covariance=limit_covariance(losses, spec.theta, inside).tolist() if spec.covariance else None,
        calibration_converged=bool(comparison.calibration_converged),
    )


def resampled_draws(spec: DistributionsSpec, losses: Losses, start: int, stop: int) -> Floats:
    """One replicate a row: the largest error of the gap, theta's quantiles, then eta's."""
    from dominance._engine import bootstrap_draws

    one_sided = bootstrap_draws([losses.comparison(spec.theta, spec.eta)], spec.seed, start, stop)[0]
    quantiles = [
        losses.curve(weights).resampled_quantiles(spec.levels, spec.seed, start, stop)
        for weights in (spec.theta, spec.eta)
        if spec.levels
    ]
    return np.column_stack([one_sided.max(axis=1), *quantiles])


def conclude(spec: DistributionsSpec, observation: Observation, draws: Floats) -> DistributionsResult:
    n, matrix = observation["n"], observation["covariance"]
    theta_cdf, eta_cdf = observation["cdfs"]
    gap = np.subtract(theta_cdf, eta_cdf)
    half_width = critical_value(draws[:, 0], spec.alpha) / math.sqrt(n)
    lower = np.quantile(draws[:, 1:], spec.alpha / 2, axis=0, method="lower").reshape(2, len(spec.levels))
    upper = np.quantile(draws[:, 1:], 1 - spec.alpha / 2, axis=0, method="higher").reshape(lower.shape)
    # An interval is widened to hold its estimate, which few replicates or a large alpha can leave outside.
    lower, upper = np.minimum(lower, observation["quantiles"]), np.maximum(upper, observation["quantiles"])
    return DistributionsResult(
        n=n,
        theta=spec.theta.values,
        eta=spec.eta.values,
        alpha=spec.alpha,
        replicates=spec.replicates,
        seed=spec.seed,
        points=tuple(observation["points"]),
        theta_cdf=tuple(theta_cdf),
        eta_cdf=tuple(eta_cdf),
        gap=tuple(gap.tolist()),
        gap_lower=tuple(np.maximum(gap - half_width, -1).tolist()),
        gap_upper=tuple(np.minimum(gap + half_width, 1).tolist()),
        quantiles=tuple(
            Quantile(
                level=level,
                theta=observation["quantiles"][0][index],
                theta_interval=(float(lower[0, index]), float(upper[0, index])),
                eta=observation["quantiles"][1][index],
                eta_interval=(float(lower[1, index]), float(upper[1, index])),
            )
            for index, level in enumerate(spec.levels)
        ),
        covariance=None if matrix is None else tuple(map(tuple, matrix)),
        warnings=(
            *_warnings.about_design(n, spec.theta, spec.eta, ["bootstrap"]),
            *_warnings.about_levels(n, max(spec.theta.size, spec.eta.size), spec.levels),
            *_warnings.about_calibration(observation["calibration_converged"]),
        ),
        provenance=Provenance(**observation["provenance"]),
    )
