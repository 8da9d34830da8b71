"""The arithmetic by which a total is known: which values equal the sum of their neighbours."""

from bisect import bisect_left, insort

import numpy as np

from service.files.table import Floats, Rows

# A total of unrounded amounts differs a little from the sum of the amounts shown. The more there is to mark a
# row out, the wider the tolerance can be before claims match by chance.
MARKED, AT_AN_END, ANYWHERE = 2e-3, 1e-4, 1e-6


def addends(
    amounts: Floats, marked: Rows, breaks: Rows, certain: frozenset[int] = frozenset()
) -> dict[int, int]:
    """For each marked row that sums the rows above or below it, how many of those are not zero.

    A sum starts at an end of the table, a marked row or a break, and leaves out the totals within it.
    """
    down = _addends_above(amounts, marked, breaks, certain)
    if len(down) == len(marked):
        return down
    last = len(amounts) - 1
    mirrored = frozenset(last - row for row in certain)
    up = _addends_above(amounts[::-1], last - marked[::-1], last - breaks[::-1], mirrored)
    return {last - row: count for row, count in up.items()} | down


def _addends_above(amounts: Floats, marked: Rows, breaks: Rows, certain: frozenset[int]) -> dict[int, int]:
    stops = np.union1d(marked, breaks)
    running = (np.cumsum(amounts)[stops] - amounts[stops]).tolist()
    counted = (np.cumsum(amounts != 0)[stops] - (amounts[stops] != 0)).tolist()
    starts = [(0.0, 0)]  # the sum and the count of the claims above each place where a group may start
    removed, removed_count = 0.0, 0
    found = {}
    for row, value, gross, gross_count, is_marked in zip(
        stops.tolist(),
        amounts[stops].tolist(),
        running,
        counted,
        np.isin(stops, marked).tolist(),
        strict=True,
    ):
        total, count = gross - removed, gross_count - removed_count
        if is_marked and value != 0:
            slack = MARKED * abs(value)
            near = bisect_left(starts, (total - value - slack, 0))
            if (
                near < len(starts)
                and abs(total - starts[near][0] - value) <= slack
                and count > starts[near][1]
            ):
                found[row] = count - starts[near][1]
            elif abs(gross - value) <= slack:  # a grand total that counts the subtotals too
                found[row] = gross_count
        if row in found or row in certain:
            removed, removed_count = removed + value, removed_count + (value != 0)
        else:
            total, count = total + value, count + (value != 0)
        if len(starts) > 1000:  # a subtotal starts at a recent place, or at the top
            starts = sorted({(0.0, 0), *sorted(starts, key=lambda start: start[1])[-500:]})
        insort(starts, (total, count))
    return found


def unlikelihood(parts: Floats) -> float:
    """Roughly the odds against a claim equalling the sum of these by chance: that sum, in their common step."""
    cents = np.abs(parts[:1000]) * 100
    if not (np.abs(cents - np.rint(cents)) < 1e-4).all() or cents.max() > 1e15:
        return 1e6
    return float(np.abs(parts).sum() * 100 / max(np.gcd.reduce(np.rint(cents).astype(np.int64)), 1))


def unmarked_sums(values: Floats) -> tuple[list[int], list[int]]:
    """Among values that are not zero: those that chance hardly explains as sums, and those that it well may."""
    if len(values) < 3 or _doubles(values[:60]):
        return [], []
    chain, odds = _subtotals(values)
    likely = chain if odds >= 1000 or (len(chain) > 1 and chain[-1] >= len(values) - 2) else []
    rest = np.delete(np.arange(len(values)), likely) if likely else None
    claims = values if rest is None else values[rest]
    possible: list[int] = []
    for end, others in ((len(claims) - 1, claims[:-1]), (0, claims[1:])):
        if len(others) > 1 and abs(others.sum() - claims[end]) <= AT_AN_END * abs(claims[end]):
            telling = len(others) > 2 or unlikelihood(others) >= 100
            (likely if telling else possible).append(end if rest is None else int(rest[end]))
            break
    return sorted(likely), possible


def _doubles(values: Floats) -> bool:
    """In 1, 2, 4, 8, ... every value is about the sum of those before it."""
    return len(values) > 4 and bool((values[2:] == 2 * values[1:-1]).all())


def _subtotals(values: Floats) -> tuple[list[int], float]:
    """Values from the top down that each sum those since the one before, and the odds against that."""
    chain: list[int] = []
    odds, start, repeats = 1.0, 0, 0
    while start < len(values) - 1:
        end = _next_sum(values, start, len(values) if repeats == 0 else 10_000)
        if end is not None:
            odds, repeats = odds * (unlikelihood(values[start:end]) if odds < 1e9 else 1), 0
        elif values[start] == values[start + 1] and repeats < 3:  # a group of one claim, or a tie
            end, repeats = start + 1, repeats + 1
        else:
            break
        chain.append(end)
        start = end + 1
    return (chain[: len(chain) - repeats] if start < len(values) - 1 or odds == 1 else chain), odds


def _next_sum(values: Floats, start: int, reach: int) -> int | None:
    size = 64
    while True:
        window = values[start : start + size]
        gap = np.cumsum(window)[1:-1]
        gap /= window[2:]
        hits = np.flatnonzero((gap >= 1 - ANYWHERE) & (gap <= 1 + ANYWHERE))
        if len(hits):
            return start + 2 + int(hits[0])
        if size >= min(reach, len(values) - start):
            return None
        size *= 32
