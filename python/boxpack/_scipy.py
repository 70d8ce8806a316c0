"""The protocol of a custom method of `scipy.optimize.minimize`. SciPy is imported only when it is the caller."""

from __future__ import annotations

import importlib
import inspect
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _header as header
from ._conditions import Conditions, Function
from ._library import Array, InputError, check
from ._nonsmooth import PARAMETERS, Minimum, descend

MESSAGES = {
    header.BOXPACK_ISTOP_SMALL_GRADIENT: "Optimization terminated successfully: a subgradient is zero.",
    header.BOXPACK_ISTOP_SMALL_STEP: "Optimization terminated successfully.",
    header.BOXPACK_ISTOP_ITERATION_LIMIT: "The limit on iterations was reached.",
    header.BOXPACK_ISTOP_LONG_LINE_SEARCH: "A line search failed: the function ends here, or a gradient is wrong.",
    header.BOXPACK_ISTOP_STOPPED: "The callback raised StopIteration.",
    header.BOXPACK_ISTOP_NOT_FINITE: "A value or a gradient at the start is NaN or infinite.",
    header.BOXPACK_ISTOP_UNBOUNDED: "The function is unbounded below.",
    header.BOXPACK_ISTOP_TARGET: "The target was reached.",
    header.BOXPACK_ISTOP_CALL_LIMIT: "The limit on function evaluations was reached.",
    header.BOXPACK_ISTOP_TIME_LIMIT: "The time limit was reached.",
    header.BOXPACK_ISTOP_INFEASIBLE: "The constraints are infeasible near the point reached.",
    header.BOXPACK_ISTOP_STALLED: "The descent stalled at a point that is no minimum; a gradient may be wrong.",
}
# The errors that SciPy's users read from the result.
ENDINGS = (header.BOXPACK_ERROR_NOT_FINITE, header.BOXPACK_ERROR_UNBOUNDED, header.BOXPACK_ERROR_INFEASIBLE)
# SciPy's own status after a StopIteration.
STOPPED_STATUS = 99


def scipy_method(fun: Callable[..., Any], x0: ArrayLike, **given: Any) -> Any:
    optimize = importlib.import_module("scipy.optimize")
    start, args, jac = np.array(x0, dtype=np.float64), given.pop("args", ()), given.pop("jac", None)
    lower, upper = to_bounds(given.pop("bounds", None), len(start))
    listed = given.pop("constraints", None) or ()
    constraints = Constraints([to_range(one) for one in (listed if isinstance(listed, (list, tuple)) else [listed])])
    conditions = Conditions(
        lower,
        upper,
        constraints.part(is_equality=False),
        constraints.part(is_equality=True),
        tolerance=given.pop("catol", None),
        max_calls=whole(given.pop("maxfev", None)),
        time_limit=given.pop("time_limit", None),
        differences=jac is None,
        constraint_differences=not constraints.has_jacobians,
    )
    progress, is_shown = to_progress(given.pop("callback", None), optimize), given.pop("disp", False)
    renamed = {"epsx": given.pop("tol", None), "maxitn": whole(given.pop("maxiter", None))}
    params = {name: value for name, value in renamed.items() if value is not None}
    params.update({name: given.pop(name) for name in PARAMETERS if name in given})
    if unused := [name for name, value in given.items() if value is not None]:
        warnings.warn(f"boxpack.minimize does not use {', '.join(unused)}", optimize.OptimizeWarning, stacklevel=4)

    def function(x: Array) -> Any:
        value = np.asarray(fun(x.copy(), *args)).item()
        return value if jac is None else (value, np.ravel(jac(x, *args)))

    code, found = descend(function, start, progress, params, conditions)
    if code not in ENDINGS:
        check(code)
    status = 0 if found.success else STOPPED_STATUS if found.istop == header.BOXPACK_ISTOP_STOPPED else found.istop
    result = optimize.OptimizeResult(
        message=MESSAGES[found.istop], success=found.success, status=status, **fields(found)
    )
    if jac is not None and np.isfinite(found.f):
        result.update(jac=np.array(jac(found.x.copy(), *args), dtype=np.float64).ravel(), njev=found.ncalls + 1)
    if is_shown:
        print(result)
    return result


