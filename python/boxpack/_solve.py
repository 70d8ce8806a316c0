"""Packing."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import ExitStack
from ctypes import byref, c_void_p
from typing import TYPE_CHECKING, Literal

from . import _header as header
from ._callbacks import Callbacks
from ._cost import Cost, Function
from ._library import InputError, c_path, check, constants, library
from ._options import make_options
from ._problem import Keys, Problem, Source
from ._ranks import together
from ._result import Result, StartReport, stored, to_result, to_start_report

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

METHODS = constants("BOXPACK_METHOD_")


def solve(
    problem: Source | None,
    *,
    keys: Keys = None,
    reading: Keys = None,
    time_limit: float | None = None,
    starts: int | None = None,
    target: float | None = None,
    seed: int = 1,
    threads: int | None = None,
    method: Literal["auto", "paper"] = "auto",
    progress: Callable[[Result], object] | None = None,
    observer: Callable[[StartReport], object] | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    resume: Result | None = None,
    comm: Intracomm | None = None,
) -> Result:
    """Packs `problem`: a dict with the keys of a problem file, the path of such a file or a table, or a DataFrame.

    `keys` are set on top of it, and `reading` settles what a table leaves open.

    The run takes 10 s unless it has a `time_limit` or a number of `starts`. `threads` is every core, or with `comm`
    one per rank. `progress` sees the best result so far, and `observer` each start. A true answer ends the run.
    The best result is kept in the file `checkpoint`, and the run carries on from the result `resume`.

    With `comm` the call is collective: rank 0's arguments count, and every rank gets the result.
    """
    threads = int(comm is not None) if threads is None else threads
    settings = (time_limit, starts, target, seed, threads)
    return search((problem, keys, reading), None, settings, method, (progress, observer), (checkpoint, resume), comm)


def arrange(
    problem: Source | None,
    cost: Function | None = None,
    *,
    constraints: Function | None = None,
    turns: bool = False,
    keys: Keys = None,
    reading: Keys = None,
    time_limit: float | None = None,
    starts: int | None = None,
    target: float | None = None,
    seed: int = 1,
    threads: int = 1,
    progress: Callable[[Result], object] | None = None,
    observer: Callable[[StartReport], object] | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    resume: Result | None = None,
    comm: Intracomm | None = None,
) -> Result:
    """Seeks the layout of least `cost` in the problem's one container. The other arguments are those of `solve`.

    `cost(centers, sizes)` gets a row for each box, and returns its value and a subgradient in the centres. The length
    of the problem's links is added to it. `constraints(centers, sizes)` returns values, which are at most 0 in every
    result, and a subgradient for each; the cost may then be left out. With `turns`, both get those as a third argument.
    """
    own, settings = Cost(cost, constraints, turns), (time_limit, starts, target, seed, threads)
    return search((problem, keys, reading), own, settings, "auto", (progress, observer), (checkpoint, resume), comm)


def search(
    source: tuple[Source | None, Keys, Keys],
    cost: Cost | None,
    settings: tuple[float | None, int | None, float | None, int, int],
    method: str,
    watchers: tuple[Callable[[Result], object] | None, Callable[[StartReport], object] | None],
    files: tuple[str | os.PathLike[str] | None, Result | None],
    comm: Intracomm | None,
) -> Result:
    has_cost, (progress, observer), (checkpoint, resume) = cost is not None, watchers, files
    with ExitStack() as cleanup:
        problem, result, text = Problem(cleanup), c_void_p(), ""
        cleanup.callback(library.boxpack_result_free, result)
        with together(comm):
            options = make_options(cleanup, *settings)
            if not isinstance(method, str) or method not in METHODS:
                raise InputError(f"method is {method!r}; it must be 'auto' or 'paper'")
            check(library.boxpack_options_set_method(options, METHODS[method]))
            if comm is None or comm.rank == 0:
                text = problem.read(*source, has_cost, stacklevel=3)
                check(library.boxpack_options_set_checkpoint(options, checkpoint and c_path(checkpoint)))
                if resume is not None:
                    check(library.boxpack_options_resume(options, stored(resume, problem, cleanup)))
        if comm is not None:
            # Every rank needs the problem to put its result into words.
            text = comm.bcast(text)
            with together(comm):
                if comm.rank > 0:
                    problem.parse(text.encode())
        if cost is not None:
            with together(comm):
                cost.count_constraints(problem, settings[0])

        def on_progress(best: int, _: None) -> object:
            return progress is not None and progress(to_result(c_void_p(best), problem, text))

        with Callbacks() as callbacks:
            # It is set in any case, since Python handles Ctrl-C only while it runs.
            watch = callbacks.wrap(header.boxpack_progress, on_progress)
            check(library.boxpack_options_set_progress(options, watch, None))
            check(library.boxpack_options_set_early_progress(options, progress is None))
            if observer is not None:
                see = callbacks.wrap(
                    header.boxpack_packing_observer, lambda name, report, _: observer(to_start_report(name, report[0]))
                )
                check(library.boxpack_options_set_packing_observer(options, see, None))
            name, own = ("boxpack_solve", ()) if cost is None else (cost.name, cost.to_c(callbacks))
            arguments = (problem.handle, *own, options, byref(result))
            if comm is None:
                code = getattr(library, f"{name}_local")(*arguments)
            else:
                code = getattr(library, f"{name}_f")(comm.py2f(), *arguments)
        check(code)
        return to_result(result, problem, text)
