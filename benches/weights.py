"""Fit factors on the weights of a block's rating, by an evolution strategy on greedy loads of random problems.

Each generation gets new problems, and a fixed number of starts, so that a fit can be repeated. The factors are then
tried with the whole search on other problems. Multiply the weights in crates/search/src/params/rating.rs by them
only if that shows a gain.
"""
import argparse
import json
import math
import random
import statistics
import tempfile
from pathlib import Path

from records import solve

USUAL = ["cover", "far_cover", "waste", "flushness", "surface", "balance", "corner_delay", "cover_reach", "flush_reach"]
SINGLE = [f"single.{name}" for name in ["size", "thickness", "near_cover", "far_cover", "flush", "room"]]
GREEDY = [f"{switch}=off" for switch in ["BeamSearch", "Compression", "Repair", "DominantFirst"]]
POPULATION, PARENTS, SPREAD = 12, 3, 0.4
STARTS, CHECK_STARTS = 10, 40


def write_problem(path: Path, chance: random.Random, is_single: bool) -> Path:
    count = chance.randint(50, 300) if is_single else chance.randint(25, 150)
    kinds = count if is_single else chance.randint(3, count // 4)
    boxes = [{"size": [chance.randint(10, 50) for _ in range(3)], "weight": chance.randint(1, 50),
              "count": count // kinds} for _ in range(kinds)]
    balance = {"tolerance": [chance.choice([0, None])] * 3}
    path.write_text(json.dumps({"boxes": boxes, "rotate": chance.choice(["none", "any"]), "balance": balance}))
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("boxpack")
    parser.add_argument("set", choices=["usual", "single"], help="the weights for repeated boxes, or for unlike ones")
    parser.add_argument("--generations", type=int, default=20)
    parser.add_argument("--problems", type=int, default=8, help="in each generation; the check takes four times that")
    args = parser.parse_args()
    is_single, chance = args.set == "single", random.Random(1)
    names, fixed = (USUAL + SINGLE, []) if is_single else (USUAL, ["SingleWeights=off"])

    def settings(shifts: list[float]) -> list[str]:
        return [f"{name}={math.exp(shift):.3f}" for name, shift in zip(names, shifts)]

    def log_volume(path: Path, tuning: list[str], starts: int) -> float:
        flags = [f"--tuning={setting}" for setting in tuning + fixed]
        return math.log(solve(args.boxpack, path, "--starts", starts, *flags)["volume"])

    with tempfile.TemporaryDirectory() as folder:
        def problems(count: int) -> list[Path]:
            return [write_problem(Path(folder, f"{n}.json"), chance, is_single) for n in range(count)]

        mean = [0.0] * len(names)
        for generation in range(args.generations):
            paths = problems(args.problems)
            children = [[chance.gauss(shift, SPREAD) for shift in mean] for _ in range(POPULATION)]
            children.sort(key=lambda child: sum(log_volume(path, settings(child) + GREEDY, STARTS) for path in paths))
            mean = [statistics.fmean(shifts) for shifts in zip(*children[:PARENTS])]
            print(generation, ",".join(settings(mean)), flush=True)
        gains = [log_volume(path, [], CHECK_STARTS) - log_volume(path, settings(mean), CHECK_STARTS)
                 for path in problems(4 * args.problems)]
    error = statistics.stdev(gains) / math.sqrt(len(gains))
    print(f"on {len(gains)} other problems the gain is {statistics.fmean(gains):+.2%}, standard error {error:.2%}")


if __name__ == "__main__":
    main()
