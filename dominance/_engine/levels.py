"""Splits the law of a sum into levels by how far its furthest draw lies from a centre."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dominance._engine.arrays import Floats, Indices, Mask, affine
from dominance._engine.program import Program
from dominance._engine.side import Side

# Each level reaches this much further than the one inside it. Not a round number, so that no round
# amount sits on a border, where rounding would decide its level.
_GROWTH = 8.0137


@dataclass(frozen=True, eq=False)
class Chain:
    """Some of the sample's values, each as an offset from the anchor of its group.

    `program` gives the sums of the anchors. Offsets are in the units of the sample's own, or, where
    `step` is set, whole multiples of that many of its integers. Sums whose draws are all `taken`
    belong to someone else.
    """

    side: Side
    rows: Indices
    offsets: Floats
    groups: Indices
    taken: Mask
    program: Program
    step: int | None

    @classmethod
    def around(cls, side: Side, rows: Indices, offsets: Floats, anchor: int, step: int | None) -> "Chain":
        """A chain of one group."""
        key = affine(np.array([side.total], dtype=object), anchor, side.offset)
        groups, taken = np.zeros(len(rows), dtype=np.intp), np.zeros(len(rows), dtype=bool)
        return cls(side, rows, offsets, groups, taken, Program([], key), step)

    @cached_property
    def masses(self) -> Floats:
        return self.side.sample.masses[self.rows]

    @cached_property
    def group_count(self) -> int:
        return int(self.groups.max()) + 1


@dataclass(frozen=True)
class Draws:
    """The values that a level bins: their rows of the counts, and whether each is in each term."""

    rows: Indices
    offsets: Floats
    groups: Indices
    members: Mask


@dataclass(frozen=True, eq=False)
class Level:
    """The sums whose draws are all within `radius` of their anchors, but not all within `inner`."""

    chain: Chain
    radius: float
    inner: float = -1.0

    @cached_property
    def span(self) -> slice:
        inside = np.abs(self.chain.offsets) <= self.radius
        return slice(int(inside.argmax()), len(inside) - int(inside[::-1].argmax()))

    @cached_property
    def terms(self) -> list[tuple[float, Mask]]:
        """Signed sets of values, whose convolution powers add up to this level by inclusion and exclusion."""
        distance, taken = np.abs(self.chain.offsets[self.span]), self.chain.taken[self.span]
        outer, inner = distance <= self.radius, distance <= self.inner
        terms = [(1.0, outer), (-1.0, inner)]
        if np.any(taken & outer & ~inner):
            terms += [(-1.0, outer & taken), (1.0, inner & taken)]
            if np.array_equal(inner, inner & taken):
                terms = [terms[0], terms[2]]
        return [(sign, member) for sign, member in terms if member.any()]

    @cached_property
    def draws(self) -> Draws:
        chain, span = self.chain, self.span
        members = np.stack([member for _, member in self.terms])
        return Draws(chain.rows[span], chain.offsets[span], chain.groups[span], members)

    @cached_property
    def mass(self) -> float:
        masses, draws = self.chain.masses[self.span], self.chain.side.size
        return max(0.0, sum(sign * float(masses[member].sum()) ** draws for sign, member in self.terms))

    def members(self) -> tuple[Floats, Floats]:
        """The offsets and masses of all values that the level draws from."""
        member = self.terms[0][1]
        return self.chain.offsets[self.span][member], self.chain.masses[self.span][member]


def ladder(chain: Chain, least: float) -> list[Level]:
    """Levels from the outside in, until the sums further in weigh less than `least`."""
    distance, masses, taken = np.abs(chain.offsets), chain.masses, chain.taken
    draws = chain.side.size
    levels: list[Level] = []
    while not taken.all():
        radius = float(distance.max())
        inside = distance < radius / _GROWTH
        distance, masses, taken = distance[inside], masses[inside], taken[inside]
        if float(masses.sum()) ** draws - float(masses[taken].sum()) ** draws < least:
            return [*levels, Level(chain, radius)]
        levels.append(Level(chain, radius, float(distance.max())))
    return levels
