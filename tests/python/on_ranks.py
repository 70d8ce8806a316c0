"""Runs on two ranks or more, under `python -m mpi4py`."""

import math

import boxpack
import numpy as np
import pytest
from mpi4py import MPI

world = MPI.COMM_WORLD
assert world.size > 1
problem = {"boxes": np.random.default_rng(1).uniform(1, 9, (20, 3))}

shared = boxpack.solve(problem if world.rank == 0 else None, starts=6, comm=world)
assert shared.boxes == boxpack.solve(problem, starts=6, threads=1).boxes
assert "<svg" in shared._repr_svg_()

own = world.Split(world.rank)
assert boxpack.solve({"boxes": [[10, world.rank + 1]]}, comm=own).volume == 10 * (world.rank + 1)

with pytest.raises(boxpack.InputError, match="must be positive"):
    boxpack.solve({"boxes": [[-1]]}, comm=world)
with pytest.raises(boxpack.InputError, match="threads"):
    boxpack.solve(problem, threads=-world.rank, comm=world)
with pytest.raises(boxpack.InputError, match="COMM_NULL"):
    boxpack.solve(problem, comm=MPI.COMM_NULL)

row = {"containers": [[9, 1]], "boxes": [[1, 1], [2, 1]]}
layouts = [boxpack.arrange(row, lambda c, _: ((c**2).sum(), 2 * c), starts=2, comm=comm) for comm in (world, None)]
assert layouts[0].boxes == layouts[1].boxes


def distance(x):
    return abs(x - 1).sum(), np.sign(x - 1)


def failing_on_rank_1(x):
    if world.rank == 1:
        raise LookupError("rank 1 has failed")
    return distance(x)


with pytest.raises(LookupError if world.rank == 1 else boxpack.Error, match="rank 1"):
    boxpack.multistart(failing_on_rank_1, [0, 0], [5, 5], time_limit=math.inf, comm=world)
found = boxpack.multistart(distance, [0, 0], [5, 5], starts=8, comm=world)
assert (found.x == boxpack.multistart(distance, [0, 0], [5, 5], starts=8).x).all()
