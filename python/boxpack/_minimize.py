"""`minimize`, which is also a method for `scipy.optimize.minimize`."""

from __future__ import annotations

from collections.abc import Callable
from typing import cast

from numpy.typing import ArrayLike

from ._conditions import Conditions, Function
from ._nonsmooth import Minimum, checked, descend
from ._scipy import scipy_method


def minimize(
    function: Function,
    x: ArrayLike,
    *,
    conditions: Conditions | None = None,
    progress: Callable[[Minimum], object] | None = None,
    **params: float,
) -> Minimum:
    """Minimises `function`, which returns its value and a subgradient, from `x`, with no tuning.

    `conditions` are bounds, constraints and limits; constraints that cannot be met raise `InfeasibleError`. `progress`
    sees the best point after each iteration, and ends the run by returning something true. `params` are those
    of `ralg`.

    As the `method` of `scipy.optimize.minimize`, it takes that function's arguments and gives an `OptimizeResult`.
    """
    # SciPy always passes it.
    if "hessp" in params:
        return cast(Minimum, scipy_method(function, x, **params))
    return checked(*descend(function, x, progress, params, conditions))
