import array
import json
import math
import pickle
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import boxpack
import numpy as np
import pytest

TABLE_1 = [[8, 25, 6], [20, 10, 5], [7, 16, 3], [12, 15, 6]]
UNEVEN = {"boxes": np.random.default_rng(1).uniform(1, 9, (40, 3))}
COMMAND = Path(sys.executable).with_name("boxpack")


def test_the_papers_first_table_has_its_volume():
    result = boxpack.solve({"boxes": [{"size": size} for size in TABLE_1]}, time_limit=300)
    assert (result.status, result.stop_reason, result.objective) == ("optimal", "proof", "volume")
    assert [result.volume, result.score, result.bound, result.sides.prod()] == pytest.approx([4368] * 4)
    assert result.sizes.tolist() == TABLE_1
    assert (abs(result.centers) + result.sizes / 2 <= result.sides / 2 + 1e-9).all()
    assert repr(result) == "<boxpack.Result optimal: volume 4368>"
    assert "mpi4py" not in sys.modules and "libmpi" not in Path("/proc/self/maps").read_text()


def test_arrays_state_the_same_problem_as_lists():
    lists = {"boxes": [{"size": size} for size in TABLE_1], "gap": 1, "pair_gaps": [[0, 3, 2.5]]}
    arrays = {"boxes": np.array(TABLE_1), "gap": np.float32(1), "pair_gaps": np.array([[0, 3, 2.5]])}
    first, second = (boxpack.solve(problem, starts=3).data for problem in (lists, arrays))
    assert (first["problem"], first["boxes"]) == (second["problem"], second["boxes"])


@pytest.mark.parametrize("kind", [np.float16, np.float32, ">f4", np.longdouble])
def test_a_number_of_any_precision_means_what_it_prints(kind):
    def fingerprint(**keys):
        result = boxpack.solve({"objective": "containers", **keys}, starts=2)
        assert result.score == 1
        return result.data["problem"]

    sizes, room = [[0.4, 0.4, 1]] * 6, [1.2, 0.8, 1]
    plain = fingerprint(boxes=sizes, containers=[room])
    assert fingerprint(boxes=np.array(sizes, kind), containers=np.array([room], kind)) == plain
    assert fingerprint(boxes=[list(row) for row in np.array(sizes, kind)], containers=[room]) == plain
    assert fingerprint(boxes=[array.array("f", size) for size in sizes], containers=[room]) == plain
    records = np.array([(0, 1, 0.4)], [("i", int), ("j", int), ("gap", kind)])
    pair = {"boxes": sizes[:2], "containers": [room]}
    assert fingerprint(pair_gaps=records, **pair) == fingerprint(pair_gaps=[[0, 1, 0.4]], **pair)
    free = np.ma.masked_equal(np.array([0.1, 0.1, 0], kind), 0)
    assert fingerprint(balance={"tolerance": free}, **pair) == fingerprint(
        balance={"tolerance": [0.1, 0.1, None]}, **pair
    )


def test_the_command_gives_the_same_result_and_verifies_a_saved_one(tmp_path):
    boxes = [{"name": "насос", "size": [4, 2.5, 3], "count": 7}, {"size": [1.5, 2, 7], "count": 6}]
    problem = {"boxes": boxes, "rotate": "upright", "balance": {"tolerance": [0.1, 0.1, None]}}
    (tmp_path / "p.json").write_text(json.dumps(problem))
    result = boxpack.solve(problem, starts=4, seed=5)
    result.save(tmp_path / "r.json")
    subprocess.run([COMMAND, "verify", "p.json", "r.json"], cwd=tmp_path, check=True)
    printed = subprocess.check_output([COMMAND, "solve", "p.json", "--starts=4", "--seed=5", "-o-"], cwd=tmp_path)
    assert result.boxes == json.loads(printed)["boxes"]
    assert result.boxes[0]["name"] == "насос"
    assert subprocess.check_output([COMMAND, "--version"], text=True).split() == ["boxpack", boxpack.__version__]


