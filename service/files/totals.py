"""Which rows are totals and not claims.

The signs are a label ("Total"), a row unlike the others (no id, no date), a formula over the column, and a value
that equals the sum of its neighbours. Two signs drop a row, as does a formula. One leaves it in doubt, and the
user decides: among heavy-tailed claims, neither a kept total nor a lost claim would be noticed.
"""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from service.files.cells import text_of
from service.files.columns import Body
from service.files.sums import MARKED, addends, unlikelihood, unmarked_sums
from service.files.table import Column, Floats, Mask, Rows, any_filled
from service.files.types import quoted
from service.files.vocabulary import LABEL_ANYWHERE, LABEL_AS_WORD, Label, label_of

_SUM = "equals the sum of other rows"


@dataclass
class Totals:
    """Rows of the body, counted from 0. `doubtful` gives each row's reason; `kept` look a little like totals."""

    certain: set[int] = field(default_factory=set)
    doubtful: dict[int, str] = field(default_factory=dict)
    kept: set[int] = field(default_factory=set)


def find_totals(body: Body, chosen: int, values: Floats, text_rows: Rows) -> Totals:
    if not body.table.may_hold_totals:
        return Totals()
    with np.errstate(all="ignore"):  # sums of huge values overflow, and then match nothing
        return _Search(body, chosen, values).run(text_rows)


