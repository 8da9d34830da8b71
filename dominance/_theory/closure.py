"""Closes a set of relations between means under the rules that need no assumption on the distribution."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from math import gcd
from typing import TypeAlias

from dominance._results.theory import Relation

Pair: TypeAlias = tuple[int, int]


def say(pair: Pair) -> str:
    return f"mean of {pair[0]} >=st mean of {pair[1]}"


def close(premises: Iterable[Pair], max_size: int, most: int) -> tuple[list[Relation], bool]:
    """The relations among means of at most `max_size` risks, and whether they number at most `most`.

    A chain may pass through a larger mean only if a premise names it or one as large. The search is breadth
    first, so a reason cites only relations found before it, and a list cut short keeps the most direct ones.
    """
    reasons = {pair: "premise" for pair in premises if pair[0] != pair[1]}
    limit = max([max_size, *(max(pair) for pair in reasons)])
    most = max(most, len(reasons))
    queue = deque(reasons)
    known = _Known()
    complete = True
    while queue and complete:
        for pair, reason in known.add(queue.popleft(), limit):
            if pair[0] == pair[1] or pair in reasons:
                continue
            if len(reasons) >= most:
                complete = False
                break
            reasons[pair] = reason[0].format(*map(say, reason[1:]), pair[0] // reason[1][0])
            queue.append(pair)
    listed = sorted(pair for pair in reasons if max(pair) <= max_size)
    return [Relation(larger=s, smaller=t, reason=reasons[s, t]) for s, t in listed], complete


Reason: TypeAlias = tuple[str, Pair] | tuple[str, Pair, Pair]

SCALING = "scaling: {0}, with both sizes multiplied by {1}"
TRANSITIVITY = "transitivity: {0}, and {1}"
JOINING = "joining: {0} and {1}, each applied to its share of the pool"


class _Known:
    def __init__(self) -> None:
        self._below: dict[int, list[int]] = defaultdict(list)
        self._above: dict[int, list[int]] = defaultdict(list)
        self._by_ratio: dict[Pair, list[Pair]] = defaultdict(list)

    def add(self, pair: Pair, limit: int) -> Iterator[tuple[Pair, Reason]]:
        """All that follows in one step from `pair` and the relations added before it."""
        s, t = pair
        for factor in range(2, limit // max(pair) + 1):
            yield (factor * s, factor * t), (SCALING, pair)
        for smaller in self._below[t]:
            yield (s, smaller), (TRANSITIVITY, pair, (t, smaller))
        for larger in self._above[s]:
            yield (larger, t), (TRANSITIVITY, (larger, s), pair)
        # Replacing one block of a mean gives unequal weights. Replacing the rest in the same ratio makes
        # them equal again: 4 >= 2 and 6 >= 3 give 10 >= 5.
        alike = self._by_ratio[s // gcd(s, t), t // gcd(s, t)]
        for other in alike:
            if max(s + other[0], t + other[1]) <= limit:
                yield (s + other[0], t + other[1]), (JOINING, other, pair)
        alike.append(pair)
        self._below[s].append(t)
        self._above[t].append(s)
