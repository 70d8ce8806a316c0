"""The stored problems and results of both releases open whole, and keep their fingerprints.

Usage: python3 tests/released/files.py BOXPACK
"""

import csv
import json
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
# What a result tells of its problem, whichever packing it holds.
FACTS = ("format", "problem", "objective", "unit", "weight_unit")
BOX_FACTS = {".json": ("name",), ".csv": ("name", "box", "weight")}


def read(path):
    """The keys of the whole result, and those of each box."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        if path.suffix == ".json":
            result = json.load(file)
            return result, result["boxes"]
        rows = list(csv.DictReader(file))
        return rows[0], rows


def check(boxpack, folder, line, scratch):
    name, problem, *flags = line.split()
    stored, again = folder / "results" / name, scratch / name
    old, old_boxes = read(stored)

    def run(*arguments):
        done = subprocess.run([boxpack, *arguments, *flags], cwd=folder, capture_output=True, text=True, check=False)
        said = done.stdout + done.stderr
        assert done.returncode == (old["status"] == "infeasible") and "another problem" not in said, said

    is_drawn = len(old.get("sides", [0, 0])) in (2, 3) and "side_4" not in old
    run("verify", problem, stored, *(["--picture", scratch / "p.svg"] if is_drawn else []))
    run("solve", problem, "--resume", stored, "--starts", "1", "--threads", "1", "--output", again)
    new, new_boxes = read(again)

    if stored.suffix == ".csv":
        assert list(new)[: len(old)] == list(old), f"the columns are now {list(new)}"
    assert old.keys() <= new.keys(), f"the keys {old.keys() - new.keys()} are gone"
    for key in old.keys() & FACTS:
        assert new[key] == old[key], f"its {key} was {old[key]}, and is {new[key]}"
    assert len(new_boxes) == len(old_boxes), f"it had {len(old_boxes)} boxes, and has {len(new_boxes)}"
    for was, box in zip(old_boxes, new_boxes):
        assert all(box.get(key) == was[key] for key in was.keys() & BOX_FACTS[stored.suffix]), f"{was} is now {box}"
    assert int(new["starts"]) >= int(old["starts"]) and float(new["seconds"]) >= float(old["seconds"])
    if old["status"] != "infeasible":
        before, after = (float(result.get("score", result.get("volume"))) for result in (old, new))
        gain = after - before if old.get("objective") in ("value", "clearance") else before - after
        assert gain >= -1e-9 * before, f"its score was {before}, and is {after} after resuming"


def main():
    boxpack, failures = Path(sys.argv[1]).resolve(), 0
    for folder in (HERE / "files", HERE / "second" / "files"):
        for line in (folder / "cases.txt").read_text().splitlines():
            try:
                with tempfile.TemporaryDirectory() as scratch:
                    check(boxpack, folder, line, Path(scratch))
                print("ok:", line)
            except AssertionError as failure:
                failures += 1
                print(f"FAILED: {line}\n{failure}", file=sys.stderr)
    sys.exit(failures > 0)


main()
