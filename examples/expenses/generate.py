"""Write claims.csv: 400 invented expense claims, which follow the hard rules of policy.rules."""

import csv
from pathlib import Path
from random import Random

COLUMNS = ["claim", "category", "large", "abroad", "receipt", "approved", "late"]


def claim(number: int, random: Random) -> list[str]:
    """Draw one row. No rule of the policy is consulted, so `tnformal fit` has something to find."""
    (category,) = random.choices(["travel", "meals", "equipment"], [5, 4, 1])
    large = random.random() < {"travel": 0.4, "meals": 0, "equipment": 1}[category]
    abroad = random.random() < {"travel": 0.6, "meals": 0.2, "equipment": 0}[category]
    approved = large or abroad or random.random() < 0.2
    receipt = approved or random.random() < 0.6
    late = random.random() < (0.1 if receipt else 0.5)
    facts = [large, abroad, receipt, approved, late]
    return [f"C-{number:03}", category, *("yes" if fact else "no" for fact in facts)]


if __name__ == "__main__":
    random = Random(0)
    with Path(__file__).with_name("claims.csv").open("w", newline="") as file:
        rows = [claim(number, random) for number in range(1, 401)]
        csv.writer(file, lineterminator="\n").writerows([COLUMNS, *rows])
