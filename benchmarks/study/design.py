"""Which cells the study simulates, and where each stands in its tables."""

from collections.abc import Iterator
from dataclasses import dataclass

from benchmarks.study import printed
from dominance._results.base import Method
from dominance._results.simulation import Family

METHODS: tuple[Method, ...] = ("bootstrap", "recentered", "cauchy")
ALPHA = 0.1

Pool = int | tuple[float, ...]
"""The size of a mean, or weights."""


@dataclass(frozen=True)
class Cell:
    family: Family
    shape: float | None
    n: int
    theta: Pool
    eta: Pool = 1

    @property
    def key(self) -> str:
        return f"{self.family} {self.shape} n={self.n} {self.theta} against {self.eta}"


@dataclass(frozen=True)
class Row:
    label: str
    cells: list[Cell]
    printed: dict[Method, list[float]]


@dataclass(frozen=True)
class Table:
    name: str
    corner: str
    columns: list[str]
    rows: list[Row]

    @property
    def measures_size(self) -> bool:
        return self.name.startswith("size")


SHAPES: dict[Family, tuple[float, ...]] = {
    "pareto": (1, 2, 3, 4, 5),
    "loglogistic": (1, 2, 3, 4, 5),
    "frechet": (1, 2, 3, 4, 5),
    "student": (0.5, 1, 1.5, 3, 5),
}
PAPER_SIZES = (100, 500)
SIZES = (30, 100, 500, 2000)
NULLS: list[tuple[Family, float | None]] = [("cauchy", None), ("pareto", 1)]
POOLS: list[Pool] = [2, 5, 10, 25, 50, (0.02, 0.98)]
POOL_PAIRS: list[tuple[Pool, Pool]] = [(2, (0.45, 0.55)), (2, (0.25, 0.75)), (11, 10)]
TRIPLES: list[tuple[Pool, Pool]] = [
    ((0.1, 0.35, 0.55), (0.15, 0.25, 0.6)),
    ((0.09, 0.41, 0.5), (0.1, 0.1, 0.8)),
    ((0.2, 0.3, 0.5), (0.1, 0.1, 0.8)),
]


def name(pool: Pool) -> str:
    if isinstance(pool, int):
        return "one risk" if pool == 1 else f"mean of {pool}"
    return str(pool)


def tables() -> list[Table]:
    """In the order in which they are simulated."""
    return [*_mean_tables(), *_weighted_tables(), _direction_table(), *_size_tables()]


def _printed(table: tuple[printed.Rows, printed.Rows], row: int) -> dict[Method, list[float]]:
    return {"bootstrap": table[0][row], "cauchy": table[1][row]}


def _size_tables() -> Iterator[Table]:
    for family, shape in NULLS:
        rows = [Row(name(theta), [Cell(family, shape, n, theta) for n in SIZES], {}) for theta in POOLS]
        yield Table(f"size-{family}", "against one risk", [f"n = {n:,}" for n in SIZES], rows)
    cases = [(family, shape, n) for family, shape in NULLS for n in PAPER_SIZES]
    rows = [
        Row(f"{name(theta)} against {name(eta)}", [Cell(*case, theta, eta) for case in cases], {})
        for theta, eta in POOL_PAIRS
    ]
    yield Table("size-two-pools", "theta against eta", [f"{family}, n = {n}" for family, _, n in cases], rows)


def _mean_tables() -> Iterator[Table]:
    figures = (printed.PARETO, printed.LOGLOGISTIC, printed.FRECHET, printed.STUDENT)
    for (family, shapes), table in zip(SHAPES.items(), figures, strict=True):
        rows = [
            Row(
                f"n = {n}, s = {size}",
                [Cell(family, shape, n, size) for shape in shapes],
                {method: rates[column::2] for method, rates in _printed(table, row).items()},
            )
            for column, n in enumerate(PAPER_SIZES)
            for row, size in enumerate((2, 3, 4))
        ]
        yield Table(family, "", [f"shape {shape}" for shape in shapes], rows)
    rows = [
        Row(
            f"n = {n}",
            [Cell("bernoulli_pareto", 1, n, size) for size in (2, 3, 4, 5)],
            {method: rates[column::2] for method, rates in _printed(printed.MIXTURE, 0).items()},
        )
        for column, n in enumerate(PAPER_SIZES)
    ]
    yield Table("mixture", "", [f"s = {size}" for size in (2, 3, 4, 5)], rows)


def _weighted_tables() -> Iterator[Table]:
    columns = [
        f"shape {shape} (t: {df})" for shape, df in zip(SHAPES["pareto"], SHAPES["student"], strict=True)
    ]
    designs: list[tuple[str, tuple[printed.Rows, printed.Rows], list[tuple[Pool, Pool]]]] = [
        ("weighted", printed.WEIGHTED, [((0.4, 0.6), 1), ((0.2, 0.8), 1)]),
        # The paper names these pairs the other way round, but its rates are those of this order.
        ("two-pools", printed.TWO_POOLS, [(2, (0.1, 0.9)), (2, (0.25, 0.75))]),
    ]
    for title, table, pairs in designs:
        cases = [(family, theta, eta) for family in SHAPES for theta, eta in pairs]
        rows = [
            Row(
                f"{family}, {name(theta if eta == 1 else eta)}",
                [Cell(family, shape, 500, theta, eta) for shape in SHAPES[family]],
                _printed(table, row),
            )
            for row, (family, theta, eta) in enumerate(cases)
        ]
        yield Table(title, "", columns, rows)


def _direction_table() -> Table:
    shapes = (1, 0.8, 0.6)
    pairs = [pair for theta, eta in TRIPLES for pair in ((theta, eta), (eta, theta))]
    rows = [
        Row(
            f"{theta} against {eta}",
            [Cell("loglogistic", shape, 500, theta, eta) for shape in shapes],
            _printed(printed.DIRECTIONS, row),
        )
        for row, (theta, eta) in enumerate(pairs)
    ]
    return Table("directions", "theta against eta", [f"shape {shape}" for shape in shapes], rows)
