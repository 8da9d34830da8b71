"""The study command, at a tiny size."""

import re
import subprocess
import sys
from pathlib import Path

from benchmarks.study import design

ROOT = Path(__file__).parents[2]


def test_a_study_resumes_after_a_torn_journal_and_writes_the_same_page(tmp_path):
    journal, page = tmp_path / "journal", tmp_path / "page.md"
    page.write_text("Before\n<!-- study: mixture -->\nold\n<!-- end -->\nAfter\n")
    options = ["--tables", "mixture", "--runs", "4", "--replicates", "19", "--cauchy-draws", "19"]
    command = [sys.executable, "-m", "benchmarks.study", *options, "--journal", journal, "--page", page]

    def batches_run():
        done = subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True)
        return len(re.findall(r"^\d/8 ", done.stderr, flags=re.MULTILINE))

    assert batches_run() == 8
    written = page.read_text()
    assert re.fullmatch(
        r"Before\n.*\| n = 500 \| bootstrap \| \d\.\d\d \(0\.52\) .*After\n", written, re.DOTALL
    )
    journal.write_text(journal.read_text()[:-10])
    assert batches_run() == 1
    assert page.read_text() == written


def test_the_design_has_every_cell_of_the_paper_and_a_place_in_the_docs():
    tables = design.tables()
    assert sum(len(row.printed.get("bootstrap", [])) for table in tables for row in table.rows) == 226
    manual = (ROOT / "docs/simulations.md").read_text(encoding="utf-8")
    assert sorted(re.findall(r"<!-- study: (\S+) -->", manual)) == sorted(
        ["motor", *(t.name for t in tables)]
    )
