"""What can be checked of the containers without a Docker engine."""

import json
import os
import re
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import httpx
import yaml

from benchmarks.live_service import Command
from tests.support.jobs import short_test
from tests.support.redis_server import RedisServer

ROOT = Path(__file__).parents[3]
VARIABLES = {"REDIS_PASSWORD": "s3cret", "DOMINANCE_API_KEYS": "k1,k2", "REDIS_MAXMEMORY": "100mb"}
DOCKERFILE = (ROOT / "Dockerfile").read_text()
SERVICES = yaml.safe_load(
    re.sub(r"\$\{(\w+):[^}]*\}", lambda found: VARIABLES[found[1]], (ROOT / "docker-compose.yml").read_text())
)["services"]


def test_only_the_api_is_published_and_nothing_runs_as_root():
    assert {name: service.get("ports") for name, service in SERVICES.items()} == {
        "api": ["127.0.0.1:8000:8000"],
        "worker": None,
        "redis": None,
    }
    assert SERVICES["redis"]["user"] == "redis"
    assert re.findall(r"^USER (\S+)", DOCKERFILE, re.M) == ["10001"]


def test_the_commands_run_a_job_and_pass_their_health_checks(tmp_path):
    def healthy(command, variables):
        command = [sys.executable if word == "python" else word for word in command]
        return subprocess.run(command, env=os.environ | variables, capture_output=True).returncode == 0

    def start(name):
        settings = {key.removeprefix("DOMINANCE_"): value for key, value in environment(name).items()}
        command = Command(tmp_path / name, SERVICES[name]["command"], settings | {"port": 0})
        started.callback(command.stop)
        return command

    def environment(name):
        given = SERVICES[name]["environment"].items()
        return {key: value.replace("@redis:6379", f"@127.0.0.1:{server.port}") for key, value in given}

    program, *options = SERVICES["redis"]["command"]
    with RedisServer(tmp_path / "redis", *options, needs=program) as server, ExitStack() as started:
        client, *check = SERVICES["redis"]["healthcheck"]["test"][1:]
        assert healthy([client, "-p", str(server.port), *check], environment("redis"))
        assert not healthy([client, "-p", str(server.port), *check], {})

        worker_check = SERVICES["worker"]["healthcheck"]["test"][1:]
        assert not healthy(worker_check, environment("worker"))
        api, _ = start("api"), start("worker")
        url, port = api.expect(r"Ready on (\S+:(\d+))").groups()
        headers = {"Authorization": "Bearer k2", "Prefer": "wait=60"}
        job = httpx.post(f"{url}/v1/tests", json=short_test(), headers=headers, timeout=70, trust_env=False)
        assert job.json()["status"] == "succeeded"

        assert healthy(worker_check, environment("worker"))
        api_check = re.search(r"HEALTHCHECK.*?CMD (\[.*?\])$", DOCKERFILE, re.S | re.M)[1]
        assert healthy(json.loads(api_check.replace("8000", port)), {})
        assert "can lose accepted jobs" not in api.output
