"""Splits the law of a sum into levels by how far its furthest draw lies from a centre."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dominance._engine.arrays import Floats, Indices, Mask, affine, dot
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
    """The values that a level bins: their rows of the counts, and `members` [term, tier, value]."""

    rows: Indices
    offsets: Floats
    groups: Indices
    members: Mask


@dataclass(frozen=True, eq=False)
class Level:
    """The sums whose draws are all within `radius` of their anchors, but not all within `inner`.

    A draw's distance is scaled by its weight's tier: a far value with a tiny weight is near.
    """

    chain: Chain
    radius: float
    inner: float = -1.0

    @cached_property
    def span(self) -> slice:
        inside = np.abs(self.chain.offsets) * self.chain.side.tier_scales[-1] <= self.radius
        return slice(int(inside.argmax()), len(inside) - int(inside[::-1].argmax()))

    @cached_property
    def terms(self) -> list[tuple[float, Mask]]:
        """Signed sets [tier, value], whose convolutions add up to this level by inclusion and exclusion."""
        distance = np.outer(self.chain.side.tier_scales, np.abs(self.chain.offsets[self.span]))
        outer, inner, taken = distance <= self.radius, distance <= self.inner, self.chain.taken[self.span]
        terms = [(1.0, outer), (-1.0, inner)]
        if np.any(taken & outer & ~inner):
            terms += [(-1.0, outer & taken), (1.0, inner & taken)]
            if np.array_equal(inner, inner & taken):
                terms = [terms[0], terms[2]]
        return [(sign, member) for sign, member in terms if member.any(axis=1).all()]

    @cached_property
    def draws(self) -> Draws:
        chain, span = self.chain, self.span
        members = np.stack([member for _, member in self.terms])
        return Draws(chain.rows[span], chain.offsets[span], chain.groups[span], members)

    @cached_property
    def mass(self) -> float:
        masses, side = self.chain.masses[self.span], self.chain.side
        return max(0.0, sum(sign * _all_in(side, masses, member) for sign, member in self.terms))

    def members(self, tier: int) -> tuple[Floats, Floats]:
        """The offsets and masses of all values that a tier draws from."""
        member = self.terms[0][1][tier]
        return self.chain.offsets[self.span][member], self.chain.masses[self.span][member]


def ladder(chain: Chain, least: float) -> list[Level]:
    """Levels from the outside in, until the sums further in weigh less than `least`."""
    side, masses, taken = chain.side, chain.masses, chain.taken
    if taken.all():
        return []
    distance = np.outer(side.tier_scales, np.abs(chain.offsets))
    radius = float(distance.max())
    levels: list[Level] = []
    while True:
        inside = distance < radius / _GROWTH
        if _all_in(side, masses, inside) - _all_in(side, masses, inside & taken) < least:
            return [*levels, Level(chain, radius)]
        inner = float(distance.max(where=inside, initial=0))
        levels.append(Level(chain, radius, inner))
        radius, distance, masses, taken = (
            inner,
            distance[:, inside[-1]],
            masses[inside[-1]],
            taken[inside[-1]],
        )


def _all_in(side: Side, masses: Floats, member: Mask) -> float:
    """The chance that every draw is a member for its tier."""
    return float(np.prod(dot(member, masses) ** side.tier_draws))
