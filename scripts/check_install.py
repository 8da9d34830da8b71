"""Installs the project outside the checkout, and runs the main job, the page and the report from there.

    python -m scripts.check_install          # from a wheel
    python -m scripts.check_install --git    # from the last commit, by a local git URL

The environment is new and gets only the declared dependencies, so a missing file or requirement shows.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import httpx

ROOT = Path(__file__).parents[1]
UV = (sys.executable, "-m", "uv", "--quiet")
PAGES = (
    "/",
    "/docs",
    "/static/js/main.js",
    "/static/vendor/plotly.min.js",
    "/static/vendor/swagger-ui-bundle.js",
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--git", action="store_true", help="install from a git URL, not from a wheel")
    from_git = parser.parse_args().git
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _serve_and_use(_install(folder, from_git), folder)
    print(f"Installed from {'a git URL' if from_git else 'a wheel'}: the job, the page and the report work.")


def _install(folder: Path, from_git: bool) -> Path:
    source = f"dominance @ git+{ROOT.as_uri()}"
    if not from_git:
        subprocess.run([*UV, "build", "--wheel", "--out-dir", folder, ROOT], check=True)
        source = str(next(folder.glob("*.whl")))
    venv = folder / "venv"
    subprocess.run([*UV, "venv", "--python", sys.executable, venv], check=True)
    subprocess.run(
        [*UV, "pip", "install", "--python", venv, "-c", ROOT / "requirements.lock", source], check=True
    )
    for package in ("dominance", "dominance_client"):
        if not any(venv.glob(f"lib/*/site-packages/{package}/py.typed")):
            sys.exit(f"{package} was installed without py.typed")
    return venv / "bin" / "dominance"


def _serve_and_use(command: Path, folder: Path) -> None:
    settings = {k: v for k, v in os.environ.items() if not k.startswith(("DOMINANCE_", "PYTHONPATH"))}
    serve = [str(command), "serve", "--port", "0", "--workers", "1", "--data-dir", str(folder / "data")]
    log = folder / "log"
    with (
        log.open("w") as errors,
        subprocess.Popen(
            serve, cwd=folder, env=settings, stdout=subprocess.PIPE, stderr=errors, text=True
        ) as server,
    ):
        try:
            ready = next((line for line in server.stdout or () if line.startswith("Ready on ")), None)
            if ready is None:
                sys.exit(f"the service did not start:\n{log.read_text()}")
            with httpx.Client(base_url=ready.split()[2], headers={"Prefer": "wait=60"}, timeout=90) as client:
                _use(client)
        finally:
            server.terminate()


def _use(client: httpx.Client) -> None:
    claims = (ROOT / "examples" / "synthetic_claims.csv").read_bytes()
    sample = client.post("/v1/samples", content=claims).raise_for_status().json()
    job = client.post("/v1/tests", json={"sample_id": sample["id"], "theta": {"mean_of": 20}}).json()
    if job.get("status") != "succeeded":
        sys.exit(f"the test did not succeed: {job}")
    for page in PAGES:
        client.get(page).raise_for_status()
    report = client.get(f"/v1/jobs/{job['id']}/report").raise_for_status()
    if report.headers["Dominance-Report"] != "complete" or "<svg" not in report.text:
        sys.exit("the report lacks its plots")


if __name__ == "__main__":
    main()
