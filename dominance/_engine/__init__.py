"""The numeric engine. docs/numerics.md explains it, and route.py is the place to start reading.

Names that need numba or SciPy load on first use, so that checking a request costs neither.
"""

import importlib
from typing import TYPE_CHECKING, Any

from dominance._engine.cost import replicate_cost, statistic_cost
from dominance._engine.version import ENGINE_VERSION

if TYPE_CHECKING:
    from dominance._engine.cauchy import cauchy_draws
    from dominance._engine.comparison import TIE_TOLERANCE, Comparison, bootstrap_draws
    from dominance._engine.curve import Curve
    from dominance._engine.resample import resample_counts
    from dominance._engine.sample import Sample
    from dominance._engine.statistic import Estimate
    from dominance._engine.warm import warm_up

__all__ = [
    "ENGINE_VERSION",
    "TIE_TOLERANCE",
    "Comparison",
    "Curve",
    "Estimate",
    "Sample",
    "bootstrap_draws",
    "cauchy_draws",
    "replicate_cost",
    "resample_counts",
    "statistic_cost",
    "warm_up",
]

_MODULES = {
    "TIE_TOLERANCE": "comparison",
    "Comparison": "comparison",
    "Curve": "curve",
    "Estimate": "statistic",
    "Sample": "sample",
    "bootstrap_draws": "comparison",
    "cauchy_draws": "cauchy",
    "resample_counts": "resample",
    "warm_up": "warm",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_MODULES[name]}"), name)
