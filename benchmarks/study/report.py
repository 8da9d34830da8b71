"""Turns the journal into Markdown tables, and puts them between their markers in a page."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

from benchmarks.study.batches import Batch
from benchmarks.study.design import METHODS, Cell, Table
from dominance._results.base import Method

Rates: TypeAlias = dict[Cell, dict[Method, float]]


def rates(cells: dict[Cell, list[Batch]], entries: Mapping[str, Any]) -> Rates:
    """Of the cells that are finished."""
    return {
        cell: {
            method: sum(entries[batch.key]["rejections"][index] for batch in batches) / batches[-1].stop
            for index, method in enumerate(METHODS)
        }
        for cell, batches in cells.items()
        if all(batch.key in entries for batch in batches)
    }


def lines(table: Table, measured: Rates) -> list[list[str]]:
    """Size tables hold all methods in one entry. The others have a line for each, beside the paper's."""
    if table.measures_size:
        return [[table.corner, *table.columns]] + [
            [row.label, *(" / ".join(f"{measured[cell][m]:.2f}" for m in METHODS) for cell in row.cells)]
            for row in table.rows
        ]
    result = [[table.corner, "method", *table.columns]]
    for row in table.rows:
        for method in METHODS:
            figures = [f"{measured[cell][method]:.2f}" for cell in row.cells]
            if method in row.printed:
                figures = [f"{a} ({b:.2f})" for a, b in zip(figures, row.printed[method], strict=True)]
            result.append([row.label if method == METHODS[0] else "", method, *figures])
    return result


def markdown(table: list[list[str]]) -> str:
    header, *body = table
    return "\n".join(f"| {' | '.join(line)} |" for line in [header, ["---"] * len(header), *body])


def fill(page: Path, blocks: Mapping[str, str]) -> None:
    """Replace what stands between `<!-- study: name -->` and the next `<!-- end -->`."""
    text = page.read_text(encoding="utf-8")
    for name, block in blocks.items():
        marker = f"<!-- study: {name} -->"
        found = re.search(f"{re.escape(marker)}.*?<!-- end -->", text, flags=re.DOTALL)
        if found is None:
            raise SystemExit(f"{page} has no marker {marker}")
        text = f"{text[: found.start()]}{marker}\n\n{block}\n\n<!-- end -->{text[found.end() :]}"
    page.write_text(text, encoding="utf-8")
