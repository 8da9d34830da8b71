"""Where a table's header is, and where its data starts."""

import re
from dataclasses import dataclass
from statistics import median

import numpy as np

from service.files.cells import Cell, Kind, kind_of, shape_of, text_of, whole_number
from service.files.options import Options
from service.files.table import Column, Table, any_filled
from service.files.types import FileError, quoted
from service.files.vocabulary import folded, is_unit, names_money

_TOP_ROWS = 100
# A damaged value, which must be reported and not taken for a column's name.
_DAMAGED = re.compile(
    r"(?:about|approx\.?|ca\.?|circa)?[\s<>~≈(+$€£-]*\d[\d.,\s]*(?:[^\W\d]{0,2}[\d.,]*|%)[?*)]*"
    r"|\W*\d+[.,]\d.*|[-+]?(?:inf|infinity|∞)|#[A-Z/0]+[!?]|#{3,}|=formula.*|true|false",
    re.IGNORECASE,
)
_DETAIL = re.compile(
    r":$|year|jahr|année|date|datum|period|report|export|total|count|rows|version|as of", re.I
)


@dataclass(frozen=True)
class Layout:
    """Rows count from 0. A column with no name has the name ""."""

    names: list[str]
    header: int | None
    start: int
    rows_above: int = 0


def find_layout(table: Table, options: Options) -> Layout:
    if table.names is not None:
        return Layout([name.encode(errors="replace").decode().strip() for name in table.names], None, 0)
    places = np.flatnonzero(any_filled(table.columns))[:_TOP_ROWS].tolist()
    top = _Top(table.rows(np.array(places, np.intp)), places, table.columns, options)
    header, start = top.find()
    above = start if header is None else header
    start_row = places[start - 1] + 1 if start else 0
    if header is None:
        return Layout(
            [""] * len(table.columns), None, places[start] if start < len(places) else start_row, above
        )
    names = [" ".join(text_of(cell).removeprefix("# ").split()) for cell in top.rows[header]]
    return Layout(names, places[header], start_row, above)


def _holds_values(column: Column) -> bool:
    kinds = [kind for kind in map(kind_of, column.sample()) if kind is not Kind.EMPTY]
    values = [at for at, kind in enumerate(kinds) if kind in (Kind.NUMBER, Kind.DATE)]
    return bool(values) and len(values) >= 0.3 * (len(kinds) - values[0])


def _is_year(cell: Cell) -> bool:
    return 1950 <= (whole_number(cell) or 0) <= 2100


def _is_name(cell: Cell) -> bool:
    return isinstance(cell, str) and kind_of(cell) is Kind.TEXT and not _DAMAGED.fullmatch(cell[:200])