def fields(found: Minimum) -> dict[str, Any]:
    return {"fun": found.f, "x": found.x, "nit": found.itn, "nfev": found.ncalls, "maxcv": found.violation}


def whole(limit: float | None) -> int | None:
    """SciPy's limits may be written as 1e4."""
    return None if limit is None else int(min(limit, 2**31 - 1))


def to_bounds(bounds: Any, n: int) -> tuple[Array | None, Array | None]:
    if bounds is None:
        return None, None
    if hasattr(bounds, "lb"):
        lower, upper = bounds.lb, bounds.ub
    else:
        lower = [-np.inf if low is None else low for low, _ in bounds]
        upper = [np.inf if high is None else high for _, high in bounds]
    if not {np.size(lower), np.size(upper)} <= {1, n}:
        raise InputError(f"there are {np.size(lower)} bounds for {n} variables")
    return np.broadcast_to(np.ravel(lower), n), np.broadcast_to(np.ravel(upper), n)


def to_progress(callback: Callable[..., object] | None, optimize: Any) -> Callable[[Minimum], bool] | None:
    if callback is None:
        return None
    try:
        wants_result = set(inspect.signature(callback).parameters) == {"intermediate_result"}
    except ValueError:
        wants_result = False

    def progress(best: Minimum) -> bool:
        try:
            if wants_result:
                callback(intermediate_result=optimize.OptimizeResult(fields(best)))
            else:
                callback(best.x)
        except StopIteration:
            return True
        return False

    return progress


# Values, their Jacobian if there is one, and the bounds on them.
Range = tuple[Function, Any, Array, Array]


def to_range(constraint: Any) -> Range:
    if isinstance(constraint, dict):
        kind, args, jac = str(constraint.get("type")).lower(), constraint.get("args", ()), constraint.get("jac")
        if kind not in ("eq", "ineq") or not callable(constraint.get("fun")):
            raise InputError(f"a constraint needs the type 'eq' or 'ineq', and a function 'fun', unlike {constraint!r}")
        jacobian = (lambda x: jac(x, *args)) if callable(jac) else None
        return lambda x: constraint["fun"](x, *args), jacobian, np.zeros(1), np.full(1, 0 if kind == "eq" else np.inf)
    if not hasattr(constraint, "lb"):
        raise TypeError(f"a constraint must be a dict, a LinearConstraint or a NonlinearConstraint, not {constraint!r}")
    if np.any(constraint.keep_feasible):
        raise InputError("keep_feasible holds for bounds alone")
    low, high = np.broadcast_arrays(np.ravel(constraint.lb), np.ravel(constraint.ub))
    if hasattr(constraint, "A"):
        matrix = dense(constraint.A)
        return matrix.__matmul__, lambda _: matrix, low, high
    return constraint.fun, constraint.jac if callable(constraint.jac) else None, low, high


def dense(matrix: Any) -> Array:
    return np.atleast_2d(np.asarray(matrix.toarray() if hasattr(matrix, "toarray") else matrix, dtype=np.float64))


class Constraints:
    """Ranges as inequalities and equalities. One that has both kinds is called for each."""

    def __init__(self, ranges: list[Range]) -> None:
        self._ranges = ranges
        self.has_jacobians = all(jacobian is not None for _, jacobian, _, _ in ranges)

    def part(self, is_equality: bool) -> Function | None:
        pieces = []
        for function, jacobian, low, high in self._ranges:
            sides = [(1, high)] if is_equality else [(1, high), (-1, low)]
            kept = [(sign, bound, ((low == high) == is_equality) & (sign * bound != np.inf)) for sign, bound in sides]
            if kept := [side for side in kept if side[2].any()]:
                pieces.append((function, jacobian, kept))

        def evaluate(x: Array) -> Any:
            values, slopes = [], []
            for function, jacobian, kept in pieces:
                own = np.ravel(function(x.copy()))
                matrix = dense(jacobian(x.copy())) if self.has_jacobians else None
                for sign, bound, mask in kept:
                    rows = slice(None) if len(mask) == 1 else mask
                    values.append(sign * (own - bound)[rows])
                    if matrix is not None:
                        slopes.append(sign * matrix[rows])
            return (np.concatenate(values), np.concatenate(slopes)) if slopes else np.concatenate(values)

        return evaluate if pieces else None
