"""Fixtures that all tests share: real claims, and the real service."""

import csv
import itertools
import os
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pytest

from tests.support.redis_server import RedisServer
from tests.support.stack import Stack


@pytest.fixture(scope="session")
def data_dir():
    folder = os.environ.get("DOMINANCE_TEST_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("real claims are not shipped: set DOMINANCE_TEST_DATA to their folder")
    return Path(folder)


@pytest.fixture(scope="session")
def claims(data_dir):
    """`claims(file, column)` reads real claims, without the product's own reader."""

    def read(name, column):
        with (data_dir / name).open(newline="", encoding="utf-8") as file:
            return np.array([float(row[column]) for row in csv.DictReader(file)])

    return read


@pytest.fixture(scope="session")
def stack(tmp_path_factory):
    """`dominance serve` with one worker and default settings. It is shared: do it no harm."""
    with Stack(tmp_path_factory.mktemp("stack")) as running:
        yield running


@pytest.fixture
def start_stack(tmp_path):
    """`start_stack(workers=1, **settings)` starts a service for this test alone."""
    numbers = itertools.count()
    with ExitStack() as started:
        yield lambda **settings: started.enter_context(Stack(tmp_path / f"stack{next(numbers)}", **settings))


@pytest.fixture
def redis_server(tmp_path):
    with RedisServer(tmp_path / "redis") as server:
        yield server
