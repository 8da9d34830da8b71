"""Gets the compiled kernels ready before the first request needs them."""

import numpy as np

from dominance._engine.comparison import Comparison, bootstrap_draws
from dominance._engine.sample import Sample
from dominance._weights import mean_of


def warm_up() -> None:
    """Compile every kernel, or load it from the cache. A sample of ties and two clusters uses them all."""
    cluster = np.sqrt(np.arange(150.0))
    sample = Sample(np.sort(np.concatenate([np.zeros(50), cluster, cluster + 1e7])))
    comparison = Comparison(sample, mean_of(3), mean_of(1))
    comparison.statistics()
    bootstrap_draws([comparison], 0, 0, 1, recentered=True)
