import json
import math
import subprocess
import sys
from pathlib import Path

import boxpack
import pandas as pd
import pytest

COMMAND = Path(sys.executable).with_name("boxpack")
ORDER = pd.DataFrame(
    {"Length (cm)": [40.0, 12.125], "Width (cm)": [25, 50], "Height (cm)": [30, 10], "Qty": [4, 1], "Fragile": [0, 1]},
    index=["насос", "glass"],
)
NOTED = {"notes": {"Fragile": "1"}}
PALLET = {"objective": "containers", "containers": [[120, 80, 100]], "support": 0.75}


def test_a_data_frame_and_its_file_are_one_problem(tmp_path):
    ORDER.to_csv(tmp_path / "order.csv", index_label="name")
    result = boxpack.solve(ORDER, keys=PALLET, starts=2)
    assert result.problem["unit"] == "cm"
    assert result.problem["boxes"][1] == {"name": "glass", "size": [12.125, 50, 10], "max_load": 0, **NOTED}
    for path in (tmp_path / "order.csv", str(tmp_path / "order.csv")):
        read = boxpack.solve(path, keys=PALLET, reading={"decimal": "point"}, starts=2)
        assert (read.data["problem"], read.boxes) == (result.data["problem"], result.boxes)
    with pytest.warns(UserWarning, match="^what is fragile") as caught:
        boxpack.solve(ORDER, starts=1)
    assert caught[0].filename == __file__
    with pytest.raises(boxpack.Error, match="absent.csv: No such file"):
        boxpack.solve("absent.csv")


def test_a_problem_file_takes_what_a_dict_does(tmp_path):
    problem = {"boxes": [[2, 1], [1, 1]], "pair_gaps": [[0.0, 1.0, 0.5]], **PALLET, "containers": [[4, 1]]}
    (tmp_path / "p.json").write_text(json.dumps(problem))
    result = boxpack.solve({**problem, "boxes": iter(problem["boxes"])}, starts=2)
    result.save(tmp_path / "r.csv")
    assert (tmp_path / "r.csv").read_text().startswith('"name","box"')
    verified = subprocess.run([COMMAND, "verify", "p.json", "r.csv"], cwd=tmp_path, capture_output=True, check=True)
    assert verified.stderr == b""


def test_a_run_carries_on_from_its_checkpoint(tmp_path):
    problem = {"boxes": [[3 + i % 5, 2 + i * i % 7, 1 + i / 7] for i in range(30)]}
    first = boxpack.solve(problem, starts=2, checkpoint=tmp_path / "kept.json")
    kept = boxpack.read_result(tmp_path / "kept.json", problem)
    assert (kept.status, kept.boxes) == ("feasible", first.boxes)
    second = boxpack.solve(problem, starts=1, resume=kept)
    assert second.score <= first.score and second.starts == 3
    invalid = boxpack.read_result(tmp_path / "kept.json", problem, keys={"gap": 1})
    assert invalid.status == "not_found" and "too near" in invalid.message


def test_a_result_is_the_next_problem():
    keys = {**PALLET, "containers": [{"size": [2, 2, 2], "deck": 0.5, "tare": 3}]}
    pallets = boxpack.solve({"boxes": [{"size": [2, 2, 1], "weight": 5, "count": 4}]}, keys=keys, starts=2)
    truck = boxpack.solve(pallets, keys={**PALLET, "containers": [[4, 2, 3]]}, starts=2)
    assert (truck.score, truck.data["weight"], truck.sizes.tolist()) == (1, 26, [[2, 2, 2.5]] * 2)
    assert len(truck.problem["boxes"][0]["contents"]) == 2
    assert boxpack.solve(pallets.data, starts=1).problem["boxes"][0]["weight"] == 13


def test_a_changed_order_is_packed_round_what_is_loaded():
    keys = {**PALLET, "containers": [[3, 1, 1]]}
    first = boxpack.solve({"boxes": [{"name": "a", "size": [1, 1, 1], "count": 3}]}, keys=keys, starts=2)
    changed = {"boxes": [[2, 1, 1], {"name": "a", "size": [1, 1, 1], "count": 3}]}
    for loaded, kept in [([1], 1), ([None], 3), (None, 3), ([], 0)]:
        problem = boxpack.keep(changed, first, loaded, keys=keys)
        assert sum("at" in box for box in problem["boxes"]) == kept
        assert boxpack.solve(problem, starts=2).score == 2
    with pytest.raises(boxpack.InputError, match="0 or more"):
        boxpack.keep(changed, first, [-1], keys=keys)


def test_a_data_frame_mixes_drums_and_cartons_and_the_volume_is_true():
    table = pd.DataFrame({"Length": [None, 3], "Width": [None, 4], "Diameter": [6, None], "Height": [4, 4]})
    tin = {"size": [6, 6, 8], "shape": "cylinder"}
    result = boxpack.solve(table, keys={"objective": "containers", "containers": [tin]}, starts=2)
    assert [box.get("shape") for box in result.boxes] == ["cylinder", None]
    assert result.volume == pytest.approx(72 * math.pi) and "<ellipse" in result._repr_svg_()
    smallest = boxpack.solve({"boxes": [tin], "container": {"shape": "cylinder"}}, starts=2)
    assert smallest.containers[0]["shape"] == "cylinder"
    assert (smallest.volume, smallest.score) == pytest.approx((72 * math.pi, 72 * math.pi))
