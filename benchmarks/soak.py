"""Runs mixed jobs through `dominance serve` while it kills its processes at random.

    python -m benchmarks.soak [--jobs 1000] [--seed 0] [--minutes 30]

Exits with 1 if a job is lost, stuck or failed, or if a result differs from the library's.
"""

import argparse
import random
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

import httpx
import numpy as np

from benchmarks.library_calls import comparable, library_result
from benchmarks.live_service import LiveService, kill

IN_FLIGHT = 24
SECONDS_BETWEEN_KILLS = (1, 6)
VICTIMS = ("worker child", "worker", "api", "redis", "everything")
METHODS = ["bootstrap", "cauchy", "recentered"]

Request = tuple[str, dict[str, Any]]


def random_request(rng: random.Random) -> Request:
    def sample(n: int) -> list[float]:
        values = np.random.default_rng(rng.getrandbits(32)).pareto(rng.choice([1, 2, 3]), n)
        return list(np.round(100 * values, rng.choice([0, 2])).tolist())

    n = rng.choice([50, 200, 1000])
    theta = rng.choice([{"mean_of": 2}, {"mean_of": 10}, [0.3, 0.7]])
    seeded = {"seed": rng.randrange(20), "replicates": rng.choice([99, 199, 999])}
    method, pareto = rng.choice(METHODS), {"family": "pareto", "shape": 2}
    kinds: list[tuple[int, str, dict[str, Any]]] = [
        (45, "tests", {"n": n, "theta": theta, "method": method, **seeded}),
        (10, "tests", {"n": 20_000, "theta": theta, "method": method, "replicates": 3000}),
        (10, "critical-values", {"n": n, "theta": theta, **seeded}),
        (10, "sweeps", {"n": n, "pool_sizes": [2, 5], "methods": METHODS, **seeded}),
        (10, "distributions", {"n": n, "theta": theta, **seeded}),
        (10, "diagnostics", {"n": n}),
        (5, "simulations", {"n": 50, "theta": theta, "distribution": pareto, "runs": 10, "methods": METHODS}),
    ]
    _, route, body = rng.choices(kinds, [weight for weight, _, _ in kinds])[0]
    if route not in ("critical-values", "simulations"):
        body["sample"] = sample(body.pop("n"))
    return f"/v1/{route}", body


class Soak:
    def __init__(self, service: LiveService, requests: list[Request], rng: random.Random) -> None:
        self._service = service
        self._requests = requests
        self._rng = rng
        self.ids: list[str] = []
        self.active: dict[str, int] = {}
        self.ended: dict[int, dict[str, Any]] = {}
        self.kills: Counter[str] = Counter()

    def run(self, deadline: float) -> None:
        while (self.active or len(self.ids) < len(self._requests)) and time.monotonic() < deadline:
            # The pause counts only while the service answers, so that it is not killed for ever as it starts.
            pause = self._rng.uniform(*SECONDS_BETWEEN_KILLS)
            while pause > 0 and time.monotonic() < deadline:
                start = time.monotonic()
                time.sleep(0.1)
                with suppress(httpx.HTTPError):
                    self._submit_and_poll()
                    self._service.client.get("/readyz").raise_for_status()
                    pause -= time.monotonic() - start
            if self.active:
                self._kill(self._rng.choice(VICTIMS))
            print(f"{len(self.ended)} ended, {self.kills.total()} kills", file=sys.stderr)

    def _submit_and_poll(self) -> None:
        client = self._service.client
        for job_id, index in list(self.active.items()):
            response = client.get(f"/v1/jobs/{job_id}")
            if response.status_code == 404:
                del self.active[job_id]
            elif (job := response.raise_for_status().json())["finished_at"]:
                self.ended[index] = job
                del self.active[job_id]
        while len(self.active) < IN_FLIGHT and (index := len(self.ids)) < len(self._requests):
            path, body = self._requests[index]
            response = client.post(path, json=body, headers={"Idempotency-Key": str(index)})
            self.ids.append(response.raise_for_status().json()["id"])
            self.active[self.ids[-1]] = index

    def _kill(self, victim: str) -> None:
        service = self._service
        if victim == "everything":
            kill(*service.command.family())
            service.command.process.wait()
            service.start()
        elif victim != "worker child":
            kill(service.child(victim))
        elif children := service.child("worker").children():
            kill(self._rng.choice(children))
        else:
            return
        self.kills[victim] += 1

    def faults(self) -> dict[str, int]:
        """Reads every job again: one that a later crash undid counts as lost."""
        faults = dict.fromkeys(["lost", "stuck", "failed", "differing from the library"], 0)
        faults["never accepted"] = len(self._requests) - len(self.ids)
        for index, job_id in enumerate(self.ids):
            response = self._service.client.get(f"/v1/jobs/{job_id}")
            if job_id in self.active:
                faults["stuck"] += 1
            elif response.status_code != 200 or (job := response.json()) != self.ended.get(index):
                faults["lost"] += 1
            elif job["status"] != "succeeded":
                faults["failed"] += 1
                log = (self._service.folder / "output.log").read_text().splitlines()
                errors = [line for line in log if job_id in line and '"level": "error"' in line]
                print(job["kind"], job["request"], job["error"], *errors[:1], file=sys.stderr)
            elif comparable(job["result"]) != library_result(*self._requests[index]):
                faults["differing from the library"] += 1
        return faults


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--jobs", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--minutes", type=float, default=30, help="jobs not ended by then count as stuck")
    options = parser.parse_args()
    rng = random.Random(options.seed)
    requests = [random_request(rng) for _ in range(options.jobs)]

    with tempfile.TemporaryDirectory() as folder, LiveService(Path(folder), workers=2) as service:
        soak, start = Soak(service, requests, rng), time.monotonic()
        soak.run(start + 60 * options.minutes)
        print(f"{len(soak.ids)} jobs in {time.monotonic() - start:.0f} s")
        print(f"{soak.kills.total()} kills:", ", ".join(f"{name} {soak.kills[name]}" for name in VICTIMS))
        for name in ("parts", "retries", "duplicate_parts"):
            print(f"{name.replace('_', ' ')}: {service.metric(f'{name}_total'):.0f}")
        faults = soak.faults()
    print(", ".join(f"{count} {name}" for name, count in faults.items()))
    sys.exit(1 if any(faults.values()) else 0)


if __name__ == "__main__":
    main()