class _Top:
    """The first rows that are not empty. `places` are their places in the table."""

    def __init__(
        self, rows: list[list[Cell]], places: list[int], columns: list[Column], options: Options
    ) -> None:
        self.rows = rows
        self.places = places
        self.options = options
        self.value_columns = [at for at, column in enumerate(columns) if _holds_values(column)]
        self.text_columns = sorted(set(range(len(columns))) - set(self.value_columns))

    def find(self) -> tuple[int | None, int]:
        """The header, if there is one, and the first row of data."""
        if not self.value_columns:
            return (
                (0, 1)
                if self.rows and all(_is_name(cell) for cell in self.rows[0] if cell != "")
                else (None, 0)
            )
        first = self._first_data(0)
        later = next((at for at in range(first, len(self.rows)) if self._is_heading(at)), None)
        if later is not None and self._ends_details(later):
            header, start = self._pick(list(range(later, self._first_data(later))))
        else:
            header, start = self._pick(list(range(first)))
        if header is None or self._width(header) < self._width(first):
            if first < len(self.rows) and start <= first and self._numbers_are_names(first):
                return first, first + 1
            if header is None:
                # A row as wide as the data is data, even if its claim is missing.
                return None, next(
                    (at for at in range(first) if self._width(at) > 1 and self._is_like_data(at)), first
                )
        return (None, header) if self.options.header == "no" else (header, start)

    def _width(self, at: int) -> int:
        return sum(cell != "" for cell in self.rows[at]) if at < len(self.rows) else 0

    def _values(self, at: int) -> list[Cell]:
        return [cell for column in self.value_columns if (cell := self.rows[at][column]) != ""]

    def _is_heading(self, at: int) -> bool:
        """Whether a row has names where numbers and dates belong. Years may be among the names."""
        values = self._values(at)
        names = sum(map(_is_name, values))
        others = [cell for cell in values if not _is_name(cell) and kind_of(cell) is not Kind.DASH]
        if names and len(others) == len(self._years(at)):
            return not self._is_like_data(at)
        return names > max(len(others), 1) and any(map(self._is_wanted, self.rows[at]))

    def _is_like_data(self, at: int) -> bool:
        """Whether a row's text, like "C-017" or "fire", has the shape of the text in the rows below."""
        if any(map(self._is_wanted, self.rows[at])):
            return False
        below = [
            row
            for number, row in enumerate(self.rows)
            if number > at and not all(map(_is_name, self._values(number)))
        ]
        return any(
            shape_of(text_of(self.rows[at][column]))
            in {shape_of(text_of(row[column])) for row in below} - {""}
            for column in self.text_columns
        )

    def _is_wanted(self, cell: Cell) -> bool:
        return isinstance(cell, str) and (self._is_asked_for(cell) or names_money(cell))

    def _is_asked_for(self, cell: Cell) -> bool:
        column = self.options.column
        return column is not None and _is_name(cell) and folded(text_of(cell)) == folded(column)

    def _is_units(self, at: int) -> bool:
        cells = [text_of(cell) for cell in self.rows[at] if cell != ""]
        return all(map(is_unit, cells)) and not (len(cells) == 1 and kind_of(cells[0]) is Kind.DASH)

    def _first_data(self, start: int) -> int:
        for at in range(start, len(self.rows)):
            comment = text_of(self.rows[at][0]).startswith("# ")
            if self._values(at) and not (comment or self._is_heading(at) or self._is_units(at)):
                return at
        return len(self.rows)

    def _years(self, at: int) -> list[int]:
        """The columns in which this row has a year, and the rows below have something else."""
        below = self.rows[at + 1 :]
        return [
            column
            for column in self.value_columns
            if _is_year(self.rows[at][column])
            and 2 * sum(_is_year(row[column]) for row in below) < len(below)
        ]

    def _ends_details(self, at: int) -> bool:
        """Whether the numbers above this heading are details of the report ("Year: 2023") and not claims."""
        data = self._first_data(at)
        if at > 30 or data == len(self.rows):
            return False
        if any(map(self._is_asked_for, self.rows[at])):
            return not any(self._is_asked_for(cell) for row in self.rows[:at] for cell in row)
        width = median(self._width(row) for row in range(data, len(self.rows)))
        if self._width(at) < max(width, 2):
            return False
        return all(
            self._width(row) < width or _DETAIL.search(text_of(self.rows[row][0])) and not self._is_heading(row)
            for row in range(at)
        )  # fmt: skip

    def _pick(self, above: list[int]) -> tuple[int | None, int]:
        """The header among the rows above the data: the last with names, unless an earlier one is clearly it."""
        headings = [at for at in above if self._is_heading(at)]
        named = [at for at in headings if not self._is_units(at)] or headings
        if not named:
            return None, 0
        header = named[-1]
        if asked := [at for at in named if any(map(self._is_asked_for, self.rows[at]))]:
            header = asked[-1]
        elif not any(map(self._is_wanted, self.rows[header])):
            # "amount" above "pending": the second is text among the numbers, and must be reported.
            for at in reversed(named[:-1]):
                adjacent = self.places[header] - self.places[at] == header - at
                one_word = any(
                    self._is_wanted(cell) and " " not in text_of(cell) for cell in self._values(at)
                )
                if adjacent and one_word and self._width(at) >= self._width(named[-1]):
                    header = at
                    break
        start = header + 1
        while start in above and self._is_units(start):
            start += 1
        return header, start

    def _numbers_are_names(self, at: int) -> bool:
        """Whether a first row of numbers is a header of years, or the 0, 1, 2 that pandas gives to columns."""
        if self.options.header is not None:
            return self.options.header == "yes"
        row, values, below = self.rows[at], self._values(at), self.rows[at + 1 :]
        numbers = [whole_number(cell) for cell in values]
        years = len(self._years(at)) == len(values)
        if not below or not (years or numbers == list(range(len(numbers)))):
            return False
        if years and self.options.column in map(text_of, values):
            return True
        if row[0] == "" and whole_number(below[0][0]) == 0:  # above the row numbers of pandas
            return True
        if len(values) > 1:
            if years and len(values) > 2 and {abs(step) for step in np.diff(np.array(numbers))} == {1}:
                return True
            doubtful = years or (
                len(below) > 1 and not any(whole_number(r[self.value_columns[0]]) is not None for r in below)
            )
        elif self._width(at) > 1:
            doubtful = (
                years
                and not self._is_like_data(at)
                and not re.search(r"\d", text_of(row[self.text_columns[0]]))
            )
        else:
            doubtful = self._stands_out([text_of(other[self.value_columns[0]]) for other in below], years)
        if doubtful:
            raise FileError(
                f"Row {self.places[at] + 1}, with {quoted(text_of(values[0]))}, could be a header or a claim. "
                "Say whether it is a header.",
                option="header",
                choices=("yes", "no"),
                row=self.places[at] + 1,
            )
        return False

    @staticmethod
    def _stands_out(below: list[str], year: bool) -> bool:
        """Whether a bare 2023 or 0 is written unlike all the numbers below it."""
        if len(below) < 5 or not all(re.search(r"[.,]", text) for text in below):
            return False
        return year or any(text.endswith(".0") for text in below)
