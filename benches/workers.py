"""Compare the fills of few and of many simulated workers.

work: 2 and 32 workers with the same processor time.
time: 2, 32 and 256 workers with the same wall time, each beside the best of as many separate runs.
budget: how busy a number of starts keeps 32 workers.
"""
import argparse
import json
import math
import os
import random
import re
import statistics
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from records import INSTANCES, solve

PARTS = ["work", "time", "budget"]
PROBLEMS = ["mixed50", "mixed100", "value", "containers"]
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


def fill(boxpack: str, path: Path, workers: int, seconds: float, seed: int) -> float:
    problem = json.loads(path.read_text())
    result = solve(boxpack, path, "--simulated-workers", workers, "--time-limit", seconds, "--seed", seed)
    if "containers" not in problem:
        return content(problem["boxes"]) / float(result["volume"])
    room, score = content([{"size": problem["containers"][0]["size"]}]), float(result["score"])
    return score / room if problem["objective"] == "value" else content(problem["boxes"]) / (score * room)


def fills(boxpack: str, path: Path, workers: int, seconds: float, runs: int) -> list[float]:
    with ThreadPoolExecutor(CORES) as pool:
        return list(pool.map(partial(fill, boxpack, path, workers, seconds), range(1, runs + 1)))


def cell(values: list[float]) -> str:
    return f"{statistics.fmean(values):.2%} ({min(values):.1%} to {max(values):.1%} in {len(values)})"


def same_work(args: argparse.Namespace, path: Path) -> None:
    for workers in (2, 32):
        seconds = args.processor_seconds / workers
        print(f"{path.stem:12}{workers:4} workers, {seconds:g} s:",
              cell(fills(args.boxpack, path, workers, seconds, args.seeds)), flush=True)


def same_time(args: argparse.Namespace, path: Path) -> None:
    most = max(args.workers)
    separate = fills(args.boxpack, path, 1, args.wall_seconds, most)
    for workers in args.workers:
        together = fills(args.boxpack, path, workers, args.wall_seconds, min(args.seeds, most // workers))
        bests = [max(separate[first:first + workers]) for first in range(0, most - workers + 1, workers)]
        print(f"{path.stem:12}{workers:4} workers, {args.wall_seconds:g} s: {cell(together)}; separately {cell(bests)}",
              flush=True)


def busy_share(boxpack: str, path: Path, workers: int) -> str:
    command = [boxpack, "solve", path, "--simulated-workers", workers, "--starts", BUDGET]
    log = subprocess.run(list(map(str, command)), capture_output=True, check=True, text=True,
                         env={**os.environ, "BOXPACK_LOG": "info"}).stderr
    return str(re.findall(r"(\d+%) busy", log)[0])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("boxpack")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--problems", nargs="+", choices=PROBLEMS, default=PROBLEMS)
    parser.add_argument("--seeds", type=int, default=4)
    parser.add_argument("--processor-seconds", type=float, default=20, help="of work")
    parser.add_argument("--wall-seconds", type=float, default=1, help="of time")
    parser.add_argument("--workers", nargs="+", type=int, default=[2, 32, 256], help="of time")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        paths = {name: INSTANCES / "balanced" / f"{name}.json" for name in PROBLEMS[:2]}
        for problem in [one_container(), many_containers()]:
            paths[problem["objective"]] = Path(folder, f"{problem['objective']}.json")
            paths[problem["objective"]].write_text(json.dumps(problem))
        for part, compare in (("work", same_work), ("time", same_time)):
            for name in args.problems if part in args.parts else []:
                compare(args, paths[name])
    if "budget" in args.parts:
        print(f"{BUDGET} starts of mixed50 keep 32 workers {busy_share(args.boxpack, paths['mixed50'], 32)} busy")


if __name__ == "__main__":
    main()
