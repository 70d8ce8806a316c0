"""Switch off each strategy and balance device in turn, and show by how much the scores get worse.

The workers are simulated, so their clock is processor time. A short run with the log on tells which switches bear on
an instance. Instances that the command refuses, or does not pack with every switch on, are left out.
"""
import argparse
import itertools
import json
import math
import os
import random
import re
import statistics
import subprocess
import tempfile
import zlib
from collections import defaultdict
from pathlib import Path
from typing import Any

from records import INSTANCES

SEEDS = [1, 2]
PROBE_STARTS = 22


def generated(family: str, seed: int) -> dict[str, Any]:
    """Balanced loads for the devices that act on no other instance. With an odd seed the boxes must stand."""
    chance = random.Random(seed)
    sizes = [[chance.randint(10, 50) for _ in range(3)] for _ in range(60 if family == "one-heavy" else 4)]
    boxes: list[dict[str, Any]] = [{"size": size, "weight": chance.randint(1, 50)}
                                   for size in sizes * (30 if family == "same-sizes" else 1)]
    if family == "one-heavy":
        boxes[0]["weight"] = 1500
    elif family != "same-sizes":
        boxes = [{**box, "count": chance.randint(20, 60) * (1 if family == "few-kinds" else 20)} for box in boxes]
    return {"boxes": boxes, "support": 0.8 * (seed % 2), "balance": {"tolerance": [0, 0, None if seed % 2 else 0]}}


class Runs:
    """Makes each run once, and keeps it in a file, so that a longer ablation can go on from a shorter one."""

    def __init__(self, args: argparse.Namespace, paths: dict[str, Path]) -> None:
        self.args, self.paths = args, paths
        self.known = dict(map(json.loads, args.runs.read_text().splitlines())) if args.runs.exists() else {}

    def get(self, name: str, *flags: object, log: str = "off") -> dict[str, Any]:
        words = list(map(str, ["--simulated-workers", self.args.workers, *flags]))
        if (key := " ".join([name, *words])) not in self.known:
            with tempfile.TemporaryDirectory() as folder:
                output = Path(folder, "result.json")
                command = [self.args.boxpack, "solve", self.paths[name], "-o", output, *words]
                run = subprocess.run(command, capture_output=True, check=False, text=True,
                                     env={**os.environ, "BOXPACK_LOG": log})
                result = json.loads(output.read_text()) if output.exists() else {}
            self.known[key] = {"score": result.get("score", result.get("volume")), "status": result.get("status"),
                               "switches": sorted(set(re.findall(r"\] switch (\w+)", run.stderr)))}
            with self.args.runs.open("a") as file:
                print(json.dumps([key, self.known[key]]), file=file)
        return dict(self.known[key])


def interleaved(names: list[str]) -> list[str]:
    """One of each folder, then a second of each, and so on, in an order that is arbitrary but always the same."""
    ranks: dict[str, int] = {}
    for name in sorted(names, key=lambda name: zlib.crc32(name.encode())):
        ranks[name] = sum(Path(other).parent == Path(name).parent for other in ranks)
    return sorted(ranks, key=lambda name: ranks[name])


def row(runs: Runs, switch: str, limits: dict[str, float]) -> str:
    """The losses are geometric means over the instances that end without a proof when every switch is on."""
    losses: dict[object, list[float]] = defaultdict(list)
    unproved, proved, lost_proofs, lost_packings = 0, 0, 0, 0
    for name, seconds in limits.items():
        flags = [["--time-limit", seconds, "--seed", seed] for seed in SEEDS]
        on = [runs.get(name, *own) for own in flags]
        is_proved = all(result["status"] == "optimal" for result in on)
        if not all(result["score"] for result in on) or (is_proved and proved == runs.args.most):
            continue
        problem = json.loads(runs.paths[name].read_text())
        sign = -1 if problem.get("objective") in ("value", "clearance") else 1
        for seed, own, usual in zip(SEEDS, flags, on):
            off = runs.get(name, *own, "--tuning", f"{switch}=off")
            lost_packings += not off["score"]
            lost_proofs += (usual["status"] == "optimal") - (off["status"] == "optimal")
            for group in [seed, Path(name).parent] if off["score"] and not is_proved else []:
                losses[group].append(sign * math.log(off["score"] / usual["score"]))
        unproved, proved = unproved + (not is_proved), proved + is_proved
        if unproved == runs.args.most:
            break
    means = {group: math.expm1(statistics.fmean(values)) for group, values in losses.items()}
    by_seed = [f"{means.pop(seed, math.nan):+.2%}" for seed in SEEDS]
    worst = [f"{folder} {loss:+.1%}" for folder, loss in sorted(means.items(), key=lambda entry: -entry[1])[:1]]
    cells = [switch, f"{unproved} + {proved}", *by_seed, "".join(worst), lost_proofs, lost_packings]
    return f"| {' | '.join(map(str, cells))} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("boxpack")
    parser.add_argument("words", nargs="*", help="run only the instances with one of these in their path")
    parser.add_argument("--switches", type=lambda text: text.split(","), help="only these, with commas between")
    parser.add_argument("--instances", type=Path, default=INSTANCES)
    parser.add_argument("--seconds", type=float, default=0.5, help="for each worker, or an instance's own if fewer")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--most", type=int, default=8, help="instances for each switch, and as many that are proved")
    parser.add_argument("--runs", type=Path, help="keep the runs in this file, and reuse those that it has")
    args = parser.parse_intermixed_args()
    reference = json.loads((args.instances / "reference.json").read_text())
    with tempfile.TemporaryDirectory() as folder:
        args.runs = args.runs or Path(folder, "runs")
        paths = {name: args.instances / f"{name}.json" for name in reference}
        for family, seed in itertools.product(["few-kinds", "many-alike", "same-sizes", "one-heavy"], range(6)):
            paths[f"{family}/{seed}"] = Path(folder, f"{family}{seed}.json")
            paths[f"{family}/{seed}"].write_text(json.dumps(generated(family, seed)))
        runs = Runs(args, paths)
        limits: dict[str, dict[str, float]] = defaultdict(dict)
        for name in interleaved([name for name in paths if any(word in name for word in args.words or [""])]):
            probe = runs.get(name, "--starts", PROBE_STARTS + args.workers, "--time-limit", 1, log="trace")
            for switch in probe["switches"]:
                limits[switch][name] = min(args.seconds, reference.get(name, {}).get("seconds", 10))
        print("| Switch | Instances | Seed 1 | Seed 2 | Worst folder | Proofs lost | Packings lost |")
        for switch in args.switches or sorted(limits):
            print(row(runs, switch, limits[switch]), flush=True)


if __name__ == "__main__":
    main()
