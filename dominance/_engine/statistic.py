"""The observed statistic in both directions, refined until its bounds are tight."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dominance._engine.envelope import Envelope, make_spans
from dominance._engine.gap import Gap
from dominance._engine.grid import Grid, Window
from dominance._engine.pieces import Piece
from dominance._engine.route import Route, wrap_risk
from dominance._engine.side import Side
from dominance._engine.spikes import SpikeFinder
from dominance._engine.supremum import PROMISED_WIDTH, TARGET_WIDTH, Budget, Supremum
from dominance._engine.zoom import zoomed_upper
from dominance._interrupt import checkpoint

WORK = 4e10
_FIRST_CELLS = 1024
_MOST_MEMORY = 2**23
_MOST_GROWTH = 32
_MOST_EFFORT = 256
_PROBES = 256
# Rough nanoseconds to sort one mass into the envelopes and compare them.
_SORTING = 150


@dataclass(frozen=True)
class Estimate:
    """A statistic, scaled by sqrt(n), with bounds that hold its exact value."""

    value: float
    lower: float
    upper: float
    location: float | None
    precise: bool


def observed_statistics(routes: list[Route], thresholds: Sequence[float] | None) -> tuple[Estimate, Estimate]:
    """With `thresholds`, stop as soon as the first direction's bounds exclude them all."""
    side = routes[0].side
    n = side.sample.n
    budget, effort = Budget(WORK), 1
    suprema = Supremum(n), Supremum(n)
    laws = [_first_pieces(route) for route in routes]

    def is_open(direction: int) -> bool:
        supremum = suprema[direction]
        if thresholds is None or supremum.settled:
            return not supremum.settled
        low, high = max(supremum.lower, 0) * math.sqrt(n), supremum.upper * math.sqrt(n)
        return direction == 0 and any(low - 1e-6 <= value <= high + 1e-6 for value in thresholds)

    refined = True
    while True:
        checkpoint()
        first, second = (Envelope(r.side, spans) for r, spans in zip(routes, make_spans(laws), strict=True))
        budget.left -= _SORTING * (first.size + second.size)
        gaps = Gap(first, second), Gap(second, first)
        zoomed = False
        for direction, (gap, supremum) in enumerate(zip(gaps, suprema, strict=True)):
            # Finer grids halve the doubt at least, unless a spike is in the way.
            stalled = not refined or gap.upper - gap.lower > 0.55 * supremum.last_width
            supremum.take(gap)
            if stalled and is_open(direction) and effort <= _MOST_EFFORT:
                upper = zoomed_upper(gap, supremum, SpikeFinder(budget, effort))
                supremum.upper, zoomed = min(supremum.upper, upper), True
        pending = [(gaps[d], suprema[d]) for d in range(2) if is_open(d)]
        if not pending or budget.left <= 0 or not (refined or zoomed):
            return _estimate(suprema[0], side), _estimate(suprema[1], side)
        effort *= 4 if zoomed else 1
        refined = _refine(laws, _growth(pending), budget, 2**14 * effort if zoomed else math.inf)


def _first_pieces(route: Route) -> list[Piece]:
    risk = wrap_risk(route.side)
    levels = route.levels(TARGET_WIDTH / math.sqrt(route.side.sample.n) / 4)
    risk *= min(1, 8 / max(len(levels), 1))
    grids = [
        Grid(Window(level, risk), _FIRST_CELLS / math.sqrt(len(level.chain.program.keys))) for level in levels
    ]
    return [*route.fixed, *grids]


def _growth(pending: list[tuple[Gap, Supremum]]) -> dict[Piece, float]:
    """By how much each grid must grow for the doubt that it causes to fit the tolerance."""
    growth: dict[Piece, float] = {}
    for gap, supremum in pending:
        points = gap.probes(supremum.target, _PROBES)
        floor = gap.first.lower(points) - gap.second.upper(points)
        allowed = supremum.target - floor
        doubts = {
            spans.piece: np.maximum(spans.doubt(points), 0)
            for spans in (*gap.first.spans, *gap.second.spans)
            if isinstance(spans.piece, Grid) and spans.piece.keys is None
        }
        # Doubt falls as one over the cells, so the cheapest way shares it out by square roots.
        shared = sum(np.sqrt(doubt * piece.cost) for piece, doubt in doubts.items())
        for piece, doubt in doubts.items():
            needed = float(np.max(np.sqrt(doubt / piece.cost) * shared / allowed))
            growth[piece] = max(growth.get(piece, 0.0), 1.15 * needed)
    if growth and max(growth.values()) > 0:
        worst = max(growth, key=growth.__getitem__)
        growth[worst] = max(growth[worst], 2)
    return growth


def _refine(laws: list[list[Piece]], growth: dict[Piece, float], budget: Budget, ceiling: float) -> bool:
    """Replace grids by finer ones, as far as memory and the budget go. Says whether any changed."""
    changed = False
    for pieces in laws:
        for number, piece in enumerate(pieces):
            if isinstance(piece, Grid) and growth.get(piece, 0.0) > 1:
                factor = min(growth[piece], _MOST_GROWTH, max(2, ceiling / piece.cells))
                while factor > 1:
                    finer = Grid(piece.window, piece.cells * factor)
                    if finer.memory <= _MOST_MEMORY and finer.cost < budget.left / 3:
                        budget.left -= finer.cost
                        pieces[number], changed = finer, True
                        break
                    factor /= 2
    return changed


def _estimate(supremum: Supremum, side: Side) -> Estimate:
    root = math.sqrt(supremum.n)
    lower, upper = max(supremum.lower, 0.0) * root, min(max(supremum.upper, 0.0), 1.0) * root
    # Where no violation is certain and none can be large, the likely exact value is zero.
    value = 0.0 if lower == 0 and upper <= TARGET_WIDTH / 2 else (lower + upper) / 2
    location = side.loss(supremum.place) if value > 0 and supremum.place is not None else None
    return Estimate(value, lower, upper, location, upper - lower <= PROMISED_WIDTH * max(1.0, lower))
