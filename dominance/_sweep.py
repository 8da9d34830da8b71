"""The test for several pool sizes and methods at once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from dominance import _test
from dominance._critical_values import cauchy_null
from dominance._losses import Losses
from dominance._options import (
    check_cauchy_totals,
    check_methods,
    check_replicates,
    check_seed,
    one_or_more,
    probability,
    whole_number,
)
from dominance._progress import Meter, Progress
from dominance._pvalues import holm
from dominance._results.base import Method
from dominance._results.dominance import SweepRelation, SweepResult, SweepRow
from dominance._sample import Floats, SampleLike
from dominance._theory.closure import close
from dominance._weights import Weights, WeightsLike, as_weights, mean_of
from dominance._wording import mean_size

MAX_RELATIONS = 200
NOTE = (
    "Holm's adjustment is over the pool sizes of one method. The relations would follow if every hypothesis "
    "that a method did not reject (before adjustment) were true, which not rejecting does not prove."
)


def sweep(
    sample: SampleLike,
    pool_sizes: Iterable[int],
    eta: WeightsLike = (1.0,),
    *,
    methods: Iterable[Method] = ("bootstrap",),
    alpha: float = 0.05,
    replicates: int = 1000,
    seed: int = 0,
    progress: Progress = None,
) -> SweepResult:
    """Test the mean of s risks against `eta`, for each s in `pool_sizes` and each method.

    A row equals `dominance_test` with the same seed. All rows share their resamples, and the methods of one
    pool size share its statistic. A size or a method that is given twice is run once.
    """
    spec = check_sweep(pool_sizes, eta, methods=methods, alpha=alpha, replicates=replicates, seed=seed)
    losses = Losses(sample)
    pools = len(spec.pool_sizes)
    calibrations = spec.resamples + pools * ("cauchy" in spec.methods)
    meter = Meter(progress, pools + calibrations * spec.replicates)
    observations = []
    for index in range(pools):
        observations.append(observe(spec, losses, index))
        meter.advance()
    resampled, cauchy = None, None
    if spec.resamples:
        parts = [resampled_draws(spec, losses, *part) for part in meter.parts(spec.replicates)]
        resampled = np.concatenate(parts)
    if "cauchy" in spec.methods:
        cauchy = [
            cauchy_null(losses.n, mean_of(size), spec.eta, spec.replicates, spec.seed, meter)
            for size in spec.pool_sizes
        ]
    return conclude(spec, observations, resampled, cauchy)


@dataclass(frozen=True)
class SweepSpec:
    pool_sizes: tuple[int, ...]
    eta: Weights
    methods: tuple[Method, ...]
    alpha: float
    replicates: int
    seed: int

    @property
    def resamples(self) -> bool:
        return self.methods != ("cauchy",)

    def test(self, index: int, method: Method) -> _test.DominanceSpec:
        theta = mean_of(self.pool_sizes[index])
        return _test.DominanceSpec(theta, self.eta, method, self.alpha, self.replicates, self.seed)


def check_sweep(
    pool_sizes: Iterable[int],
    eta: WeightsLike,
    *,
    methods: Iterable[str],
    alpha: float,
    replicates: int,
    seed: int,
) -> SweepSpec:
    sizes = (whole_number(size, "pool_sizes", 1) for size in one_or_more(pool_sizes, "pool_sizes"))
    alpha = probability(alpha, "alpha")
    spec = SweepSpec(
        tuple(dict.fromkeys(sizes)),
        as_weights(eta, "eta"),
        check_methods(methods),
        alpha,
        check_replicates(replicates, alpha),
        check_seed(seed),
    )
    if "cauchy" in spec.methods:
        for size in spec.pool_sizes:
            check_cauchy_totals(mean_of(size), spec.eta, "methods")
    return spec


def observe(spec: SweepSpec, losses: Losses, index: int) -> _test.Observation:
    """The statistics of the pool size at `index`, for all methods."""
    return _test.observe(spec.test(index, "bootstrap" if spec.resamples else "cauchy"), losses)


def resampled_draws(spec: SweepSpec, losses: Losses, start: int, stop: int) -> Floats:
    """The bootstrap and recentered draws, indexed by replicate, pool size and column."""
    from dominance._engine import bootstrap_draws

    comparisons = [losses.comparison(mean_of(size), spec.eta) for size in spec.pool_sizes]
    draws = bootstrap_draws(comparisons, spec.seed, start, stop, recentered="recentered" in spec.methods)
    return np.ascontiguousarray(draws.swapaxes(0, 1))


def conclude(
    spec: SweepSpec,
    observations: Sequence[_test.Observation],
    resampled: Floats | None,
    cauchy: Sequence[Floats] | None,
) -> SweepResult:
    """`observations` and `cauchy` have an entry for each pool size. Draws that no method needs are None."""

    def draws(index: int, method: Method) -> Floats:
        if method == "cauchy":
            assert cauchy is not None
            return cauchy[index]
        assert resampled is not None
        return resampled[:, index, _test.COLUMNS[method]]

    columns: list[list[SweepRow]] = []
    for method in spec.methods:
        tests = [
            _test.conclude(spec.test(index, method), observation, draws(index, method))
            for index, observation in enumerate(observations)
        ]
        adjusted = holm([test.p_value for test in tests])
        columns.append(
            [
                SweepRow(**vars(test), pool_size=size, holm_p_value=p, holm_reject=p <= spec.alpha)
                for test, size, p in zip(tests, spec.pool_sizes, adjusted, strict=True)
            ]
        )
    implied = [_implied(column, spec.eta) for column in columns]
    return SweepResult(
        rows=tuple(row for rows in zip(*columns, strict=True) for row in rows),
        relations=tuple(relation for relations, _ in implied for relation in relations),
        relations_complete=all(complete for _, complete in implied),
        note=NOTE,
    )


def _implied(rows: Sequence[SweepRow], eta: Weights) -> tuple[list[SweepRelation], bool]:
    """The relations between means up to the largest size swept, and whether that is all of them."""
    base = mean_size(eta)
    if base is None:
        return [], True
    rejected = {(row.pool_size, base) for row in rows if row.reject}
    rejected |= {(base, row.pool_size) for row in rows if row.reverse.reject}
    premises = [(row.pool_size, base) for row in rows if not row.reject]
    relations, complete = close(premises, max(base, *(row.pool_size for row in rows)), MAX_RELATIONS)
    return [
        SweepRelation(
            **vars(relation),
            method=rows[0].method,
            contradicted=(relation.larger, relation.smaller) in rejected,
        )
        for relation in relations
    ], complete
