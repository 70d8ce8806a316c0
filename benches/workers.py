"""Spend the same processor time on 2, 32 and 512 simulated workers, and compare the fills.

Then show how busy a budget of starts keeps 32 of them.

usage: workers.py BOXPACK [PROCESSOR_SECONDS]
"""
import json
import math
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from records import INSTANCES, solve

WORKERS = [2, 32, 512]
SEEDS = range(1, 6)
CORES = 2
BUDGET = 2000
Problem = dict[str, Any]


def content(boxes: list[dict[str, Any]]) -> float:
    return float(sum(math.prod(box["size"]) * box.get("count", 1) for box in boxes))


def one_container() -> Problem:
    """Forty kinds of carton, a little more than a 20 ft container holds."""
    chance, size = random.Random(1), [590, 235, 239]
    boxes: list[dict[str, Any]] = [
        {"size": [chance.randint(30, 120), chance.randint(25, 100), chance.randint(20, 80)], "count": 1}
        for _ in range(40)]
    while content(boxes) < 1.02 * math.prod(size):
        chance.choice(boxes)["count"] += 1
    return {"objective": "value", "rotate": "any", "containers": [{"size": size, "count": 1}], "boxes": boxes}


def many_containers() -> Problem:
    """About 3,000 upright cartons of 300 kinds, for some 200 crates."""
    chance = random.Random(1)
    boxes = [{"size": [chance.randint(20, 60) for _ in range(3)], "count": chance.randint(1, 19)} for _ in range(300)]
    return {"objective": "containers", "rotate": "upright", "containers": [{"size": [120, 80, 100]}], "boxes": boxes}


def fill(boxpack: str, path: Path, seconds: float, workers: int, seed: int) -> float:
    problem = json.loads(path.read_text())
    result = solve(boxpack, path, "--simulated-workers", workers, "--time-limit", seconds / workers, "--seed", seed)
    if "containers" not in problem:
        return content(problem["boxes"]) / float(result["volume"])
    room, score = content([{"size": problem["containers"][0]["size"]}]), float(result["score"])
    return score / room if problem["objective"] == "value" else content(problem["boxes"]) / (score * room)


def busy_share(boxpack: str, path: Path, workers: int) -> str:
    command = [boxpack, "solve", path, "--simulated-workers", workers, "--starts", BUDGET]
    log = subprocess.run(list(map(str, command)), capture_output=True, check=True, text=True,
                         env={**os.environ, "BOXPACK_LOG": "info"}).stderr
    return str(re.findall(r"(\d+%) busy", log)[0])


def main(boxpack: str, seconds: float) -> None:
    print(f"mean fill of {len(SEEDS)} seeds, with the least and the greatest, on {WORKERS} workers")
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(CORES) as pool:
        paths = [INSTANCES / "balanced" / f"{name}.json" for name in ["mixed50", "mixed100"]]
        for problem in [one_container(), many_containers()]:
            paths.append(Path(folder, f"{problem['objective']}.json"))
            paths[-1].write_text(json.dumps(problem))
        runs = {path: [pool.map(partial(fill, boxpack, path, seconds, workers), SEEDS) for workers in WORKERS]
                for path in paths}
        for path, columns in runs.items():
            cells = [f"{statistics.fmean(fills):.2%} ({min(fills):.1%} to {max(fills):.1%})"
                     for fills in map(list, columns)]
            print(f"{path.stem:12}", *cells, sep="   ", flush=True)
    print(f"{BUDGET} starts of {paths[0].stem} keep {WORKERS[1]} workers {busy_share(boxpack, paths[0], WORKERS[1])} busy")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(sys.argv[1], float(sys.argv[2]) if sys.argv[2:] else 20)
