"""Hypotheses and verdicts in plain words."""

import math

from dominance._results.dominance import OneSidedResult, Verdict
from dominance._weights import Weights

LISTED_WEIGHTS = 6


def mean_size(weights: Weights) -> int | None:
    """s if these are the weights of the mean of s risks."""
    values = weights.values
    is_mean = all(math.isclose(weight * len(values), 1, rel_tol=1e-15) for weight in (values[0], values[-1]))
    return len(values) if is_mean else None


def name_mean(size: int) -> str:
    return "a single risk" if size == 1 else f"the mean of {size} risks"


def name_pools(theta: Weights, eta: Weights) -> tuple[str, str]:
    first, second = _name_pool(theta), _name_pool(eta)
    return (f"{first} (theta)", f"{second} (eta)") if first == second else (first, second)


def _name_pool(weights: Weights) -> str:
    values = weights.values
    if mean_size(weights):
        return name_mean(len(values))
    if len(values) == 1:
        return f"{values[0]:.6g} times a single risk"
    if values[0] == values[-1]:
        return f"the pool of {len(values)} risks with weight {values[0]:.6g} each"
    if len(values) <= LISTED_WEIGHTS:
        return f"the pool with weights ({', '.join(f'{weight:.6g}' for weight in values)})"
    return f"the pool of {len(values)} risks with weights from {values[-1]:.6g} to {values[0]:.6g}"


def hypothesis(dominant: str, dominated: str) -> str:
    return (
        f"{dominant[0].upper()}{dominant[1:]} stochastically dominates {dominated}: "
        "it is at least as likely to exceed every level of loss."
    )


def verdict(forward: OneSidedResult, reverse: OneSidedResult) -> Verdict:
    if forward.reject:
        return "crossing" if reverse.reject else "supports_eta"
    return "supports_theta" if reverse.reject else "inconclusive"


def summary(forward: OneSidedResult, reverse: OneSidedResult, names: tuple[str, str], alpha: float) -> str:
    """Two sentences: what the tests found, and what may be concluded."""
    theta, eta = names
    level = f"At the {100 * alpha:.6g}% level"
    if forward.reject and reverse.reject:
        return (
            f"{level}, the data reject both that {theta} dominates {eta} (p = {forward.p_value:.3g}) and the "
            f"reverse (p = {reverse.p_value:.3g}). The distributions cross: which one is more likely to "
            "exceed a loss depends on the size of that loss."
        )
    if not forward.reject and not reverse.reject:
        return (
            f"{level}, the data reject neither that {theta} dominates {eta} (p = {forward.p_value:.3g}) nor "
            f"the reverse (p = {reverse.p_value:.3g}). This sample cannot tell the two apart, which does not "
            "show that they are equal or that either dominates."
        )
    kept, rejected, larger, smaller = (
        (reverse, forward, eta, theta) if forward.reject else (forward, reverse, theta, eta)
    )
    return (
        f"{level}, the data reject that {smaller} dominates {larger} (p = {rejected.p_value:.3g}), but not "
        f"the reverse (p = {kept.p_value:.3g}). This is consistent with {larger} being the stochastically "
        "larger loss, but does not prove it: a crossing in the far tail can go undetected, so compare the "
        "values at risk too."
    )
