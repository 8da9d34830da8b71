"""A model-validation gate: stop a pipeline when the claims speak against an assumption of the capital model.

The model gives credit for diversification. That credit is wrong at every level of loss if a pool of risks
dominates a single risk, so the gate fails when the claims support that for any pool size.

    python examples/validation_gate.py examples/synthetic_claims.csv --pools 2 5 --report gate.html

Exit codes: 0 passed, 3 failed, 1 could not be checked. A pass does not prove that the model is right.
"""

import argparse
import os
import sys
from pathlib import Path

from dominance_client import Client, ClientError, SweepResult


def check(client: Client, claims: Path, column: str | None, pools: list[int], report: Path | None) -> bool:
    sample = client.upload(claims, column=column)
    if sample["reading"]:
        print(sample["reading"]["description"], *sample["reading"]["notes"])
    job = client.wait(
        client.submit("sweeps", sample, pool_sizes=pools, alpha=0.05, seed=0),
        progress=lambda share: print(f"{share:.0%} done", file=sys.stderr),
        timeout=3600,
    )
    result: SweepResult = job["result"]
    for row in result["rows"]:
        print(f"Pool of {row['pool_size']}: {row['verdict']} (p = {row['p_value']:.3g})")
        for warning in row["warnings"]:
            print(f"  Warning: {warning['message']}")
    if report:
        report.write_text(client.report(job), encoding="utf-8")
    return not any(row["verdict"] == "supports_theta" for row in result["rows"])


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("claims", type=Path)
    parser.add_argument("--column")
    parser.add_argument("--pools", type=int, nargs="+", default=[2, 5, 10])
    parser.add_argument("--report", type=Path, help="where to file the HTML report")
    options = parser.parse_args()
    url = os.environ.get("DOMINANCE_URL", "http://127.0.0.1:8000")
    try:
        with Client(url, api_key=os.environ.get("DOMINANCE_API_KEY")) as client:
            passed = check(client, options.claims, options.column, options.pools, options.report)
    except (ClientError, OSError) as error:
        print(f"Could not be checked: {error}", file=sys.stderr)
        return 1
    print("PASSED" if passed else "FAILED: the claims suggest that pooling makes losses larger.")
    return 0 if passed else 3


if __name__ == "__main__":
    sys.exit(main())
