"""Find the most boxes for which nine of ten random problems are proved optimal in 10 s on two threads.

usage: proofs.py BOXPACK
"""
import itertools
import json
import random
import sys
import tempfile
from pathlib import Path
from typing import Any

from records import solve

PROBLEMS = 10
FAILURES_ALLOWED = 1
FEWEST_BOXES = 6


def problem(dim: int, turns: bool, balance: bool, count: int, seed: int) -> dict[str, Any]:
    chance = random.Random(1000 * count + seed)
    boxes = [{"size": [chance.randint(10, 50) for _ in range(dim)], "weight": chance.randint(1, 50)}
             for _ in range(count)]
    return {"boxes": boxes, "rotate": "any" if turns else "none",
            "balance": {"tolerance": [1e-6 if balance else None] * dim}}


def is_within_reach(boxpack: str, path: Path, family: tuple[int, bool, bool], count: int) -> bool:
    failures = 0
    for seed in range(PROBLEMS):
        path.write_text(json.dumps(problem(*family, count, seed)))
        failures += solve(boxpack, path)["status"] != "optimal"
        if failures > FAILURES_ALLOWED:
            return False
    return True


def main(boxpack: str) -> None:
    print(f"{'axes':>5}{'turns':>7}{'balance':>9}{'boxes':>7}")
    with tempfile.TemporaryDirectory() as folder:
        for family in itertools.product([2, 3], [False, True], [False, True]):
            count = FEWEST_BOXES
            while is_within_reach(boxpack, Path(folder, "problem.json"), family, count):
                count += 1
            dim, turns, balance = family
            print(f"{dim:5}{turns!s:>7}{balance!s:>9}{count - 1:7}", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
