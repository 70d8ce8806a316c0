"""The r-algorithm and its multistart, on a function in Python."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from ctypes import Structure, byref, c_void_p, sizeof
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.ctypeslib import as_ctypes
from numpy.typing import ArrayLike

from . import _header as header
from ._callbacks import Callbacks, copied, store, store_answer
from ._library import STOP_REASONS, Array, InputError, check, library, to_c
from ._options import make_options
from ._ranks import together

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

Function = Callable[[Array], tuple[float, ArrayLike]]
Change = Callable[[Array, np.random.Generator], ArrayLike]
Sized = TypeVar("Sized", bound=Structure)

PARAMETERS = {
    name: kind
    for name, kind, *_ in header.boxpack_ralg_params._fields_
    if name not in ("size", "progress", "initialized")
}


@dataclass(frozen=True, eq=False)
class Minimum:
    """The best point of a descent and its value, the calls of the function, the iterations and the stop code."""

    x: Array
    f: float
    ncalls: int
    itn: int
    istop: int


@dataclass(frozen=True, eq=False)
class MultistartMinimum(Minimum):
    """The best start's minimum, and how the whole run went. If no start gave a value, `f` is infinite and `x` NaN."""

    starts: int
    best_start: int
    seconds: float
    seconds_to_best: float
    stop_reason: str


def minimize(
    function: Function, x: ArrayLike, *, progress: Callable[[Minimum], object] | None = None, **params: float
) -> Minimum:
    """Minimises `function`, which returns its value and a subgradient, from `x`, with no tuning.

    `progress` sees the best point after each iteration, and ends the run by returning something true. `params` are
    those of `ralg`.
    """
    return descend(library.boxpack_minimize, function, x, progress, params)


def ralg(
    function: Function, x: ArrayLike, *, progress: Callable[[Minimum], object] | None = None, **params: float
) -> Minimum:
    """`minimize` by Shor's r-algorithm as `ralgb5` has it, iterate for iterate.

    `params` are `alpha`, `h0`, `q1`, `q2`, `nh`, `epsg`, `epsx`, `maxitn`, `target` and `threads`.
    """
    return descend(library.boxpack_ralg, function, x, progress, params)


def descend(
    form: Any,
    function: Function,
    x: ArrayLike,
    progress: Callable[[Minimum], object] | None,
    params: Mapping[str, float],
) -> Minimum:
    point, settings = vector(x, "x"), to_params(params)
    report = fresh(header.boxpack_ralg_report, library.boxpack_ralg_report_init)
    with Callbacks() as callbacks:
        if progress is not None:
            settings.progress = callbacks.wrap(
                header.boxpack_ralg_progress, lambda n, x, so_far, _: progress(to_minimum(copied(x, n), so_far[0]))
            )
        # Without parameters, `minimize` scales its first step.
        given = byref(settings) if params or progress is not None else None
        code = form(len(point), as_ctypes(point), to_calcfg(function, callbacks), None, given, byref(report))
    check(code)
    return to_minimum(point, report)


