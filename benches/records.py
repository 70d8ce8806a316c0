"""Time the default search to the records of the paper's examples, and to a proof for six random boxes.

usage: records.py BOXPACK
"""
import json
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

INSTANCES = Path(__file__).with_name("instances")
SEEDS = range(1, 11)
SMALL_PROBLEMS = 200


def solve(boxpack: str, problem: Path, *flags: object) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "result.json")
        command = [boxpack, "solve", problem, "--threads", 2, "--output", output, *flags]
        subprocess.run(list(map(str, command)), capture_output=True, check=True)
        return json.loads(output.read_text())


def report(name: str, seconds: list[float]) -> None:
    print(f"{name:40}{1e3 * statistics.median(seconds):12.1f}{1e3 * max(seconds):12.1f}", flush=True)


def six_boxes(seed: int) -> dict[str, Any]:
    """In one to eight dimensions, balanced or not, from nearly equal cubes to very mixed boxes."""
    chance = random.Random(seed)
    dim, shortest = 1 + seed % 8, chance.choice([1, 10, 45])
    boxes = [{"size": [chance.uniform(shortest, 50) for _ in range(dim)], "weight": chance.randint(1, 50)}
             for _ in range(6)]
    return {"boxes": boxes, "gap": chance.choice([0, 2]), "balance": {"tolerance": [chance.choice([0, None])] * dim}}


def main(boxpack: str) -> None:
    reference = json.loads((INSTANCES / "reference.json").read_text())
    print(f"{'milliseconds':40}{'median':>12}{'longest':>12}")
    for path in sorted((INSTANCES / "paper").glob("*.json")):
        record = reference[f"paper/{path.stem}"]["record"] * (1 + 1e-6)
        results = [solve(boxpack, path, "--seed", seed, "--target", record) for seed in SEEDS]
        report(f"{path.stem}: record", [r["seconds"] if r["volume"] <= record else float("inf") for r in results])
    with tempfile.TemporaryDirectory() as folder:
        path, results = Path(folder, "six.json"), []
        for seed in range(SMALL_PROBLEMS):
            path.write_text(json.dumps(six_boxes(seed)))
            results.append(solve(boxpack, path))
    report("six random boxes: proof", [r["seconds"] if r["status"] == "optimal" else float("inf") for r in results])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
