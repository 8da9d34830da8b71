"""Real claims through HTTP, Redis and a worker.

Reference values: statistics by integer-lattice convolution; critical values and p-values from independent
code, with 20,000 bootstrap and 4,000 Cauchy draws.
"""

import math

import pytest

REPLICATES = 2000

MOTOR = [  # s, statistic, bootstrap critical value and p, Cauchy critical value and p, at alpha = 0.1
    (2, 17.1395, 0.75, 0.0, 0.79, 0.0),
    (5, 14.1339, 1.29, 0.0, 1.35, 0.0),
    (10, 0.4539, 1.83, 0.87, 1.89, 0.86),
    (20, 0.7344, 2.52, 0.72, 2.72, 0.77),
    (50, 1.9058, 4.17, 0.42, 4.22, 0.50),
    (100, 3.0827, 5.81, 0.34, 5.92, 0.41),
    (200, 3.63, 8.33, 0.40, 8.34, 0.50),
]
FIRE = [  # file, s, statistic, reverse statistic
    ("norfire.csv", 5, 1.3036, 29.7208),
    ("norfire.csv", 20, 2.6425, 47.5658),
    ("danishuni.csv", 5, 1.1165, 14.466),
    ("danishuni.csv", 20, 1.9191, 23.855),
]


def close_to(statistic):
    return pytest.approx(statistic, abs=0.005, rel=0.005)


@pytest.fixture(scope="module")
def motor_id(stack, claims):
    return stack.upload(claims("freMTPL2sev.csv", "ClaimAmount").tolist())


@pytest.mark.parametrize("method", ["bootstrap", "cauchy"])
@pytest.mark.parametrize("row", MOTOR, ids=lambda row: f"s={row[0]}")
def test_motor_rows_match_the_reference_values(stack, motor_id, row, method):
    size, statistic = row[:2]
    critical_value, p_value, draws = (*row[2:4], 20_000) if method == "bootstrap" else (*row[4:], 4000)
    request = {"theta": {"mean_of": size}, "method": method, "alpha": 0.1, "replicates": REPLICATES}
    result = stack.run("/v1/tests", {"sample_id": motor_id, **request})

    # Three standard errors of the difference. That of the critical value is at most 1.3 / sqrt(draws) of it:
    # the reference's 2% at 4,000 draws.
    spread = 3 * math.sqrt(1 / REPLICATES + 1 / draws)
    assert result["statistic"] == close_to(statistic)
    assert result["critical_value"] == pytest.approx(critical_value, rel=1.3 * spread)
    rounding = 0.005
    assert result["p_value"] == pytest.approx(
        p_value, abs=spread * math.sqrt(p_value * (1 - p_value)) + rounding
    )
    assert result["reject"] == (size <= 5)


@pytest.mark.parametrize(("file", "size", "statistic", "reverse"), FIRE)
def test_fire_rows_match_the_reference_values(stack, claims, file, size, statistic, reverse):
    request = {"sample": claims(file, "Loss").tolist(), "theta": {"mean_of": size}, "replicates": 99}
    result = stack.run("/v1/tests", request)
    assert result["statistic"] == close_to(statistic)
    assert result["reverse"]["statistic"] == close_to(reverse)
