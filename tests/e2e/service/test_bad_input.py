"""Bad input gets a problem document that names the field, and no job is stored."""

import gzip
import json

import pytest

from tests.support.jobs import problem, short_test

NAN, INFINITY = float("nan"), float("inf")
SIMULATION = {"distribution": {"family": "pareto", "shape": 2}, "n": 50, "theta": [0.5, 0.5]}


@pytest.fixture(autouse=True)
def stores_no_job(stack):
    def newest():
        return [job["id"] for job in stack.client.get("/v1/jobs?limit=1").json()["jobs"]]

    before = newest()
    yield
    assert newest() == before


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        *(({"sample": [1, 2, bad]}, "sample[2]") for bad in (NAN, INFINITY, True, None, "3", 10**400)),
        ({"sample": [1, [2, 3]]}, "sample[1]"),
        ({"sample": []}, "sample"),
        ({"sample": [1]}, "sample"),
        ({"sample": "1,2"}, "sample"),
        ({"sample": None}, "sample"),
        ({"sample_id": "0" * 32}, "sample"),
        ({"sample": [1e308, 1], "theta": [5, 5]}, "sample"),
        *(({"theta": [0.5, bad]}, "theta[1]") for bad in (-0.5, NAN, INFINITY, True, None, "0.5", 10**400)),
        *(({"theta": bad}, "theta") for bad in ([], [0, 0], 2, None, [1e301])),
        *(({"theta": {"mean_of": bad}}, "theta.mean_of") for bad in (0, 2.5, True, 10**400)),
        ({"eta": [0]}, "eta"),
        ({"thetas": [1]}, "thetas"),
        ({"method": "cauchy", "theta": [0.5, 0.6]}, "method"),
        ({"method": "magic"}, "method"),
        *(({"alpha": bad}, "alpha") for bad in (0, 1, NAN, "0.1")),
        *(({"replicates": bad}, "replicates") for bad in (0, 18, 1.5, True)),
        ({"alpha": 5e-324}, "replicates"),
        *(({"seed": bad}, "seed") for bad in (-1, 2**63, 1e18)),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_bad_test(stack, changes, field):
    problem(stack.client.post("/v1/tests", content=json.dumps(short_test(**changes))), 422, field)


@pytest.mark.parametrize(
    ("path", "body", "field"),
    [
        ("/v1/critical-values", {"n": 1, "theta": [1]}, "n"),
        ("/v1/critical-values", {"n": 9, "theta": [0.5, 0.4]}, "theta"),
        ("/v1/critical-values", {"n": 9, "theta": [1], "sample": [1, 2]}, "sample"),
        ("/v1/sweeps", {"sample": [1, 2], "pool_sizes": []}, "pool_sizes"),
        ("/v1/sweeps", {"sample": [1, 2], "pool_sizes": [2], "eta": [2], "methods": ["cauchy"]}, "methods"),
        ("/v1/distributions", {"sample": [1, 2], "theta": [1], "levels": [1]}, "levels[0]"),
        ("/v1/distributions", {"sample": [1, 2], "theta": [1], "points": [NAN]}, "points[0]"),
        ("/v1/diagnostics", {"sample": [1, 2], "theta": [1]}, "theta"),
        ("/v1/simulations", SIMULATION | {"distribution": {"family": "x"}}, "distribution.family"),
        ("/v1/simulations", SIMULATION | {"distribution": {"family": "pareto"}}, "distribution.shape"),
        ("/v1/weights/compare", {"theta": [0]}, "theta"),
        ("/v1/weights/implications", {"premises": [[2]]}, "premises[0]"),
        ("/v1/weights/implications", {"premises": [[2, 1]], "max_size": 10**6}, "max_size"),
        ("/v1/samples", {"values": [1, None, 3]}, "values[1]"),
        ("/v1/samples", {"values": [1, 2], "name": "x"}, "name"),
        ("/v1/samples", {"values": []}, "values"),
        ("/v1/samples?colum=x", {"values": [1, 2]}, "colum"),
    ],
)
def test_a_bad_request_on_another_route(stack, path, body, field):
    problem(stack.client.post(path, content=json.dumps(body)), 422, field)


@pytest.mark.parametrize(
    "body",
    [b"", b"{", b"[1, 2]", b"null", b"\xff\xfe{}", b'{"sample": [1, 2', b'{"seed": %b}' % (b"9" * 5000)],
)
def test_a_body_that_is_no_json_object(stack, body):
    problem(stack.client.post("/v1/tests", content=body), 422, "body")


def test_text_that_is_no_unicode(stack):
    for body in (
        rb'{"\ud800": 1}',
        rb'{"sample_id": "\ud800", "theta": [1]}',
        rb'{"\ud800": 1, "\ud800": 2}',
    ):
        problem(stack.client.post("/v1/tests", content=body), 422)


def test_a_field_given_twice(stack):
    body = b'{"sample": [1, 2], "theta": [1], "sample": [3, 4]}'
    problem(stack.client.post("/v1/tests", content=body), 422, "sample")


def test_a_body_that_is_not_packed_as_it_says(stack):
    packed = gzip.compress(json.dumps(short_test()).encode())
    for body, encoding, status in ((packed[:-9], "gzip", 400), (b"{}", "gzip", 400), (packed, "br", 415)):
        problem(stack.client.post("/v1/tests", content=body, headers={"Content-Encoding": encoding}), status)


def test_unknown_ids_routes_and_methods(stack):
    problem(stack.client.post("/v1/tests", json={"sample_id": "0" * 32, "theta": [1]}), 404, "sample_id")
    for path in (f"/v1/jobs/{'0' * 32}", "/v1/jobs/%00*", f"/v1/samples/{'0' * 32}", "/v2"):
        problem(stack.client.get(path), 404)
    problem(stack.client.get("/v1/tests"), 405)
    problem(stack.client.get("/v1/jobs?status=done"), 422, "status")
