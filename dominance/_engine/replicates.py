"""Null draws: the supremum of a resample's gap less the sample's, on grids planned once."""

import math
from functools import cached_property

import numpy as np

from dominance._engine.arrays import Counts, Floats
from dominance._engine.grid import Grid, Window
from dominance._engine.pieces import Piece
from dominance._engine.resample import LANES, PILOT_SEED, Sampler, blocks
from dominance._engine.route import Route, choose_routes, wrap_risk
from dominance._engine.side import Side
from dominance._engine.walk import Walk

_FIRST_CELLS = 512
_FEWEST_CELLS = 32
# The mean change of a draw, relative to the draws, below which a finer grid is not worth having.
_AGREEMENT = 0.006
# Rough nanoseconds that one replicate may take, and the cells of its largest grid.
_MOST_COST = 2e7
_MOST_MEMORY = 2**18
_LAST_LISTING = 600_000
_SPREAD_REPLICATES = 64


def coarse_pieces(route: Route, cells: float) -> list[Piece]:
    """The law of a side, with about `cells` cells for a level that holds all the mass, and fewer for less."""
    pieces = list(route.fixed)
    for level in route.levels(0.05 * _FIRST_CELLS / cells):
        share = max(level.mass / len(level.chain.program.keys), 1 / 256) ** 0.5
        window = Window(level, wrap_risk(route.side), resampled=True)
        pieces.append(Grid(window, max(cells * share, _FEWEST_CELLS)))
    return pieces


class Plan:
    """Turns blocks of resamples into draws. The sample's own gap is taken on the same grids, so
    that their bias cancels."""

    def __init__(self, laws: list[list[Piece]], sampler: Sampler) -> None:
        sample = laws[0][0].side.sample
        self._n, self._sampler = sample.n, sampler
        self._walk = Walk(
            [(sign, piece) for sign, law in zip((1.0, -1.0), laws, strict=True) for piece in law]
        )
        self._gap = self._walk.trace(self._walk.terrain(sample.column))
        self._gap[~self._walk.visible] = np.nan

    def draws(self, counts: Counts, recentered: bool = False) -> Floats:
        """[lane, column]: forward and reverse, and with `recentered` those of that method too."""
        shifts = self._shifts if recentered else np.empty((0, 2))
        extremes = self._walk.extremes(self._walk.terrain(counts), self._gap, shifts)
        return np.abs(extremes[: 4 if recentered else 2].T) * math.sqrt(self._n)

    @cached_property
    def _shifts(self) -> Floats:
        """The gap, where it is further from zero than sqrt(2 log log n) standard deviations."""
        total, squares = np.zeros_like(self._gap), np.zeros_like(self._gap)
        for counts, _ in blocks(self._sampler, PILOT_SEED, 0, _SPREAD_REPLICATES):
            terrain = self._walk.terrain(counts)
            for lane in range(LANES):
                change = self._walk.trace(terrain, lane) - self._gap
                total += change
                squares += change * change
        variance = (squares - total**2 / _SPREAD_REPLICATES) / (_SPREAD_REPLICATES - 1)
        threshold = 2 * max(math.log(math.log(self._n)), 0) * variance
        return np.where(self._gap**2 > threshold, self._gap, 0.0)


def tuned_plan(sides: list[Side], routes: list[Route], sampler: Sampler) -> tuple[Plan, bool]:
    """The coarsest plan that a finer one agrees with on some pilot resamples, and whether one was found."""
    cells = _FIRST_CELLS
    if not any(route.chains for route in routes):
        return Plan([route.fixed for route in routes], sampler), True
    pilot = sampler(PILOT_SEED, 0)
    plan = Plan([coarse_pieces(route, cells) for route in routes], sampler)
    draws = plan.draws(pilot)
    if any(len(route.chains) > 1 for route in routes):
        # Clusters are dear, and matter only where the other side has mass inside them.
        plain = choose_routes(sides, clusters=False)
        simple = Plan([coarse_pieces(route, cells) for route in plain], sampler)
        if _agree(simple.draws(pilot), draws):
            routes, plan, draws = plain, simple, simple.draws(pilot)
    while True:
        cells *= 4
        laws = [coarse_pieces(route, cells) for route in routes]
        if not _affordable(laws):
            break
        finer = Plan(laws, sampler)
        finer_draws = finer.draws(pilot)
        if _agree(draws, finer_draws):
            return plan, True
        plan, draws = finer, finer_draws
    listed = choose_routes(sides, listing=_LAST_LISTING)
    if any(route.chains for route in listed):
        return plan, False
    return Plan([route.fixed for route in listed], sampler), True


def _agree(coarse: Floats, fine: Floats) -> bool:
    return bool(np.all(np.abs(coarse - fine).sum(axis=0) <= _AGREEMENT * fine.sum(axis=0) + 1e-9))


def _affordable(laws: list[list[Piece]]) -> bool:
    grids = [piece for law in laws for piece in law if isinstance(piece, Grid)]
    return sum(g.cost for g in grids) <= _MOST_COST + 100 * len(laws[0][0].side.sample.masses) and (
        sum(g.memory for g in grids) <= 2 * _MOST_MEMORY
    )