class _Search:
    def __init__(self, body: Body, chosen: int, values: Floats) -> None:
        self.body = body
        self.chosen = chosen
        self.valued = ~np.isnan(values)
        self.rows = np.flatnonzero(self.valued)
        self.amounts = values.copy() if len(self.rows) == len(values) else np.where(self.valued, values, 0.0)
        self.blank = ~any_filled(body.columns)
        self.breaks = np.flatnonzero(self.blank)
        self.found = Totals()
        others = {at: column for at, column in enumerate(body.columns) if at != chosen}
        gaps = {at: _gaps(column, self.valued) for at, column in others.items()}
        # For each column that most claims fill in one way, from the left: the rows that do not.
        self.gaps = {at: rows for at, rows in gaps.items() if rows is not None}

    def run(self, text_rows: Rows) -> Totals:
        start = self.body.layout.start
        sums = self.body.table.sums
        self.found.certain = {row - start for row, column in sums if column == self.chosen and row >= start}
        labels = self._labels(text_rows)
        if len(self.rows):
            self._judge_labelled(labels)
            self._judge_footer()
            self._set_aside()
            self._judge_odd_rows()
            self._judge_spaced_rows()
            self._judge_by_sums_alone()
        return self.found

    def _set_aside(self) -> None:
        rows = np.array([*self.found.certain, *self.found.doubtful], np.intp)
        if len(rows):
            self.amounts[rows], self.valued[rows] = 0, False
            self.rows = np.flatnonzero(self.valued)
            self.breaks = np.union1d(self.breaks, rows)

    def _labels(self, text_rows: Rows) -> dict[int, tuple[int, str, Label]]:
        """For each labelled row with a value: the label's column, its text and its kind."""
        labels = {}
        for at, column in reversed(list(enumerate(self.body.columns))):
            if at == self.chosen:
                rows = text_rows[:100_000]
            elif len(column.data) and column.data.max() >= ord("A"):
                rows = column.find(LABEL_ANYWHERE, LABEL_AS_WORD)
            else:
                continue
            for row, text in zip(rows.tolist(), map(text_of, column.cells(rows)), strict=True):
                label = label_of(text)
                if label and self.valued[row]:
                    labels[row] = at, text, label
                elif label and at == self.chosen and label is not Label.NAMED_TOTAL and self._is_bare(row):
                    self.found.certain.add(row)  # "Total: 1234", or "Total" with its value on the next row
                    after = np.searchsorted(self.rows, row)
                    if after < len(self.rows) and not any(map(str.isdigit, text)):
                        labels[int(self.rows[after])] = -1, text, label
        return labels

    def _is_bare(self, row: int) -> bool:
        return sum(column.filled[row] for column in self.body.columns) == 1

    def _judge_labelled(self, labels: dict[int, tuple[int, str, Label]]) -> None:
        if not labels:
            return
        certain = self.found.certain
        marked = np.array(sorted(labels.keys() | certain), np.intp)
        plain = np.setdiff1d(self.rows, marked, assume_unique=True)
        claims = self.amounts[plain]
        odd: set[int] = set()
        for rows in self.gaps.values():
            if 2 * np.isin(rows, marked).sum() > len(rows):  # otherwise the column just has missing values
                odd.update(rows.tolist())
        ends = set(
            marked.tolist()
            if len(plain) == 0
            else marked[(marked < plain[0]) | (marked > plain[-1])].tolist()
        )
        statistics = {row for row, (_, _, label) in labels.items() if label is Label.STATISTIC}
        sums = addends(self.amounts, marked, self.breaks, frozenset(certain | (statistics & (odd | ends))))
        largest = claims.max(initial=-np.inf)

        groups: dict[tuple[int, Label], list[int]] = defaultdict(list)
        for row, (column, _, label) in sorted(labels.items()):
            groups[column, label].append(row)
        for (column, label), rows in groups.items():
            ordinary = [row for row in rows if row not in odd]
            mostly_sums = 2 * sum(row in sums for row in rows) > len(rows) and any(
                sums.get(row, 0) > 1 for row in rows
            )
            # "Total" as a kind of claim, or "Max" as a name: many such values are too small to be sums.
            small = sum(self._is_below_neighbours(row) for row in ordinary)
            category = (
                not mostly_sums
                and small > 0
                and 5 * small >= len(ordinary)
                and (len(ordinary) > 1 or label is not Label.TOTAL)
            )
            leads = column < self.chosen and not any(
                other.filled[rows[-1]] for other in self.body.columns[: max(column, 0)]
            )
            for row in rows:
                value, at_end = self.amounts[row], row in ends
                if label is Label.STATISTIC:
                    drop = row in odd or (at_end and _is_statistic(value, claims))
                    doubt = at_end and (len(rows) == 1 or ends.issuperset(rows))
                else:
                    drop = (
                        (
                            row in sums
                            and (
                                mostly_sums
                                or row in odd
                                or (at_end and sums[row] >= np.count_nonzero(claims) > 1)
                            )
                        )
                        or (label is Label.TOTAL and row in odd and not category)
                        or (label is Label.TOTAL and at_end and leads and value >= largest and not category)
                    )
                    doubt = not category or row in odd or (at_end and value >= largest)
                if drop:
                    certain.add(row)
                elif doubt and row not in certain:
                    self.found.doubtful[row] = f"is labelled {quoted(labels[row][1])}"
                elif label is not Label.STATISTIC and row not in certain:
                    self.found.kept.add(row)

    def _is_below_neighbours(self, row: int) -> bool:
        """Whether a value is less than the one before it (or, at the top, after it), as no sum of them is."""
        at = int(np.searchsorted(self.rows, row))
        return len(self.rows) > 1 and bool(self.amounts[row] < self.amounts[self.rows[at - 1 if at else 1]])

    def _judge_footer(self) -> None:
        """A few rows under the one total of a long table are more likely sums, taxes or reserves than claims."""
        totals = sorted(row for row in self.found.certain if self.valued[row])
        if not totals:
            return
        after = [
            row for row in self.rows[self.rows > totals[0]][:12].tolist() if row not in self.found.certain
        ]
        if len(after) <= 5 and np.searchsorted(self.rows, totals[0]) > 2 * len(after) and len(totals) <= 6:
            for row in after:
                self.found.doubtful.setdefault(row, "lies under the totals row")

    def _judge_odd_rows(self) -> None:
        """Totals with no label, or one in a language that is not known here."""
        for rank, gaps in enumerate(self.gaps.values()):
            rows = gaps[self.valued[gaps]]
            if len(rows) == 0:
                continue
            sums = self._mostly_sums(rows)
            for row in rows.tolist() if sums else ():
                # A row that has its id, and lacks only something else, may well be a claim.
                if row in sums and rank == 0 and self._is_telling(sums):
                    self.found.certain.add(row)
                else:
                    self.found.doubtful[row] = _SUM if row in sums else "is laid out like the totals"
            if not sums and rank == 0 and len(rows) <= 5 and rows[0] == self.rows[-len(rows)]:
                claims = self.amounts[self.rows[: -len(rows)]]
                for row in rows.tolist() if len(claims) > 2 else ():
                    if self.amounts[row] > claims.max() or _is_statistic(self.amounts[row], claims):
                        self.found.doubtful[row] = "ends the table and is laid out unlike the claims"
            self._set_aside()

    def _judge_spaced_rows(self) -> None:
        """Totals that are set off by empty rows."""
        if not self.blank.any():
            return
        spaced = self.valued & np.append(self.blank[1:], True)
        for rows in (np.flatnonzero(spaced & np.append(False, self.blank[:-1])), np.flatnonzero(spaced)):
            sums = self._mostly_sums(rows) if 0 < 2 * len(rows) <= len(self.rows) else {}
            if sums and self._is_telling(sums):
                alone = len(sums) > 1 or self.blank[next(iter(sums)) - 1]
                if alone and len(sums) == len(rows):
                    self.found.certain.update(sums)
                else:
                    self.found.doubtful |= dict.fromkeys(sums, _SUM)
                self._set_aside()

    def _mostly_sums(self, rows: Rows) -> dict[int, int]:
        """The sums among these rows, if they are the majority. A look at the first 200 settles most cases."""
        if len(rows) > 200:
            end = rows[200]
            if len(addends(self.amounts[:end], rows[:200], self.breaks[self.breaks < end])) < 100:
                return {}
        sums = addends(self.amounts, rows, self.breaks)
        return sums if 2 * len(sums) > len(rows) and max(sums.values()) > 1 else {}

    def _is_telling(self, sums: dict[int, int]) -> bool:
        """100 + 200 = 300 is no surprise among claims. A longer sum is, or several, or one to the cent."""
        if sum(count - 1 for count in sums.values()) > 1:
            return True
        return unlikelihood(self.amounts[self.rows[self.rows <= max(sums)][-3:]]) >= 1000

    def _judge_by_sums_alone(self) -> None:
        rows = np.flatnonzero(self.amounts)
        likely, possible = unmarked_sums(
            self.amounts if len(rows) == len(self.amounts) else self.amounts[rows]
        )
        self.found.doubtful |= dict.fromkeys(rows[likely].tolist(), _SUM)
        self.found.kept.update(rows[possible].tolist())


def _gaps(column: Column, valued: Mask) -> Rows | None:
    """The rows with a value that lack what most such rows have in this column: digits, or else anything."""
    count = np.count_nonzero(valued)
    usual = column.filled
    if len(column.data):
        first = column.data.take(column.offsets[:-1], mode="clip")
        last = column.data.take(column.offsets[1:] - 1, mode="clip")
        digits = ((first - np.uint8(48) < 10) | (last - np.uint8(48) < 10)) & usual
        if column.numbers is not None:
            digits |= ~np.isnan(column.numbers)
        if 2 * np.count_nonzero(digits & valued) >= count:
            usual = digits
    gaps = np.flatnonzero(valued & ~usual)
    return gaps if 2 * len(gaps) <= count else None


def _is_statistic(value: float, claims: Floats) -> bool:
    if len(claims) < 2:
        return False
    known = [claims.mean(), np.median(claims), claims.min(), claims.max(), claims.std(), claims.std(ddof=1)]
    return value == len(claims) or bool(np.isclose(value, known, rtol=MARKED, atol=0).any())
