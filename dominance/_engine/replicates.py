"""Null draws: the supremum of a resample's gap less the sample's, on grids planned once."""

import math
from functools import cached_property

import numpy as np

from dominance._engine.arrays import Counts, Floats
from dominance._engine.grid import Grid
from dominance._engine.pieces import Piece
from dominance._engine.resample import LANES, PILOT_SEED, Sampler, blocks
from dominance._engine.walk import Walk

_SPREAD_REPLICATES = 64


class Plan:
    """Turns blocks of resamples into draws. The sample's own gap is taken on the same grids, so
    that their bias cancels."""

    def __init__(self, laws: list[list[Piece]], sampler: Sampler) -> None:
        sample = laws[0][0].side.sample
        self._n, self._sampler = sample.n, sampler
        self._walk = Walk(
            [(sign, piece) for sign, law in zip((1.0, -1.0), laws, strict=True) for piece in law]
        )
        # Small plans take more lanes at a time, to spread the cost of Python's calls.
        largest = max([len(sample.masses), *(p.memory for law in laws for p in law if isinstance(p, Grid))])
        self.lanes = LANES * (4 if max(largest, len(self._walk.places) / 4) <= 1024 else 1)
        self._gap = self._walk.trace(self._walk.terrain(sample.column))
        self._gap[~self._walk.visible] = np.nan

    def draws(self, counts: Counts, recentered: bool = False) -> Floats:
        """[lane, column]: forward and reverse, and with `recentered` those of that method too."""
        shifts = self._shifts if recentered else np.empty((0, 2))
        extremes = self._walk.extremes(self._walk.terrain(counts), self._gap, shifts)
        return np.abs(extremes[: 4 if recentered else 2].T) * math.sqrt(self._n)

    def peaks(self, counts: Counts) -> Floats:
        """[lane, direction]: the coordinates at which the draws are reached."""
        terrain, moves = self._walk.terrain(counts), []
        for lane in range(counts.shape[1]):
            change = np.where(self._walk.visible, self._walk.trace(terrain, lane) - self._gap, 0.0)
            moves.append([change.argmax() // 2, change.argmin() // 2])
        return self._walk.places[np.array(moves)]

    @cached_property
    def _shifts(self) -> Floats:
        """The gap, where it is further from zero than sqrt(2 log log n) standard deviations."""
        total, squares = np.zeros_like(self._gap), np.zeros_like(self._gap)
        for counts, _ in blocks(self._sampler, PILOT_SEED, 0, _SPREAD_REPLICATES, self.lanes):
            terrain = self._walk.terrain(counts)
            for lane in range(counts.shape[1]):
                change = self._walk.trace(terrain, lane) - self._gap
                total += change
                squares += change * change
        variance = (squares - total**2 / _SPREAD_REPLICATES) / (_SPREAD_REPLICATES - 1)
        threshold = 2 * max(math.log(math.log(self._n)), 0) * variance
        return np.where(self._gap**2 > threshold, self._gap, 0.0)
