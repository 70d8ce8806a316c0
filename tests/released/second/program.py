"""A program that uses every public name and argument of the second release. With `--mpi` it passes a communicator."""

import json
import math
import pickle
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import boxpack
import numpy as np

comm = None
if "--mpi" in sys.argv:
    from mpi4py import MPI

    comm = MPI.COMM_WORLD
is_first = comm is None or comm.rank == 0
RUN = {"time_limit": math.inf, "starts": 4, "target": -1.0, "seed": 3, "threads": 1, "comm": comm}
FILES = Path(__file__).parent / "files"


def raised(function, *arguments, **options):
    try:
        function(*arguments, **options)
    except Exception as failure:  # noqa: BLE001 - its kind is the answer
        return failure
    raise AssertionError("nothing was raised")


def distance(x):
    return abs(x - [1, 2]).sum(), np.sign(x - [1, 2])


def check_solve():
    sizes, seen = np.array([[8, 25, 6], [20, 10, 5], [7, 16, 3], [12, 15, 6]]), []
    for method in ("auto", "paper"):
        result = boxpack.solve(
            problem={"boxes": sizes} if is_first else None, method=method, progress=seen.append, **RUN
        )
        assert isinstance(result, boxpack.Result) and result.status in ("optimal", "feasible")
        assert (result.objective, result.message, result.data["format"]) == ("volume", "", 1)
        assert result.stop_reason in ("proof", "max_starts") and result.starts <= 4 and result.seconds > 0
        assert result.bound <= result.score and np.allclose([result.volume, result.sides.prod()], result.score)
        assert result.centers.shape == (4, 3) and (result.sizes == sizes).all()
        assert result.boxes[0]["size"] == [8, 25, 6] and result.containers == [{"type": 0, "sides": list(result.sides)}]
    assert not is_first or (seen and all(isinstance(best, boxpack.Result) for best in seen))
    none = boxpack.solve({"boxes": [[5, 5]], "container": {"max": [4, None]}})
    assert (none.status, none.score, none.volume, none.centers.size) == ("infeasible", None, None, 0) and none.message


def check_stored_problems():
    for name in ("free-container", "fleet", "value", "clearance", "links", "line"):
        stored = json.loads((FILES / "results" / f"{name}.json").read_text(encoding="utf-8"))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)
            result = boxpack.solve(json.loads((FILES / f"{name}.json").read_text(encoding="utf-8")), starts=6)
        assert result.data["problem"] == stored["problem"] and stored.keys() <= result.data.keys(), name
        left_out = [box.get("container", 0) is None for box in result.boxes]
        assert np.isnan(result.centers).any(axis=1).tolist() == left_out and any(left_out) == (name == "value")


def check_arrange_and_files(folder):
    row = {"containers": [[8, 1]], "boxes": [(1, 1), {"size": np.ones(2), "name": "pump"}]}
    result = boxpack.arrange(problem=row, cost=lambda c, sizes: ((c**2).sum(), 2 * c), progress=lambda _: None, **RUN)
    result = pickle.loads(pickle.dumps(result))
    assert result.objective == "cost" and abs(result.score - 0.5) < 1e-3 and "pump" in result._repr_svg_()
    result.draw(path=folder / "p.svg")
    result.draw(str(folder / "p.html"))
    assert "<svg" in (folder / "p.svg").read_text() and "<script" in (folder / "p.html").read_text()
    result.save(path=folder / "r.json")
    assert json.loads((folder / "r.json").read_text()) == result.data
    problem = {"objective": "value", "containers": [{"size": [8, 1]}], "boxes": [{"size": [1, 1], "count": 2}]}
    (folder / "p.json").write_text(json.dumps(problem))
    command = [Path(sys.executable).with_name("boxpack"), "verify", "p.json", "r.json", "--no-mpi"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    assert isinstance(raised(result.draw, folder / "p.png"), boxpack.Error)


def check_minima():
    params = {"alpha": 3, "h0": 1, "q1": 0.95, "q2": 1.1, "nh": 3, "epsg": 1e-9, "epsx": 1e-9, "maxitn": 500}
    for form in (boxpack.minimize, boxpack.ralg):
        found = form(function=distance, x=[0, 0], progress=lambda _: None, target=1e-3, threads=1, **params)
        assert isinstance(found, boxpack.Minimum) and found.f <= 1e-3 and np.allclose(found.x, [1, 2], atol=1e-3)
        assert found.istop == 9 and found.ncalls > found.itn > 0
        assert form(distance, [0, 0], progress=lambda best: best.itn > 1).istop == 6
    ends = []
    best = boxpack.multistart(
        function=distance,
        lower=[-5, -5],
        upper=[5, 5],
        generator=lambda x, rng: x + rng.random(2),
        move=lambda x, rng: x + rng.normal(size=2),
        observer=lambda start, minimum: ends.append((start, minimum.f)),
        progress=lambda so_far: so_far.starts > 100,
        **RUN,
        **params,
    )
    assert isinstance(best, boxpack.MultistartMinimum) and isinstance(best, boxpack.Minimum) and best.f < 1e-5
    assert (best.starts, best.stop_reason) == (4, "max_starts") and best.seconds_to_best <= best.seconds
    assert not is_first or (best.best_start, best.f) in ends


def check_errors():
    assert issubclass(boxpack.InputError, boxpack.Error) and issubclass(boxpack.InputError, ValueError)
    assert isinstance(raised(boxpack.solve, {"boxes": [[-1]]}), boxpack.InputError)
    assert isinstance(raised(boxpack.solve, {"boxes": [[1]]}, starts=1.5), TypeError)
    assert isinstance(raised(boxpack.minimize, lambda x: 1 / 0, [0]), ZeroDivisionError)
    assert len(boxpack.__version__.split(".")) == 3


check_solve()
check_stored_problems()
with tempfile.TemporaryDirectory() as scratch:
    check_arrange_and_files(Path(scratch))
check_minima()
check_errors()
