"""Splits long work into parts and reports how much is done."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

from dominance._errors import InputError

Progress: TypeAlias = Callable[[float], None] | None

BLOCK = 16  # the engine seeds replicates in blocks of this size
REPORTS = 20


class Meter:
    """Calls `progress` with the share of `total` units of work that is done, ending on exactly 1."""

    def __init__(self, progress: Progress, total: int) -> None:
        if progress is not None and not callable(progress):
            raise InputError("progress", "give a function of one number, or None")
        self._progress = progress
        self._total = total
        self._done = 0

    def advance(self, units: int = 1) -> None:
        self._done += units
        if self._progress is not None:
            self._progress(self._done / self._total)

    def parts(self, count: int, block: int = BLOCK) -> Iterator[tuple[int, int]]:
        """Ranges that cover `count` units, each counted once the caller comes back for the next."""
        size = count if self._progress is None else block * -(-count // (block * REPORTS))
        for start in range(0, count, size):
            stop = min(start + size, count)
            yield start, stop
            self.advance(stop - start)
