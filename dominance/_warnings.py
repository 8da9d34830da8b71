"""When a result needs a warning, and what it says. docs/simulations.md has the rates behind the limits."""

from collections.abc import Collection, Iterator

from dominance._results.base import Method, ResultWarning
from dominance._results.dominance import OneSidedResult
from dominance._weights import Weights

SMALL_SAMPLE = 100
LOSSES_PER_POOLED_RISK = 20
HEAVY_TIE = 0.01
MANY_REPEATS = 0.1
LOSSES_BEYOND_QUANTILE = 5


def about_design(
    n: int, theta: Weights, eta: Weights, methods: Collection[Method]
) -> Iterator[ResultWarning]:
    if "cauchy" in methods and theta.size > 1 and eta.size > 1:
        yield ResultWarning(
            code="cauchy_may_over_reject",
            message="Both sides are pools. The Cauchy calibration can then reject a true hypothesis far more "
            "often than alpha; use the bootstrap.",
        )
    if n < SMALL_SAMPLE:
        yield ResultWarning(
            code="small_sample",
            message=f"The sample has {n} values. Below {SMALL_SAMPLE}, tests have little power, and the "
            "bootstrap can reject a true hypothesis more often than alpha.",
        )
    size = max(theta.size, eta.size)
    if size > 1 and size * LOSSES_PER_POOLED_RISK > n:
        yield ResultWarning(
            code="pool_large_for_sample",
            message=f"A pool of {size} risks is large for {n} values (more than one risk for every "
            f"{LOSSES_PER_POOLED_RISK}). A few of the largest losses then shape its distribution, and the "
            "bootstrap can reject a true hypothesis more often than alpha.",
        )


def about_ties(n: int, distinct: int, heaviest: int) -> Iterator[ResultWarning]:
    if heaviest > 1 and (heaviest >= HEAVY_TIE * n or n - distinct >= MANY_REPEATS * n):
        yield ResultWarning(
            code="ties",
            message=f"The sample has ties: its most common value occurs {heaviest:,} times among {n:,}, and "
            f"the number of distinct values is {distinct:,}. The computation allows for ties, but the theory "
            "of the test assumes a continuous distribution, and a difference between the pools may come from "
            "the ties alone.",
        )


def about_precision(
    name: str, result: OneSidedResult, *, precise: bool, decision_could_change: bool
) -> Iterator[ResultWarning]:
    """`name` says which direction `result` tests."""
    lower, upper = result.statistic_bounds
    bounds = f"The exact statistic of {name} lies between {lower:.6g} and {upper:.6g}"
    critical = f"(the critical value is {result.critical_value:.6g})"
    if not precise:
        effect = "could change" if decision_could_change else "cannot change"
        yield ResultWarning(
            code="precision_not_reached",
            message=f"{bounds}: the work budget ran out before these bounds were as tight as usual. "
            f"The decision {effect} inside them {critical}.",
        )
    elif decision_could_change:
        yield ResultWarning(
            code="borderline_decision",
            message=f"{bounds}, and the decision differs at the two ends {critical}. Treat it as borderline.",
        )


def about_calibration(converged: bool) -> Iterator[ResultWarning]:
    if not converged:
        yield ResultWarning(
            code="calibration_approximate",
            message="The work budget ran out before the grid of the resamples was as fine as usual. Critical "
            "values, p-values and bands may be off by more than their Monte Carlo error.",
        )


def about_levels(n: int, pool_size: int, levels: Collection[float]) -> Iterator[ResultWarning]:
    """A heavy-tailed pool of s risks exceeds its VaR when one of them is in its top (1 - level) / s."""
    thin = [level for level in levels if n * (1 - level) / pool_size < LOSSES_BEYOND_QUANTILE]
    if thin:
        yield ResultWarning(
            code="quantile_beyond_sample",
            message=f"From the level {min(thin):g} up, a value at risk can rest on fewer than "
            f"{LOSSES_BEYOND_QUANTILE} of the largest losses. With a heavy tail it is then unreliable, and "
            "its interval too short: no resample holds a loss above the largest in the sample.",
        )
