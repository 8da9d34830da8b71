"""Picks how the law of each side is computed, from the structure of the data. This is the one place.

    a single risk                      its own values, never binned
    few values or a small pool         every sum, listed exactly
    all values on a short lattice      one FFT on that lattice, which is exact
    anything else                      sums of heavy ties alone: exactly
                                       other sums within tight clusters: fine grids around their anchors
                                       the rest: grids of growing reach around the sample's centre

The parts do not overlap, and together they are the whole law.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from dominance._engine.arrays import Indices
from dominance._engine.clusters import cluster_chain
from dominance._engine.grid import Grid, Window
from dominance._engine.levels import Chain, Level, ladder
from dominance._engine.pieces import Atoms, Piece, Values
from dominance._engine.program import complete_program
from dominance._engine.side import Side
from dominance._engine.ties import exact_ties

# The products that listing every sum may take before a grid is the cheaper way.
LISTING = 20_000
_SHORT_LATTICE = 4096


@dataclass(frozen=True)
class Route:
    """`fixed` pieces need no grid size. `exact_rows` are the values whose sums are at exact keys."""

    side: Side
    exact_rows: Indices
    fixed: list[Piece] = field(default_factory=list)
    chains: list[Chain] = field(default_factory=list)

    def levels(self, least: float) -> list[Level]:
        return [level for chain in self.chains for level in ladder(chain, least)]


def choose_routes(sides: list[Side], *, listing: int = LISTING, clusters: bool = True) -> list[Route]:
    pools = {side: _pool_route(side, listing, clusters) for side in sides if side.size > 1}
    # A single risk needs exact keys only where an exact sum of the other side may meet it.
    every = np.arange(len(sides[0].sample.masses))
    met = [route.exact_rows for route in pools.values()]
    exact = every if sides[0].sample.on_lattice or not pools else np.unique(np.concatenate(met))
    return [pools.get(side) or _single_route(side, every, exact) for side in sides]


def wrap_risk(side: Side) -> float:
    """The mass that one grid may misplace. Times sqrt(n), it is a hundredth of the tolerance."""
    return 5e-5 / float(np.sqrt(side.sample.n))


def _single_route(side: Side, every: Indices, exact: Indices) -> Route:
    parts = ((exact, True), (np.delete(every, exact), False))
    return Route(side, exact, [Values(side, rows, keyed) for rows, keyed in parts if len(rows)])


def _pool_route(side: Side, listing: int, clusters: bool) -> Route:
    sample = side.sample
    every = np.arange(len(sample.masses))
    if len(every) ** 2 <= 2 * listing:
        program = complete_program(side, sample.integers(), sample.masses, listing)
        if program:
            return Route(side, every, [Atoms(side, every, program)])

    central = Chain.around(side, every, sample.offsets, 0, 1 if sample.on_lattice else None)
    if sample.on_lattice:
        whole = Window(Level(central, float(np.abs(sample.offsets).max())), wrap_risk(side), resampled=True)
        if whole.lattice_cells <= _SHORT_LATTICE:
            return Route(side, every, [Grid(whole, whole.lattice_cells)])

    clustered = cluster_chain(side) if clusters else None
    ties, fixed = exact_ties(side, clustered.rows if clustered else every, wrap_risk(side))
    if clustered is None:
        return Route(side, ties, fixed, [_without(central, ties)])
    return Route(side, ties, fixed, [_without(clustered, ties), _without(central, clustered.rows)])


def _without(chain: Chain, rows: Indices) -> Chain:
    return replace(chain, taken=np.isin(chain.rows, rows, kind="table"))
