"""Loads the MPI library that is named before mpi4py loads another, and solves through mpi4py's."""

import ctypes
import sys

import boxpack

other = ctypes.CDLL(sys.argv[1])

from mpi4py import MPI

assert MPI.get_vendor()[0] == "Open MPI"
assert other.MPI_Init(None, None) == 0
assert boxpack.solve({"boxes": [[2, 5]]}, comm=MPI.COMM_WORLD).volume == 10
assert other.MPI_Finalize() == 0
