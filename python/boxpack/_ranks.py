"""Keeps the ranks of a communicator in step until the library takes over."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ._library import Error, InputError

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm


@contextmanager
def together(comm: Intracomm | None) -> Iterator[None]:
    """Collective: an exception in the block on one rank is raised on all, so that none waits for ever."""
    if comm is None:
        yield
        return
    if not hasattr(comm, "py2f"):
        raise TypeError(f"comm must be a communicator of mpi4py, not {comm!r}")
    if not comm or comm.Is_inter():
        raise InputError("comm is COMM_NULL or an intercommunicator; it must be an intracommunicator")
    try:
        yield
    except Exception as failure:
        comm.allgather((isinstance(failure, (TypeError, ValueError)), str(failure)))
        raise
    for rank, fault in enumerate(comm.allgather(None)):
        if fault is not None:
            is_input, message = fault
            raise (InputError if is_input else Error)(f"on rank {rank}: {message}")
