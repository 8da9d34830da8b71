"""The compiled loops. Arrays end in a lane for each replicate, so the innermost loops vectorise.

All are serial: threads started before a fork would kill a worker's children.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from dominance._engine.arrays import Counts, Floats, Indices, Integers, Mask

_F = TypeVar("_F", bound=Callable[..., Any])
_BLOCK = 256


def compiled(function: _F) -> _F:
    """Compile with numba, which caches beside this file or, failing that, in the user's cache folder."""
    options = {"nogil": True, "error_model": "numpy"}
    try:
        return cast(_F, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # no folder can be written
        return cast(_F, numba.njit(**options)(function))


@compiled
def add_products(
    left: NDArray[Any],
    right: NDArray[Any],
    i: Indices,
    j: Indices,
    k: Indices,
    times: Floats,
    out: NDArray[Any],
) -> None:
    for pair in range(len(i)):
        a, b, target, factor = left[i[pair]], right[j[pair]], out[k[pair]], times[pair]
        for lane in range(len(target)):
            target[lane] += a[lane] * b[lane] * factor


@compiled
def bin_linearly(
    counts: Counts,
    rows: Indices,
    offsets: Floats,
    groups: Indices,
    member: Mask,
    per_cell: float,
    per_count: float,
    out: Floats,
) -> None:
    """Share each member's mass between the two cells around it, which keeps its mean.

    `out` is [group, cell, lane]. Its cells are a circle, and their number is a power of two.
    """
    wrap = out.shape[1] - 1
    for value in range(len(rows)):
        if member[value]:
            place = offsets[value] * per_cell
            floor = np.floor(place)
            upper = (place - floor) * per_count
            lower = per_count - upper
            source = counts[rows[value]]
            below = out[groups[value], int(floor) & wrap]
            for lane in range(len(source)):
                below[lane] += source[lane] * lower
            above = out[groups[value], (int(floor) + 1) & wrap]
            for lane in range(len(source)):
                above[lane] += source[lane] * upper


@compiled
def gather(counts: Counts, below: Integers, share: Floats, out: Floats) -> None:
    """Move `share` of each row of counts to row `below + 1` of `out`, and the rest to row `below`."""
    for value in range(len(below)):
        source, lower, upper = counts[value], out[below[value]], out[below[value] + 1]
        up = share[value]
        for lane in range(len(source)):
            lower[lane] += source[lane] * (1 - up)
        for lane in range(len(source)):
            upper[lane] += source[lane] * up


@compiled
def multiply_by_power(product: Floats, spectrum: Floats, power: int) -> None:
    """`product *= spectrum**power`, on flat arrays of complex numbers seen as pairs of reals."""
    top = 1
    while 2 * top <= power:
        top *= 2
    # Real and imaginary parts lie apart in blocks that stay in the first-level cache.
    base_re, base_im, re, im = np.empty(_BLOCK), np.empty(_BLOCK), np.empty(_BLOCK), np.empty(_BLOCK)
    for start in range(0, len(spectrum), 2 * _BLOCK):
        source, target = spectrum[start : start + 2 * _BLOCK], product[start : start + 2 * _BLOCK]
        size = len(source) // 2
        for f in range(size):
            re[f] = base_re[f] = source[2 * f]
            im[f] = base_im[f] = source[2 * f + 1]
        bit = top // 2
        while bit:
            for f in range(size):
                a, b = re[f], im[f]
                # Subnormal numbers are slow, and nothing this small matters.
                a, b = (a, b) if abs(a) + abs(b) > 1e-60 else (0.0, 0.0)
                re[f], im[f] = a * a - b * b, 2 * a * b
            if power & bit:
                for f in range(size):
                    a, b = re[f], im[f]
                    re[f], im[f] = a * base_re[f] - b * base_im[f], a * base_im[f] + b * base_re[f]
            bit //= 2
        for f in range(size):
            a, b = target[2 * f], target[2 * f + 1]
            target[2 * f], target[2 * f + 1] = a * re[f] - b * im[f], a * im[f] + b * re[f]


@compiled
def spread(masses: Floats, first: Indices, last: Indices, knots: Floats, sign: float, out: Floats) -> None:
    """Add each cell's mass, evenly, to the stretches between knots `first[cell]` and `last[cell]`."""
    for cell in range(len(first)):
        source = masses[cell]
        width = knots[last[cell]] - knots[first[cell]]
        for knot in range(first[cell], last[cell]):
            share = sign * (knots[knot + 1] - knots[knot]) / width
            target = out[knot]
            for lane in range(len(source)):
                target[lane] += source[lane] * share


@compiled
def extremes(
    stretches: Floats,
    stretch: Integers,
    share: Floats,
    atoms: Floats,
    counts: Counts,
    sources: Integers,
    factors: Floats,
    centres: Floats,
    shifts: Floats,
    out: Floats,
) -> None:
    """Walk along the axis, and keep the highest and lowest value of a difference of CDFs, lane by lane.

    Move e adds `share[e]` of a stretch's mass, then `factors[e]` times an atom (or, for a negative
    source, a row of counts). `centres[e]` is what to subtract after each of the two, and is NaN between
    atoms at one place, where there is nothing to see. With `shifts`, rows 2 and 3 of `out` are recentered.
    """
    lanes = out.shape[1]
    level, high, low, high_shifted, low_shifted = np.zeros(lanes), out[0], out[1], out[2], out[3]
    for move in range(len(share)):
        for half in range(2):
            if half == 0:
                if share[move] == 0:
                    continue
                added, factor = stretches[stretch[move]], share[move]
                for lane in range(lanes):
                    level[lane] += added[lane] * factor
            elif factors[move] == 0:
                continue
            elif sources[move] >= 0:
                added, factor = atoms[sources[move]], factors[move]
                for lane in range(lanes):
                    level[lane] += added[lane] * factor
            else:
                row, factor = counts[-1 - sources[move]], factors[move]
                for lane in range(lanes):
                    level[lane] += row[lane] * factor
            centre = centres[move, half]
            if np.isnan(centre):
                continue
            for lane in range(lanes):
                high[lane] = max(high[lane], level[lane] - centre)
                low[lane] = min(low[lane], level[lane] - centre)
            if len(shifts):
                down, up = centre - min(shifts[move, half], 0.0), centre - max(shifts[move, half], 0.0)
                for lane in range(lanes):
                    high_shifted[lane] = max(high_shifted[lane], level[lane] - down)
                    low_shifted[lane] = min(low_shifted[lane], level[lane] - up)


@compiled
def trace(
    stretches: Floats,
    stretch: Integers,
    share: Floats,
    atoms: Floats,
    counts: Counts,
    sources: Integers,
    factors: Floats,
    lane: int,
) -> Floats:
    """The whole walk of `extremes`, for one lane."""
    out = np.empty((len(share), 2))
    level = 0.0
    for move in range(len(share)):
        if share[move] != 0:
            level += stretches[stretch[move], lane] * share[move]
        out[move, 0] = level
        source = sources[move]
        if factors[move] != 0:
            level += (atoms[source, lane] if source >= 0 else counts[-1 - source, lane]) * factors[move]
        out[move, 1] = level
    return out