def test_a_result_is_drawn_even_after_pickling(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    result = pickle.loads(pickle.dumps(boxpack.solve({"boxes": [{"name": "<a&b>", "size": [2, 3]}]})))
    assert "<a&b>" in "".join(ElementTree.fromstring(result._repr_svg_()).itertext())
    result.draw(tmp_path / "p.html")
    assert "<script" in (tmp_path / "p.html").read_text()
    with pytest.raises(boxpack.Error, match=r"p\.png"):
        result.draw(tmp_path / "p.png")
    assert boxpack.solve({"boxes": [[1, 2, 3, 4]]})._repr_svg_() is None


def test_no_packing_is_a_status():
    result = boxpack.solve({"boxes": TABLE_1, "container": {"max": [4, None, None]}})
    assert (result.status, result.volume, result.score, result._repr_svg_()) == ("infeasible", None, None, None)
    assert "box" in result.message and result.centers.size == 0


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        ({"boxes": [[1, -2]]}, {}, r"boxes\[0\].*positive"),
        ({"boxes": [[1, 2], [1, math.nan]]}, {}, r"boxes\[1\]\[1\].*finite.* free$"),
        ({"boxes": [[1, 2]], "gap": -math.inf}, {}, "gap.*finite"),
        ({"boxes": [[1, 2]], "gapp": 1}, {}, "gapp"),
        ({"boxes": []}, {}, "no boxes"),
        ({"boxes": [{"size": [1], "count": 10**9}]}, {}, "limit"),
        (UNEVEN, {"time_limit": -1}, "time limit"),
        (UNEVEN, {"threads": 2**32 + 1}, "threads"),
        (UNEVEN, {"method": "best"}, "best"),
    ],
)
def test_bad_input_is_named(problem, options, message):
    with pytest.raises(ValueError, match=message) as refusal:
        boxpack.solve(problem, **options)
    assert isinstance(refusal.value, boxpack.Error)


def test_a_wrong_type_is_named():
    for problem, options, message in [
        ([[1, 2]], {}, "dict"),
        (UNEVEN, {"resume": "r.json"}, "read_result"),
        ({"boxes": [[1]], "gap": {1}}, {}, r"\{1\}"),
        ({"boxes": np.ones((1, 2), np.clongdouble)}, {}, "real numbers"),
        (UNEVEN, {"starts": 1.5}, "starts"),
        (UNEVEN, {"time_limit": "1"}, "time_limit"),
        (UNEVEN, {"comm": 0}, "mpi4py"),
    ]:
        with pytest.raises(TypeError, match=message):
            boxpack.solve(problem, **options)


def test_the_readers_notes_are_warnings():
    with pytest.warns(UserWarning, match="only some boxes have a weight"):
        boxpack.solve({"boxes": [{"size": [1], "weight": 2}, [3]]})


def test_progress_ends_the_run_by_its_answer_or_its_exception():
    result = boxpack.solve(UNEVEN, time_limit=math.inf, progress=lambda best: best.volume is not None)
    assert (result.status, result.stop_reason) == ("feasible", "callback")
    with pytest.raises(ZeroDivisionError):
        boxpack.solve(UNEVEN, time_limit=math.inf, progress=lambda _: 1 / 0)


@pytest.mark.parametrize("method", ["auto", "paper"])
def test_the_observer_sees_every_start_and_the_result_says_how_it_was_made(method):
    seen = []
    problem = {"boxes": UNEVEN["boxes"][:20]}
    result = boxpack.solve(problem, method=method, starts=6, seed=7, threads=2, observer=seen.append)
    assert [one.start for one in seen] == list(range(6)) and seen[-1].record == result.score
    assert all(one.strategy and (one.itn > 0) == (method == "paper") for one in seen)
    made = (result.version, result.method, result.seed, result.ranks, result.threads)
    assert made == (boxpack.__version__, method, 7, 1, 2)
    assert boxpack.solve(problem, method=method, observer=lambda _: True).stop_reason == "callback"
    with pytest.raises(ZeroDivisionError):
        boxpack.solve(problem, method=method, observer=lambda _: 1 / 0)
