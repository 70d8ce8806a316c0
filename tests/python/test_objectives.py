"""The keys of the other objectives and of the rules reach the library, and their results come back."""

import json
import math
import subprocess
import sys
from pathlib import Path

import boxpack
import numpy as np
import pytest

ROW = {"containers": np.array([[10, 1]]), "boxes": [[1, 1], [3, 1]]}


def verified(problem, folder):
    result = boxpack.solve(problem, starts=8)
    (folder / "p.json").write_text(json.dumps(problem, default=np.ndarray.tolist))
    result.save(folder / "r.json")
    subprocess.run([Path(sys.executable).with_name("boxpack"), "verify", "p.json", "r.json"], cwd=folder, check=True)
    assert (result.data["format"], result.objective) == (2, problem["objective"]) and "<svg" in result._repr_svg_()
    return result


def test_a_box_that_is_left_out_keeps_its_row(tmp_path):
    boxes = [{"size": [2, 2], "value": 1}, {"size": [2, 3], "value": 5}]
    result = verified({"objective": "value", "containers": [{"size": [3, 3]}], "boxes": boxes}, tmp_path)
    assert (result.score, result.volume, [box["container"] for box in result.boxes]) == (5, 9, [None, 0])
    np.testing.assert_array_equal(result.sizes, [[math.nan, math.nan], [2, 3]])
    assert result.turns.tolist() == [[0, 0], [1, 2]]


def test_a_load_in_several_containers_keeps_its_rules(tmp_path):
    crate = {"size": [2, 2, 1], "count": 4, "weight": 10, "vertical": np.array([False, False, True]), "max_load": 10}
    vans = [{"size": [9, 9, 9], "cost": 100}, {"size": [2, 2, 4], "cost": 3, "payload": 30}]
    result = verified({"objective": "containers", "containers": vans, "support": 1, "boxes": [crate]}, tmp_path)
    assert (result.score, result.volume, result.data["weight"]) == (6, 32, 40)
    assert result.containers == [{"type": 1, "sides": [2, 2, 4]}] * 2 and result.centers.shape == (4, 3)
    assert sorted((box["container"], box["step"]) for box in result.boxes) == [(0, 0), (0, 1), (1, 0), (1, 1)]


def test_links_draw_a_box_to_a_fixed_one(tmp_path):
    boxes = [{"size": [1, 1], "at": [0, None]}, {"size": [3, 1]}]
    problem = {
        "objective": "links",
        "containers": [{"size": [10, 1]}],
        "links": [(0, 1, 0.5)],
        "boxes": boxes,
    }
    result = verified(problem, tmp_path)
    assert result.score == pytest.approx(1) and result.centers[:, 0] == pytest.approx([-4.5, -2.5])


def test_the_clearance_is_shared_by_the_gaps():
    result = boxpack.solve({"objective": "clearance", "containers": [[10]], "boxes": [[1], [3]]}, starts=8)
    assert result.score == pytest.approx(2, rel=1e-4) and result.bound >= result.score


def test_a_callers_cost_is_minimised_and_drawn():
    def cost(centers, sizes):
        offsets = centers - np.where(sizes > 2, [3, 0], [-2, 0])
        return abs(offsets).sum() + 7, np.sign(offsets)

    result = boxpack.arrange(ROW, cost, starts=2)
    assert (result.objective, result.score) == ("cost", pytest.approx(7, abs=1e-3))
    assert result.centers[:, 0] == pytest.approx([-2, 3], abs=1e-3) and "<svg" in result._repr_svg_()


@pytest.mark.parametrize(
    ("problem", "cost", "kind", "message"),
    [
        (ROW, lambda centers, _: (0, centers[0]), boxpack.InputError, r"shape \(2,\); it must be \(2, 2\)"),
        (ROW, lambda *_: {}["own"], KeyError, "own"),
        (ROW, None, TypeError, "function"),
        ({**ROW, "objective": "links"}, max, boxpack.InputError, "objective"),
        ({"boxes": [[1, 1]]}, max, boxpack.InputError, "container"),
    ],
)
def test_a_fault_of_a_layout_is_raised(problem, cost, kind, message):
    with pytest.raises(kind, match=message):
        boxpack.arrange(problem, cost, starts=1)


def test_constraints_are_kept_against_the_links():
    def apart(centers, _):
        return 6.5 + centers[0, 0] - centers[1, 0], [[1, 0], [-1, 0]]

    result = boxpack.arrange({**ROW, "links": [(0, 1, 2)]}, constraints=apart, starts=3)
    assert apart(result.centers, None)[0] <= 0 and result.score == pytest.approx(13)
    result = boxpack.arrange(ROW, constraints=lambda centers, _: (1, 0 * centers), starts=3)
    assert (result.status, result.turns.size) == ("not_found", 0) and "constraints" in result.message


def test_a_cost_and_constraints_see_the_turns_and_a_result_keeps_them(tmp_path):
    def cost(centers, _, turns):
        return centers[0, 0] + turns[0, 0], [[1, 0]]

    def within(centers, _, turns):
        return [centers[0, 0] - 1, turns[0, 1] - centers[0, 0]], [[[1, 0]], [[-1, 0]]]

    problem = {"containers": [[10, 1]], "boxes": [{"size": [2, 1], "rotate": "any"}]}
    assert boxpack.arrange(problem, cost, turns=True, starts=3).score == pytest.approx(-5)
    result = boxpack.arrange(problem, cost, constraints=within, turns=True, starts=3)
    assert result.turns.tolist() == [[-1, -2]] and result.score == pytest.approx(-3)
    result.save(tmp_path / "r.csv")
    stored = boxpack.read_result(tmp_path / "r.csv", result.problem)
    again = boxpack.arrange(problem, cost, constraints=within, turns=True, resume=stored, target=0)
    assert stored.turns.tolist() == again.turns.tolist() == [[-1, -2]]


@pytest.mark.parametrize(
    ("constraints", "kind", "message"),
    [
        (lambda centers, _: ([0, 0], centers), boxpack.InputError, r"shape \(2, 2\); it must be \(2, 2, 2\)"),
        (lambda centers, _: (math.nan, centers), boxpack.Error, "NaN"),
        (lambda *_: 0, TypeError, "values and subgradients"),
        (lambda *_: {}["own"], KeyError, "own"),
        ([max], TypeError, "one function"),
    ],
)
def test_a_fault_of_the_constraints_is_raised(constraints, kind, message):
    with pytest.raises(kind, match=message):
        boxpack.arrange(ROW, constraints=constraints)


def test_a_rule_that_makes_no_sense_is_refused_by_name():
    with pytest.raises(boxpack.InputError, match="support"):
        boxpack.solve({"boxes": [{"size": [1, 1, 1], "weight": 1, "max_load": 0}]})


def test_a_vehicle_has_its_axle_loads_in_the_survey():
    truck = {"size": [12, 2], "door": [1], "reach": 1, "axles": [{"at": 0, "max": 1}, {"at": 8, "max": 5}]}
    result = boxpack.solve({"objective": "containers", "support": 1, "containers": [truck], "boxes": [[2, 1]]})
    assert result.surveys[0]["axles"] == [{"after_stop": 0, "loads": [1, 1], "max": [1, 5]}]
