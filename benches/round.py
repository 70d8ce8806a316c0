"""Pack generated problems with cylinders, and show how far each family is from its bound, with switches on and off."""
import argparse
import json
import math
import random
import statistics
import subprocess
from collections.abc import Callable
from typing import Any

Problem = dict[str, Any]
TWENTY_FEET = [5898, 2352, 2393]


def cylinder(diameter: float, *height: float, **keys: object) -> Problem:
    return {"shape": "cylinder", "size": [diameter, diameter, *height], **keys}


def units(chance: random.Random, count: int) -> list[Problem]:
    """Boxes and cylinders in turn."""
    sizes = [[chance.randint(10, 50) for _ in range(3)] for _ in range(count)]
    return [{**(cylinder(size[0], size[2]) if at % 2 else {"size": size}), "weight": chance.randint(1, 50)}
            for at, size in enumerate(sizes)]


def circles(chance: random.Random) -> Problem:
    return {"container": {"shape": "cylinder"}, "boxes": [cylinder(chance.uniform(2, 40)) for _ in range(32)]}


def housing(chance: random.Random, count: int) -> Problem:
    return {"container": {"shape": "cylinder", "max_aspect": 2}, "gap": 1, "wall_gap": 1, "rotate": "upright",
            "balance": {"tolerance": [0, 0, 0]}, "boxes": units(chance, count)}


def rectangles(chance: random.Random, count: int) -> Problem:
    """The circle has half their area."""
    sizes = [[round(chance.uniform(1, 5), 2) for _ in range(2)] for _ in range(count)]
    diameter = math.sqrt(2 * sum(map(math.prod, sizes)) / math.pi)
    return {"objective": "value", "rotate": "any", "containers": [cylinder(diameter)], "boxes": sizes}


def drums(chance: random.Random, cartons: int) -> Problem:
    """Three kinds of drums, among so many kinds of cartons."""
    boxes = [cylinder(chance.randint(350, 800), chance.randint(500, 1100), count=60 // (1 + cartons)) for _ in range(3)]
    boxes += [{"size": [chance.randint(300, 800) for _ in range(3)], "count": 40} for _ in range(cartons)]
    return {"objective": "value", "support": 0.75, "rotate": "upright", "containers": [TWENTY_FEET], "boxes": boxes}


def discs(chance: random.Random) -> Problem:
    boxes = [cylinder(chance.uniform(15, 35)) for _ in range(40)]
    return {"objective": "value", "containers": [[120, 80]], "boxes": boxes}


def hold(chance: random.Random) -> Problem:
    return {"objective": "value", "rotate": "upright", "containers": [cylinder(120, 80)], "boxes": units(chance, 60)}


def trays(chance: random.Random) -> Problem:
    boxes = [cylinder(chance.uniform(8, 40)) for _ in range(200)]
    sizes = [[100, 80], [50, 80], [50, 40]]
    return {"objective": "containers", "boxes": boxes,
            "containers": [{"size": size, "cost": math.prod(size) // 2000} for size in sizes]}


def layout(chance: random.Random, objective: str) -> Problem:
    links = [[chance.randrange(at), at, chance.randint(1, 5)] for at in [*range(1, 24), *range(12, 24)]]
    return {"objective": objective, "containers": [cylinder(150, 100)], "gap": 1, "rotate": "upright",
            "boxes": units(chance, 24), **({"links": links} if objective == "links" else {})}


FAMILIES: dict[str, Callable[[random.Random], Problem]] = {
    "circles": circles,
    "housing24": lambda chance: housing(chance, 24),
    "housing70": lambda chance: housing(chance, 70),
    "rectangles36": lambda chance: rectangles(chance, 36),
    "rectangles150": lambda chance: rectangles(chance, 150),
    "drums": lambda chance: drums(chance, 0),
    "drums-and-cartons": lambda chance: drums(chance, 5),
    "discs": discs,
    "hold": hold,
    "trays": trays,
    "links": lambda chance: layout(chance, "links"),
    "clearance": lambda chance: layout(chance, "clearance"),
}


def share_of_bound(boxpack: str, problem: Problem, flags: list[str]) -> float:
    """The score and the bound, the lesser over the greater."""
    command = [boxpack, "solve", "-", "--output", "-", *flags]
    result = json.loads(subprocess.run(command, input=json.dumps(problem), capture_output=True, check=True, text=True).stdout)
    both: list[float] = [result.get("score", result.get("volume")), result.get("bound", result.get("lower_bound"))]
    return min(both) / max(both)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("boxpack")
    parser.add_argument("families", nargs="*")
    parser.add_argument("--switches", default="", help="switch each of these off in turn; commas between them")
    parser.add_argument("--seconds", default="1")
    parser.add_argument("--instances", type=int, default=3, help="of each family")
    args = parser.parse_intermixed_args()
    tunings = [[], *(["--tuning", f"{switch}=off"] for switch in args.switches.split(",") if switch)]
    print("| Family | All on |", *(f"{tuning[1]} |" for tuning in tunings[1:]))
    for family in args.families or FAMILIES:
        problems = [FAMILIES[family](random.Random(seed)) for seed in range(args.instances)]
        means = [statistics.fmean(share_of_bound(args.boxpack, problem, ["--time-limit", args.seconds, *tuning])
                                  for problem in problems) for tuning in tunings]
        print(f"| {family} |", *(f"{mean:.1%} |" for mean in means), flush=True)


if __name__ == "__main__":
    main()
