"""Chooses the replicates' grids by trying them on a few pilot resamples."""

import numpy as np

from dominance._engine.arrays import Counts, Floats
from dominance._engine.grid import Grid, Window
from dominance._engine.pieces import Piece
from dominance._engine.replicates import Plan
from dominance._engine.resample import LANES, PILOT_SEED, Sampler
from dominance._engine.route import Route, choose_routes, wrap_risk

_FIRST_CELLS = 512
_FEWEST_CELLS = 64
_LEAST_MASS = 0.05
# The mean relative error of the larger draws.
_ACCURACY = 0.0075
# What doubling a grid leaves of its error. Measured: from 0.4 to 0.6.
_DECAY = 0.56
# Rough nanoseconds that one replicate may take, and the cells that it may hold.
_MOST_COST = 2e7
_MOST_MEMORY = 2**19
_LAST_LISTING = 600_000


def resampling_grids(route: Route, cells: float) -> list[Grid]:
    """About `cells` cells for a level that holds all the mass, and fewer for less."""
    grids = []
    for level in route.levels(_LEAST_MASS * _FIRST_CELLS / cells):
        share = max(level.mass / len(level.chain.program.keys), 1 / 256) ** 0.5
        window = Window(level, wrap_risk(route.side), resampled=True)
        grids.append(Grid(window, max(cells * share, _FEWEST_CELLS)))
    return grids


def tuned_plan(routes: list[Route], sampler: Sampler) -> tuple[Plan, bool]:
    """A cheap plan that is accurate on the pilot resamples, and whether the budget allowed one."""
    sides = [route.side for route in routes]
    if not any(route.chains for route in routes):
        return _plan(routes, [], sampler), True
    pilot = sampler(PILOT_SEED, 0, LANES * (2 if len(sides[0].sample.masses) < 100_000 else 1))
    grids = [grid for route in routes for grid in resampling_grids(route, _FIRST_CELLS)]
    plan = _plan(routes, grids, sampler)
    draws = plan.draws(pilot)
    if any(len(route.chains) > 1 for route in routes):
        # Clusters are dear, and matter only where the other side has mass inside them.
        plain = choose_routes(sides, clusters=False)
        plain_grids = [grid for route in plain for grid in resampling_grids(route, _FIRST_CELLS)]
        simple = _plan(plain, plain_grids, sampler)
        if _change(simple_draws := simple.draws(pilot), draws) <= _ACCURACY / 2:
            routes, grids, plan, draws = plain, plain_grids, simple, simple_draws
    while _affordable(finer := [_grown(grid, 4) for grid in grids]):
        finer_plan = _plan(routes, finer, sampler)
        error = _change(draws, finer_plan.draws(pilot)) / (1 - _DECAY**2)
        if error <= _ACCURACY:
            return plan, True
        factors = _factors(grids, error * _blame(grids, finer, pilot, finer_plan.peaks(pilot)))
        grids = [_grown(grid, min(factor, 8)) for grid, factor in zip(grids, factors, strict=True)]
        plan = _plan(routes, grids, sampler)
        if max(factors) <= 8:  # further than that, the error is measured again
            return plan, True
        draws = plan.draws(pilot)
    listed = choose_routes(sides, listing=_LAST_LISTING)
    if any(route.chains for route in listed):
        return plan, False
    return _plan(listed, [], sampler), True


def _plan(routes: list[Route], grids: list[Grid], sampler: Sampler) -> Plan:
    laws: list[list[Piece]] = [[*r.fixed, *(grid for grid in grids if grid.side is r.side)] for r in routes]
    return Plan(laws, sampler)


def _grown(grid: Grid, factor: float) -> Grid:
    return grid if factor == 1 or grid.keys is not None else Grid(grid.window, grid.cells * factor)


def _change(coarse: Floats, fine: Floats) -> float:
    """The mean relative change of the larger half of the draws, from which critical values come."""
    large = np.maximum(coarse, fine) >= np.median(fine)
    return float(np.abs(coarse - fine)[large].sum() / (fine[large].sum() + 1e-7))


def _blame(grids: list[Grid], finer: list[Grid], pilot: Counts, peaks: Floats) -> Floats:
    """Each grid's share of the change, at the places where the pilot draws are reached."""
    changes = np.array(
        [
            0.0 if coarse is fine else np.abs(_read(fine, pilot, peaks) - _read(coarse, pilot, peaks)).sum()
            for coarse, fine in zip(grids, finer, strict=True)
        ]
    )
    # A tenth is shared by all, for the places where no pilot draw happened to peak.
    changes += (changes.sum() + 1e-30) / 10 / len(grids) * np.array([grid.keys is None for grid in grids])
    shares: Floats = changes / changes.sum()
    return shares


def _read(grid: Grid, pilot: Counts, peaks: Floats) -> Floats:
    """[lane, direction]: the grid's part of each resample's CDF less the sample's, at that lane's peaks."""
    places = grid.places()
    order = np.argsort(places, kind="stable")
    through = np.cumsum((grid.masses(pilot) - grid.observed[:, None])[order], axis=0)
    ends = places[order] + grid.cell_width / 2
    return np.array([np.interp(at, ends, through[:, lane], left=0.0) for lane, at in enumerate(peaks)])


def _factors(grids: list[Grid], errors: Floats) -> Floats:
    """Double the grid that gains most for its cost, until the errors add up to little enough."""
    factors, costs = np.ones(len(grids)), np.array([grid.memory for grid in grids])
    while errors.sum() > _ACCURACY:
        best = np.argmax(errors / (costs * factors))
        factors[best] *= 2
        errors[best] *= _DECAY
    return factors


def _affordable(grids: list[Grid]) -> bool:
    binning = 100 * len(grids[0].side.sample.masses) if grids else 0
    return sum(g.cost for g in grids) <= _MOST_COST + binning and sum(g.memory for g in grids) <= _MOST_MEMORY