def multistart(
    function: Function,
    lower: ArrayLike,
    upper: ArrayLike,
    *,
    generator: Change | None = None,
    move: Change | None = None,
    observer: Callable[[int, Minimum], object] | None = None,
    progress: Callable[[MultistartMinimum], object] | None = None,
    time_limit: float | None = None,
    starts: int | None = None,
    target: float | None = None,
    seed: int = 1,
    threads: int = 1,
    comm: Intracomm | None = None,
    **params: float,
) -> MultistartMinimum:
    """Runs `ralg` from many points, uniform between `lower` and `upper`, which do not confine the descent.

    `generator` gets such a point and that start's own random numbers, and returns the point to start from.
    `move` does so for a good local minimum, which makes the run basin hopping. `observer` sees the number and the
    end of each start, and `progress` the best point so far; either ends the run by returning something true.

    With `comm` the call is collective: every rank passes the same arguments, and gets the best point.
    """
    with ExitStack() as cleanup:
        with together(comm):
            low = vector(lower, "lower")
            high = vector(upper, "upper", len(low))
            options = make_options(cleanup, time_limit, starts, target, seed, threads)
            check(library.boxpack_options_set_ralg_params(options, byref(to_params(params)) if params else None))
        point = np.full(len(low), np.nan)
        report = fresh(header.boxpack_multistart_report, library.boxpack_multistart_report_init)
        with Callbacks() as callbacks:
            steer(options, callbacks, move, observer, progress)
            generate = header.boxpack_generator()
            if generator is not None:
                generate = callbacks.wrap(
                    header.boxpack_generator, lambda n, _, own, x, __: alter(generator, n, own, x)
                )
            problem = (len(point), *map(as_ctypes, (point, low, high)), to_calcfg(function, callbacks), generate)
            if comm is None:
                code = library.boxpack_multistart_local(*problem, None, options, byref(report))
            else:
                code = library.boxpack_multistart_f(comm.py2f(), *problem, None, options, byref(report))
        check(code)
    return to_multistart_minimum(point, report)


def steer(
    options: c_void_p,
    callbacks: Callbacks,
    move: Change | None,
    observer: Callable[[int, Minimum], object] | None,
    progress: Callable[[MultistartMinimum], object] | None,
) -> None:
    """Sets the callbacks that run on rank 0."""
    if move is not None:
        hop = callbacks.wrap(header.boxpack_move, lambda n, seed, x, _: alter(move, n, seed, x))
        check(library.boxpack_options_set_move(options, hop, None))
    if observer is not None:
        see = callbacks.wrap(
            header.boxpack_observer, lambda n, start, x, end, _: observer(start, to_minimum(copied(x, n), end[0]))
        )
        check(library.boxpack_options_set_observer(options, see, None))
    if progress is not None:

        def on_progress(n: int, x: Any, so_far: Any, _: None) -> object:
            return progress(to_multistart_minimum(copied(x, n) if x else np.full(n, np.nan), so_far[0]))

        watch = callbacks.wrap(header.boxpack_multistart_progress, on_progress)
        check(library.boxpack_options_set_multistart_progress(options, watch, None))


def to_minimum(point: Array, report: header.boxpack_ralg_report) -> Minimum:
    return Minimum(point, report.f, report.ncalls, report.itn, report.istop)


def to_multistart_minimum(point: Array, report: header.boxpack_multistart_report) -> MultistartMinimum:
    best = (point, report.f, report.ncalls, report.itn, report.istop)
    run = (report.starts, report.best_start, report.seconds, report.seconds_to_best, STOP_REASONS[report.stop_reason])
    return MultistartMinimum(*best, *run)


def vector(values: ArrayLike, name: str, length: int | None = None) -> Array:
    """A copy, which the library may write to."""
    copy = np.array(values, dtype=np.float64)
    if copy.ndim != 1 or length not in (None, len(copy)):
        raise InputError(f"{name} has the shape {copy.shape}; it must be ({length or 'n'},)")
    return copy


def fresh(kind: type[Sized], initialise: Any) -> Sized:
    struct = kind()
    check(initialise(byref(struct), sizeof(struct)))
    return struct


def to_params(given: Mapping[str, float]) -> header.boxpack_ralg_params:
    params = fresh(header.boxpack_ralg_params, library.boxpack_ralg_params_init)
    for name, value in given.items():
        if name not in PARAMETERS:
            raise TypeError(f"there is no argument {name!r}; the r-algorithm's are {', '.join(PARAMETERS)}")
        setattr(params, name, to_c(PARAMETERS[name], value, name))
    return params


def to_calcfg(function: Function, callbacks: Callbacks) -> Any:
    return callbacks.wrap(header.boxpack_calcfg, lambda n, x, f, g, _: store_answer(function(copied(x, n)), f, g, n))


def alter(change: Change, n: int, seed: int, x: Any) -> None:
    """Replaces the library's point by what `change` makes of it."""
    store(change(copied(x, n), np.random.default_rng(seed)), "the point returned", x, n)
