"""Print synthetic_claims.csv: invented claims, from no insurer and no real event.

    python examples/make_synthetic_claims.py > examples/synthetic_claims.csv

The amounts are Pareto with tail index 0.8. Their mean is infinite, so the mean of several of them dominates a
single one: pooling makes every level of loss more likely.
"""

import random
from datetime import date, timedelta

SIZE = 2000
TAIL_INDEX = 0.8
SMALLEST = 500


def synthetic_claims() -> str:
    uniform = random.Random(0).random  # the one method whose stream Python promises to keep
    lines = ["claim_id,date,amount"]
    for number in range(SIZE):
        day = date(2020, 1, 1) + timedelta(days=number * 1826 // SIZE)
        lines.append(f"SYNTHETIC-{number + 1:04},{day},{SMALLEST * (1 - uniform()) ** (-1 / TAIL_INDEX):.2f}")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(synthetic_claims(), end="")
