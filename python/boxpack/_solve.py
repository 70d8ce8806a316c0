"""Packing. The problem goes to the command's reader as JSON, and the result comes from the command's writer."""

from __future__ import annotations

import json
import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from ctypes import CFUNCTYPE, byref, c_int, c_size_t, c_void_p, string_at
from typing import TYPE_CHECKING, Any, Literal

from ._callbacks import Callbacks
from ._library import STOP_REASONS, InputError, check, library
from ._options import make_options
from ._ranks import together
from ._result import Result

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

METHODS = ("auto", "paper")
PROGRESS = CFUNCTYPE(c_int, c_void_p, c_void_p)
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
    with ExitStack() as cleanup:
        handle, result, text = c_void_p(), c_void_p(), b""
        cleanup.callback(library.boxpack_problem_free, handle)
        cleanup.callback(library.boxpack_result_free, result)
        with together(comm):
            threads = int(comm is not None) if threads is None else threads
            options = make_options(cleanup, time_limit, starts, target, seed, threads)
            if method not in METHODS:
                raise InputError(f"method is {method!r}; it must be 'auto' or 'paper'")
            check(library.boxpack_options_set_method(options, METHODS.index(method)))
            if comm is None or comm.rank == 0:
                text = to_json(problem)
                for note in ask(library.boxpack_python_read, text, byref(handle)).splitlines():
                    warnings.warn(note, stacklevel=2)
        if comm is not None:
            text = comm.bcast(text)

        def on_progress(best: int, _: None) -> object:
            return progress is not None and progress(to_result(text, c_void_p(best)))

        with Callbacks() as callbacks:
            # It is set in any case, since Python handles Ctrl-C only while it runs.
            check(library.boxpack_options_set_progress(options, callbacks.wrap(PROGRESS, on_progress), None))
            if comm is None:
                code = library.boxpack_solve_local(handle, options, byref(result))
            else:
                code = library.boxpack_solve_f(comm.py2f(), handle, options, byref(result))
        check(code)
        return to_result(text, result)


def to_json(problem: Mapping[str, Any] | None) -> bytes:
    if not isinstance(problem, Mapping):
        raise TypeError(f"the problem must be a dict with the keys of a problem file, not {type(problem).__name__}")
    keys = dict(problem)
    boxes = keys.get("boxes")
    if isinstance(boxes, Iterable) and not isinstance(boxes, (str, Mapping)):
        keys["boxes"] = [box if isinstance(box, Mapping) else {"size": box} for box in boxes]
    return json.dumps(keys, default=to_plain).encode()


def to_plain(value: Any) -> Any:
    """What `json` does not know, in types that it does."""
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "tolist"):
        return with_integers(value.tolist())
    raise TypeError(f"a problem holds numbers, text, lists, arrays and dicts, not {value!r}")


def with_integers(value: Any) -> Any:
    """An array of floats may hold numbers of boxes, as in `pair_gaps`."""
    if isinstance(value, list):
        return [with_integers(entry) for entry in value]
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 2**53 else value


def to_result(problem: bytes, result: c_void_p) -> Result:
    text = ask(library.boxpack_python_write, problem, result)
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
