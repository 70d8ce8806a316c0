"""The r-algorithm and its multistart, on a function in Python."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from ctypes import byref, c_int64, c_void_p, sizeof
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.ctypeslib import as_ctypes
from numpy.typing import ArrayLike

from . import _header as header
from ._callbacks import Callbacks, copied, store
from ._conditions import Conditions, Function, Statement, fresh, vector
from ._library import STOP_REASONS, Array, Error, check, library, to_c
from ._options import make_options
from ._ranks import together

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

Change = Callable[[Array, np.random.Generator], ArrayLike]
Found = TypeVar("Found", bound="Minimum")

SUCCESSES = (header.BOXPACK_ISTOP_SMALL_GRADIENT, header.BOXPACK_ISTOP_SMALL_STEP, header.BOXPACK_ISTOP_TARGET)
PARAMETERS = {
    name: kind
    for name, kind, *_ in header.boxpack_ralg_params._fields_
    if name not in ("size", "progress", "initialized")
}


@dataclass(frozen=True, eq=False)
class Minimum:
    """The best point of a descent and its value, the calls of the function, the iterations and the stop code.

    `violation` is the most by which the point misses a constraint.
    """

    x: Array
    f: float
    ncalls: int
    itn: int
    istop: int
    # Not an argument, so that those of a subclass keep their places.
    violation: float = field(default=0.0, init=False)

    @property
    def success(self) -> bool:
        """Whether the descent converged or reached its target, at a point that keeps the constraints."""
        return self.istop in SUCCESSES


class InfeasibleError(Error):
    """The constraints were not met. `minimum` has the point of least violation."""

    minimum: Minimum


@dataclass(frozen=True, eq=False)
class MultistartMinimum(Minimum):
    """The best start's minimum, and how the whole run went. If no start gave a value, `f` is infinite and `x` NaN."""

    starts: int
    best_start: int
    seconds: float
    seconds_to_best: float
    stop_reason: str


def ralg(
    function: Function, x: ArrayLike, *, progress: Callable[[Minimum], object] | None = None, **params: float
) -> Minimum:
    """`minimize` by Shor's r-algorithm as `ralgb5` has it, iterate for iterate.

    `params` are `alpha`, `h0`, `q1`, `q2`, `nh`, `epsg`, `epsx`, `maxitn`, `target` and `threads`.
    """
    return checked(*descend(function, x, progress, params, adapts=False))


def check_subgradient(function: Function, x: ArrayLike, conditions: Conditions | None = None) -> None:
    """Compares the subgradients near `x` with differences. An `InputError` names the first entry that is wrong."""
    point = vector(x, "x")
    statement = Statement(function, conditions, point)
    with Callbacks() as callbacks:
        calcfg, under = statement.to_c(callbacks)
        code = library.boxpack_check_subgradient(len(point), as_ctypes(point), calcfg, None, under)
    check(code)


def descend(
    function: Function,
    x: ArrayLike,
    progress: Callable[[Minimum], object] | None,
    params: Mapping[str, float],
    conditions: Conditions | None = None,
    adapts: bool = True,
) -> tuple[int, Minimum]:
    """Gives the library's code beside the end."""
    point = vector(x, "x")
    settings, statement = to_params(params, point if adapts else None), Statement(function, conditions, point)
    report = fresh(header.boxpack_ralg_report, library.boxpack_ralg_report_init)
    with Callbacks() as callbacks:
        if progress is not None:
            settings.progress = callbacks.wrap(
                header.boxpack_ralg_progress, lambda n, x, so_far, _: progress(to_minimum(copied(x, n), so_far[0]))
            )
        calcfg, under = statement.to_c(callbacks)
        start = (len(point), as_ctypes(point), calcfg, None)
        if adapts:
            code = library.boxpack_minimize_with(*start, under, byref(settings), byref(report))
        else:
            code = library.boxpack_ralg(*start, byref(settings), byref(report))
    return code, to_minimum(point, report)


def checked(code: int, minimum: Found) -> Found:
    if code == header.BOXPACK_ERROR_INFEASIBLE:
        failure = InfeasibleError(library.boxpack_last_error().decode())
        failure.minimum = minimum
        raise failure
    check(code)
    return minimum


def multistart(
    function: Function,
    lower: ArrayLike,
    upper: ArrayLike,
    *,
    conditions: Conditions | None = None,
    saved: ArrayLike | None = None,
    starts_made: int = 0,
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

    With `conditions` it runs `minimize` under them instead. `saved` and `starts_made`, the `x` and the `starts` of an
    earlier run, go on from that: the first start begins at its point, and the others are new.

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
            settings = byref(to_params(params, None if conditions is None else high)) if params else None
            check(library.boxpack_options_set_ralg_params(options, settings))
            point = np.full(len(low), np.nan) if saved is None else vector(saved, "saved", len(low))
            statement = Statement(function, conditions, low / 2 + high / 2)
            origins = fresh(header.boxpack_starts, library.boxpack_starts_init)
            origins.lower, origins.upper = as_ctypes(low), as_ctypes(high)
            origins.saved = None if saved is None else as_ctypes(point)
            origins.starts_made = to_c(c_int64, starts_made, "starts_made")
        report = fresh(header.boxpack_multistart_report, library.boxpack_multistart_report_init)
        with Callbacks() as callbacks:
            steer(options, callbacks, move, observer, progress)
            if generator is not None:
                origins.generator = callbacks.wrap(
                    header.boxpack_generator, lambda n, _, own, x, __: alter(generator, n, own, x)
                )
            calcfg, under = statement.to_c(callbacks)
            arguments = (len(point), as_ctypes(point), calcfg, None, byref(origins), under, options, byref(report))
            if comm is None:
                code = library.boxpack_multistart_local_with(*arguments)
            else:
                code = library.boxpack_multistart_with_f(comm.py2f(), *arguments)
        return checked(code, to_multistart_minimum(point, report))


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
    return with_violation(Minimum(point, report.f, report.ncalls, report.itn, report.istop), report.violation)


def to_multistart_minimum(point: Array, report: header.boxpack_multistart_report) -> MultistartMinimum:
    best = (point, report.f, report.ncalls, report.itn, report.istop)
    run = (report.starts, report.best_start, report.seconds, report.seconds_to_best, STOP_REASONS[report.stop_reason])
    return with_violation(MultistartMinimum(*best, *run), report.violation)


def with_violation(minimum: Found, violation: float) -> Found:
    object.__setattr__(minimum, "violation", violation)
    return minimum


def to_params(given: Mapping[str, float], start: Array | None) -> header.boxpack_ralg_params:
    """The others are those of `minimize` from `start`, or with none those of `ralg`."""
    params = fresh(header.boxpack_ralg_params, library.boxpack_ralg_params_init)
    if start is not None:
        check(library.boxpack_minimize_params_init(byref(params), sizeof(params), len(start), as_ctypes(start)))
    for name, value in given.items():
        if name not in PARAMETERS:
            raise TypeError(f"there is no argument {name!r}; the r-algorithm's are {', '.join(PARAMETERS)}")
        setattr(params, name, to_c(PARAMETERS[name], value, name))
    return params


def alter(change: Change, n: int, seed: int, x: Any) -> None:
    """Replaces the library's point by what `change` makes of it."""
    store(change(copied(x, n), np.random.default_rng(seed)), "the point returned", x, n)
