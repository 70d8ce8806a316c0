"""Packing. The problem goes to the command's reader as JSON, and the result comes from the command's writer."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from ctypes import CFUNCTYPE, byref, c_bool, c_size_t, c_void_p, string_at
from typing import TYPE_CHECKING, Any, Literal

from numpy.typing import ArrayLike

from . import _header as header
from ._callbacks import Callbacks, copied, store_answer
from ._json import dumps
from ._library import STOP_REASONS, Array, InputError, check, constants, library
from ._options import make_options
from ._ranks import together
from ._result import Result

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

Cost = Callable[[Array, Array], tuple[float, ArrayLike]]
METHODS = constants("BOXPACK_METHOD_")
REPLY = CFUNCTYPE(None, c_void_p, c_size_t)


def solve(
    problem: Mapping[str, Any] | None,
    *,
    time_limit: float | None = None,
    starts: int | None = None,
    target: float | None = None,
    seed: int = 1,
    threads: int | None = None,
    method: Literal["auto", "paper"] = "auto",
    progress: Callable[[Result], object] | None = None,
    comm: Intracomm | None = None,
) -> Result:
    """Packs `problem`, which has the keys of a problem file. A list may be an array, and a box just its size.

    The run takes 10 s unless it has a `time_limit` or a number of `starts`. `threads` is every core, or with `comm`
    one per rank. `progress` sees the best result so far, and ends the run by returning something true.

    With `comm` the call is collective: rank 0's arguments count, and every rank gets the result.
    """
    threads = int(comm is not None) if threads is None else threads
    return search(problem, None, (time_limit, starts, target, seed, threads), method, progress, comm)


def arrange(
    problem: Mapping[str, Any] | None,
    cost: Cost,
    *,
    time_limit: float | None = None,
    starts: int | None = None,
    target: float | None = None,
    seed: int = 1,
    threads: int = 1,
    progress: Callable[[Result], object] | None = None,
    comm: Intracomm | None = None,
) -> Result:
    """Seeks the layout of least `cost` in the problem's one container. The other arguments are those of `solve`.

    `cost(centers, sizes)` gets a row for each box, and returns its value and a subgradient in the centres.
    """
    if not callable(cost):
        raise TypeError(f"the cost must be a function, not {cost!r}")
    return search(problem, cost, (time_limit, starts, target, seed, threads), "auto", progress, comm)


def search(
    problem: Mapping[str, Any] | None,
    cost: Cost | None,
    settings: tuple[float | None, int | None, float | None, int, int],
    method: str,
    progress: Callable[[Result], object] | None,
    comm: Intracomm | None,
) -> Result:
    has_cost = cost is not None
    with ExitStack() as cleanup:
        handle, result, text = c_void_p(), c_void_p(), b""
        cleanup.callback(library.boxpack_problem_free, handle)
        cleanup.callback(library.boxpack_result_free, result)
        with together(comm):
            options = make_options(cleanup, *settings)
            if not isinstance(method, str) or method not in METHODS:
                raise InputError(f"method is {method!r}; it must be 'auto' or 'paper'")
            check(library.boxpack_options_set_method(options, METHODS[method]))
            if comm is None or comm.rank == 0:
                text = to_json(problem, has_cost)
                for note in ask(library.boxpack_python_read, text, c_bool(has_cost), byref(handle)).splitlines():
                    warnings.warn(note, stacklevel=3)
        if comm is not None:
            text = comm.bcast(text)

        def on_progress(best: int, _: None) -> object:
            return progress is not None and progress(to_result(text, has_cost, c_void_p(best)))

        with Callbacks() as callbacks:
            # It is set in any case, since Python handles Ctrl-C only while it runs.
            check(
                library.boxpack_options_set_progress(
                    options, callbacks.wrap(header.boxpack_progress, on_progress), None
                )
            )
            own = () if cost is None else (to_cost(cost, callbacks), None)
            arguments = (handle, *own, options, byref(result))
            if comm is None:
                code = (library.boxpack_arrange_local if has_cost else library.boxpack_solve_local)(*arguments)
            else:
                code = (library.boxpack_arrange_f if has_cost else library.boxpack_solve_f)(comm.py2f(), *arguments)
        check(code)
        return to_result(text, has_cost, result)


def to_cost(cost: Cost, callbacks: Callbacks) -> Any:
    def on_layout(dim: int, count: int, centers: Any, sizes: Any, f: Any, g: Any, _: None) -> None:
        store_answer(cost(copied(centers, count, dim), copied(sizes, count, dim)), f, g, count, dim)

    return callbacks.wrap(header.boxpack_cost, on_layout)


def to_json(problem: Mapping[str, Any] | None, has_cost: bool) -> bytes:
    if not isinstance(problem, Mapping):
        raise TypeError(f"the problem must be a dict with the keys of a problem file, not {type(problem).__name__}")
    keys = dict(problem)
    if has_cost:
        if "objective" in keys:
            raise InputError("the cost is the objective, so the problem must not name one")
        # The command, which draws the result, knows no cost. Under this objective it takes the same layouts.
        keys["objective"] = "value"
    for key in ("boxes", "containers"):
        entries = keys.get(key)
        if isinstance(entries, Iterable) and not isinstance(entries, (str, Mapping)):
            keys[key] = [entry if isinstance(entry, Mapping) else {"size": entry} for entry in entries]
    return dumps(keys)


def to_result(problem: bytes, has_cost: bool, result: c_void_p) -> Result:
    text = ask(library.boxpack_python_write, problem, c_bool(has_cost), result)
    stop_reason = STOP_REASONS[library.boxpack_result_stop_reason(result)]
    return Result(problem.decode(), text, stop_reason, library.boxpack_result_message(result).decode())


def ask(function: Any, *arguments: object) -> str:
    """The reply of one of the command's functions."""
    replies: list[bytes] = []
    with Callbacks():
        code = function(*arguments, REPLY(lambda text, length: replies.append(string_at(text, length))))
    reply = replies[0].decode()
    if code != 0:
        # The user has never seen the JSON, in which only NaN and infinity can be bad syntax.
        reply = re.sub(r" at line 1 column \d+$", "", reply)
        reply = re.sub(r"(expected value|invalid number)$", "a number must be finite; None leaves an axis free", reply)
    check(code, reply)
    return reply
